import type { Plan } from '../plan.js';
import { tied } from '../queries/matches.js';
import { countVisible, type View } from '../view.js';
import type { Entry } from './ranking.js';
import { TopCollector } from './top-collector.js';

/** The first matches of a request, in order. */
export interface Ranked {
  /** The first matches beyond the request's starting place. */
  readonly entries: readonly Entry[];
  readonly total: number;
  /** How many matches lie at or before the starting place. */
  readonly skipped: number;
}

/** Counts the hits of a plan and ranks the first `capacity`. */
export function collect(plan: Plan, view: View, capacity: number): Ranked {
  return (plan.collect ?? collectTop)(plan, view, capacity);
}

/** The usual way to collect. It reads sort values, and documents only to settle ties. */
export function collectTop(plan: Plan, view: View, capacity: number): Ranked {
  const { ranking, fixedScore } = plan;
  const { primarySign, missingPrimary } = ranking;
  const { segments } = view;
  const match = plan.hitQuery.prepare(view, fixedScore === undefined ? 1 : 0);
  const collector = new TopCollector(plan, view, capacity);
  let total = 0;
  for (let i = 0; i < segments.length; i++) {
    // Values such as times rise with insertion, so a descending sort meets its best rows first by starting at the end.
    const number = primarySign < 0 ? segments.length - 1 - i : i;
    const segment = segments[number];
    let matches = match(segment);
    const count = countVisible(matches.positions, view, segment);
    total += count;
    if (!count || !capacity) continue;
    const column = ranking.valuesIn(segment);
    const { bound } = collector;
    if (fixedScore !== undefined) {
      // The last segment may still grow, and its bands would have to be made again and again.
      const narrows = column && bound < missingPrimary && number < segments.length - 1;
      matches = tied(narrows ? column.near(matches.positions, bound, primarySign) : matches.positions, fixedScore);
    }
    collector.collect(number, matches, column?.primaries);
  }
  return { entries: collector.entries(), total, skipped: collector.skipped };
}
