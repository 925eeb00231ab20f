import type { Hit, Index } from 'neartime';
import { aggregationDifference, near, report } from './compare-aggregations.js';

/** The part of a server's response that a result is compared with. */
export interface Answer {
  readonly total: number;
  readonly hits: readonly { id: string; score: number | null; sort?: unknown[] }[];
  readonly aggregations?: object;
}

export function answerOf({ hits, aggregations }: any): Answer {
  return {
    total: hits.total.value,
    hits: hits.hits.map(({ _id, _score, sort }: any) => ({ id: _id, score: _score, sort })),
    aggregations,
  };
}

const SCORE_TOLERANCE = 1e-4;
/** A server prints a float with the digits that tell it from other floats. */
const FLOAT_TOLERANCE = 1e-7;
/** What a server shows as the sort value of a document that has none. */
const STAND_INS = ['Infinity', '-Infinity', 2 ** 63, -(2 ** 63), 2 ** 31 - 1, -(2 ** 31)];

export const sortNames = (request: any): string[] =>
  [request.sort ?? []].flat().map((key) => typeof key === 'string' ? key : Object.keys(key)[0]);

/** Scores that differ only by rounding may come in either order, and then so may whatever is sorted after them. */
function tiedByScore(a: Hit, b: Hit, names: string[]): boolean {
  const before = names.length ? names.indexOf('_score') : 0;
  return before >= 0 && near(a.score, b.score, 1e-6)
    && names.slice(0, before).every((_, at) => a.sort![at] === b.sort![at]);
}

/** The first way in which the index answers the request unlike the server, if any. */
export function difference(index: Index<any>, request: any, answer: Answer): string | undefined {
  const result = index.search(request as object);
  if (result.total !== answer.total) return report('total', result.total, answer.total);
  if (result.hits.length !== answer.hits.length) return report('hits.length', result.hits.length, answer.hits.length);
  const names = sortNames(request);
  const { query, post_filter, sort, track_scores } = request;
  let everyHit: readonly Hit[] | undefined;
  for (const [at, theirs] of answer.hits.entries()) {
    let ours: Hit | undefined = result.hits[at];
    if (ours.id !== theirs.id) {
      everyHit ??= index.search({ query, post_filter, sort, track_scores, size: Infinity }).hits;
      ours = everyHit.find(({ id }) => id === theirs.id);
      if (!ours || !tiedByScore(ours, result.hits[at], names)) {
        return report(`hits.${at}`, [result.hits[at], ours].map((hit) => ({ ...hit, doc: undefined })), theirs);
      }
    }
    if (!near(ours.score, theirs.score, SCORE_TOLERANCE)) {
      return report(`score of ${ours.id}`, ours.score, theirs.score);
    }
    const same = (theirs.sort ?? []).every((value, key) => {
      const own = ours.sort?.[key];
      if (own === null && STAND_INS.includes(value as number)) return true;
      // A server works out distances with quick approximations of sine and cosine.
      const rough = names[key] === '_score' || names[key] === '_geo_distance';
      return near(own, value, rough ? SCORE_TOLERANCE : Number.isInteger(own) ? 0 : FLOAT_TOLERANCE);
    });
    if (!same) return report(`sort of ${ours.id}`, ours.sort, theirs.sort);
  }
  return aggregationDifference(result.aggregations, answer.aggregations);
}
