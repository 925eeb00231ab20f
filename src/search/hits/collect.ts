import type { Plan } from '../plan.js';
import { tied } from '../queries/matches.js';
import { countVisible, type View } from '../view.js';
import { collectDeepPage } from './deep-page.js';
import type { Entry } from './ranking.js';
import { TopCollector } from './top-collector.js';

/** From this rank on, skipping to a page beats ranking all the matches before it. */
const DEEP_PAGE = 1000;

/** No index holds a collector, so the first, which is that of store/shape-keeper.ts, is kept here for its reason. */
let firstCollector: TopCollector | undefined;

/** Some matches of a request, in order. */
export interface Ranked {
  /** Matches beyond the request's starting place. */
  readonly entries: readonly Entry[];
  readonly total: number;
  /** How many matches lie at or before the starting place. */
  readonly skipped: number;
  /** How many matches lie between the starting place and the first entry, if any do. */
  readonly offset?: number;
}

/** Counts the hits of a plan and ranks the first `capacity`. It may leave out those before the rank `first`. */
export function collect(plan: Plan, view: View, capacity: number, first = 0): Ranked {
  if (plan.collect) return plan.collect(plan, view, capacity);
  const deep = first >= DEEP_PAGE && capacity > 0 && !plan.start && plan.fixedScore !== undefined;
  if (deep && !plan.ranking.isTransient) return collectDeepPage(plan, view, capacity, first);
  return collectTop(plan, view, capacity);
}

/** The usual way to collect. It reads sort values, and documents only to settle ties. */
export function collectTop(plan: Plan, view: View, capacity: number): Ranked {
  const { ranking, fixedScore } = plan;
  const { primarySign, missingPrimary } = ranking;
  const { segments } = view;
  const match = plan.hitQuery.prepare(view, fixedScore === undefined ? 1 : 0);
  const collector = new TopCollector(plan, view, capacity);
  firstCollector ??= collector;
  let total = 0;
  for (let i = 0; i < segments.length; i++) {
    // Values such as times rise with insertion, so a descending sort meets its best rows first by starting at the end.
    const number = primarySign < 0 ? segments.length - 1 - i : i;
    const segment = segments[number];
    let matches = match(segment);
    const count = countVisible(matches.positions, view, segment);
    total += count;
    // An empty segment is asked for its sort values too, which is how `prepare` learns of them.
    if (!capacity || (!count && segment.rows.length)) continue;
    const values = ranking.valuesIn(segment, matches.positions);
    const { bound } = collector;
    if (fixedScore !== undefined) {
      // The last segment may still grow, and its bands would have to be made again and again.
      const narrows = values && bound < missingPrimary && number < segments.length - 1;
      matches = tied(narrows ? values.near(matches.positions, bound, primarySign) : matches.positions, fixedScore);
    }
    collector.collect(number, matches, values?.primaries);
  }
  return { entries: collector.entries(), total, skipped: collector.skipped };
}
