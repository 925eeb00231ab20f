import type { SearchResult } from 'neartime';

/** What a server shows as the sort value of a document that has none. */
const STAND_INS: unknown[] = ['Infinity', '-Infinity', 2 ** 63, -(2 ** 63), 2 ** 31 - 1, -(2 ** 31)];
/** `marks` is ours alone, and the two indices have different names. */
const IGNORED = ['marks', '_index'];

function firstDifference(ours: any, theirs: any, path: string): string | undefined {
  if (typeof ours === 'object' && typeof theirs === 'object' && ours && theirs) {
    for (const key of new Set([...Object.keys(theirs), ...Object.keys(ours)])) {
      const found = !IGNORED.includes(key) && firstDifference(ours[key], theirs[key], `${path}.${key}`);
      if (found) return found;
    }
    return undefined;
  }
  if (ours === theirs || (ours === null && STAND_INS.includes(theirs))) return undefined;
  const rounded = /score$|\.sort\.\d+$/.test(path) && typeof ours === 'number';
  if (rounded && Math.abs(ours - theirs) <= 1e-4 * Math.abs(ours)) return undefined;
  return `${path}: ${JSON.stringify(ours)?.slice(0, 400)} here, ${JSON.stringify(theirs)?.slice(0, 400)} on the server`;
}

/** The first way in which suggestions, or what is fetched for the hits that both list, differ from the server's. */
export function fetchDifference(result: SearchResult<any, unknown>, response: any): string | undefined {
  for (const { _id, _source = {}, highlight, fields, inner_hits } of response.hits.hits) {
    const hit = result.hits.find(({ id }) => id === _id);
    const ours = hit && { _source: hit.doc, highlight: hit.highlight, fields: hit.fields, inner_hits: hit.inner_hits };
    const found = ours && firstDifference(ours, { _source, highlight, fields, inner_hits }, _id);
    if (found) return found;
  }
  const suggest = result.suggest && Object.fromEntries(Object.entries(result.suggest).map(([name, entries]) => {
    // A server stops short of `size` when several of the best completions belong to one document.
    const listed = response.suggest[name][0]?.options ?? [];
    const short = listed.length > 2 && listed[0]._id;
    return [name, short ? [{ ...entries[0], options: entries[0].options.slice(0, listed.length) }] : entries];
  }));
  return firstDifference(suggest, response.suggest, 'suggest');
}
