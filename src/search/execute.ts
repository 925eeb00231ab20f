import { budget } from '../features/aggregations/aggregation.js';
import { Root } from '../features/aggregations/root.js';
import { collect, type Ranked } from './hits/collect.js';
import { encodeCursor } from './hits/cursor.js';
import type { Entry } from './hits/ranking.js';
import type { Plan } from './plan.js';
import type { Hit, SearchResult } from './types/result.js';
import { type View, visibleLength } from './view.js';

/** A result, before the document and aggregation types are put on it. */
export type Result = SearchResult<unknown, object | undefined>;

/** Feeds every match to the request's aggregations. A `live` bucket can also take rows out again. */
export function aggregate({ aggregations, query, context }: Plan, view: View, live: boolean): Root | undefined {
  if (!aggregations) return undefined;
  const root = new Root(aggregations, live, context.needsIndex ? view : undefined);
  const match = query.prepare(view, 0);
  for (const segment of view.segments) {
    const { rows, died } = segment;
    const length = visibleLength(view, segment);
    for (const position of match(segment).positions) {
      if (position < length && died[position] > view.generation) root.add(rows[position], 1);
    }
    if (!aggregations.indexWide.length) continue;
    for (let at = 0; at < length; at++) if (died[at] > view.generation) root.addIndexWide(rows[at], 1);
  }
  return root;
}

function hitOf({ showsScore, showsSort }: Plan, entry: Entry): Hit<unknown> {
  return (entry.hit ??= Object.freeze({
    id: entry.row.id,
    doc: entry.doc,
    score: showsScore ? entry.score : null,
    sort: showsSort ? Object.freeze(entry.keys) : undefined,
  }));
}

/** The entries that the request shows, in the order that it shows them. */
export function pageOf({ from, size, ranking }: Plan, { entries }: Ranked): Entry[] {
  const page = entries.slice(from, from + size);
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

export function execute(plan: Plan, view: View): Result {
  const ranked = collect(plan, view, plan.size && plan.from + plan.size);
  return resultOf(plan, ranked, pageOf(plan, ranked), aggregate(plan, view, false)?.result(budget()));
}
