import { collect, type Ranked } from './hits/collect.js';
import { encodeCursor } from './hits/cursor.js';
import type { Entry } from './hits/ranking.js';
import type { Plan } from './plan.js';
import type { Hit, SearchResult } from './types/result.js';
import type { View } from './view.js';

/** A result, before the document and aggregation types are put on it. */
export type Result = SearchResult<unknown, object | undefined>;

export function hitOf({ showsScore, showsSort }: Plan, entry: Entry): Hit<unknown> {
  return Object.freeze({
    id: entry.row.id,
    doc: entry.doc,
    score: showsScore ? entry.score : null,
    sort: showsSort ? Object.freeze(entry.keys) : undefined,
  });
}

/** The entries that the request shows, in the order that it shows them. */
export function pageOf({ from, size, ranking }: Plan, { entries, offset = 0 }: Ranked): Entry[] {
  const page = entries.slice(from - offset, from - offset + size);
  return ranking.sense < 0 ? page.reverse() : page;
}

/** Puts a result together. `docs` and `hits` are given where an earlier result has the same. */
export function resultOf(
  plan: Plan,
  { total, skipped }: Ranked,
  page: readonly Entry[],
  aggregations: object | undefined,
  docs: Result['docs'] = Object.freeze(page.map(({ doc }) => doc)),
  hits: Result['hits'] = Object.freeze(page.map((entry) => hitOf(plan, entry))),
): Result {
  // A page before a cursor is ranked from the end, so what it has passed comes after it.
  const backward = plan.ranking.sense < 0;
  const passed = plan.size > 0 && Math.min(skipped + plan.from, total) > 0;
  const remaining = page.length > 0 && skipped + plan.from + page.length < total;
  const next = (backward ? passed : remaining) ? encodeCursor(plan.sortSignature, false, page.at(-1)) : undefined;
  const previous = (backward ? remaining : passed) ? encodeCursor(plan.sortSignature, true, page[0]) : undefined;
  return Object.freeze({ docs, hits, total, aggregations, next, previous });
}

/** The request's aggregation results, computed once. */
export function aggregate({ aggregations, query }: Plan, view: View): object | undefined {
  return aggregations?.start(query, view, false).result();
}

/** The result that shows the request's page of `ranked`. */
export function present(plan: Plan, view: View, ranked: Ranked, aggregations: object | undefined): Result {
  const page = pageOf(plan, ranked);
  const result = resultOf(plan, ranked, page, aggregations);
  return plan.fetch ? plan.fetch(result, page, view) : result;
}

export function execute(plan: Plan, view: View): Result {
  const { from, size } = plan;
  return present(plan, view, collect(plan, view, size && from + size, from), aggregate(plan, view));
}
