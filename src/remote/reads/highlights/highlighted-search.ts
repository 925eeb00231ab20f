import type { HitDetails, Mark } from '../../../search/types/result.js';
import { type Data, isRecord } from '../../../values.js';
import type { IndexClient } from '../../wire/index-client.js';
import { deepFreeze, isProjection, type SearchResponse, type ServerHit } from '../../wire/search-response.js';
import { cutLike, fieldMarks, pathsFor, textsAt } from './field-marks.js';
import { HighlightTags } from './highlight-tags.js';

/** The pieces of each fragment that has a match, by field. */
function matchesOf({ details }: ServerHit, tags: HighlightTags): Map<string, Mark[][]> {
  const cut = (fragments: readonly string[]): Mark[][] =>
    fragments.map((fragment) => tags.cut(fragment)).filter((pieces) => pieces.some(({ match }) => match));
  return new Map(Object.entries(details?.highlight ?? {}).map(([path, fragments]) => [path, cut(fragments)]));
}

/** Whether a hit tells the whole text of each highlighted field, and every match in it. */
function isComplete(hit: ServerHit, tags: HighlightTags, projected: boolean): boolean {
  if (projected && tags.fields.some(([name]) => !textsAt(hit.doc, name).length)) return false;
  return [...matchesOf(hit, tags)].every(([path, fragments]) => {
    const texts = textsAt(hit.doc, path);
    const isWhole = (fragment: Mark[]): boolean => texts.some((text) => cutLike(text, fragment));
    const isCutOff = fragments.length >= tags.fragmentLimit && fragments.length < texts.length;
    return fragments.every(isWhole) && !isCutOff;
  });
}

function marksOf(hit: ServerHit, tags: HighlightTags): HitDetails['marks'] {
  const matches = matchesOf(hit, tags);
  const paths = new Set([...tags.fields.flatMap(([name]) => pathsFor(name, hit.doc)), ...matches.keys()]);
  const marks = [...paths].flatMap((path) => {
    const texts = textsAt(hit.doc, path);
    return texts.length || matches.get(path)?.length ? [[path, fieldMarks(texts, matches.get(path))] as const] : [];
  });
  return Object.freeze(Object.fromEntries(marks));
}

/** The request for the whole highlighted fields of some hits. */
function wholeFieldsRequest(request: Data, tags: HighlightTags, ids: readonly string[]): Data {
  const names = tags.fields.map(([name]) => name);
  return {
    query: { bool: { must: request.query, filter: { ids: { values: ids } } } },
    runtime_mappings: request.runtime_mappings,
    highlight: tags.request({ number_of_fragments: 0 }),
    // The text of a multi-field is that of its parent.
    _source: [...new Set(names.flatMap((name) => [name, name.replace(/\.[^.]*$/, '')]))],
    size: ids.length,
    track_total_hits: false,
  };
}

/**
 * Searches, and gives each hit `marks` if the request has a `highlight`. Marks cover whole fields, so where the
 * fragments or the `_source` hold less than that, a second search asks for the rest.
 */
export async function searchWithMarks(
  server: IndexClient,
  request: Data,
  signal: AbortSignal,
): Promise<SearchResponse> {
  if (!isRecord(request.highlight)) return server.search(request, signal);
  const tags = new HighlightTags(request.highlight);
  const response = await server.search({ ...request, highlight: tags.request() }, signal);
  const ids = response.hits.filter((hit) => !isComplete(hit, tags, isProjection(request))).map(({ id }) => id);
  const whole = ids.length ? (await server.search(wholeFieldsRequest(request, tags, ids), signal)).hits : [];
  const wholeById = new Map(whole.map((hit) => [hit.id, hit]));

  const hits = response.hits.map((hit) => {
    const { highlight, ...others } = hit.details ?? {};
    const restored = Object.entries(highlight ?? {}).map(([path, all]) => [path, all.map((one) => tags.restore(one))]);
    // A refresh between the two searches may have brought another version.
    const other = wholeById.get(hit.id);
    const marks = marksOf(other && other.seqNo === hit.seqNo ? other : hit, tags);
    const details = { ...others, ...(highlight && { highlight: deepFreeze(Object.fromEntries(restored)) }), marks };
    return { ...hit, details };
  });
  return { ...response, hits };
}
