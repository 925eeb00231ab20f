import { collect } from '../../search/hits/collect.js';
import type { Plan } from '../../search/plan.js';
import { type LocatedRow, scoreOf } from './located-row.js';

/** Where a hit stands. */
export interface HitPosition {
  /** From 0, among all hits. */
  readonly position: number;
  readonly isOnPage: boolean;
}

/** How many hits the plan's ranking puts before the row, and how many there are; `undefined` if the row is no hit. */
function rankOf(plan: Plan, located: LocatedRow): { rank: number; total: number } | undefined {
  const { row, view } = located;
  const score = scoreOf(plan.hitQuery, located, plan.fixedScore === undefined);
  if (score === undefined) return undefined;
  if (plan.collect) {
    // Under `collapse` a match may be no hit, which only the whole list tells.
    const { entries, total } = collect({ ...plan, start: undefined }, view, Infinity);
    const rank = entries.findIndex((entry) => entry.row === row);
    return rank < 0 ? undefined : { rank, total };
  }
  // A search that starts after the row counts the hits up to it and sorts none of them, however deep it lies.
  const start = plan.ranking.entry(row, plan.fixedScore ?? score);
  const { skipped, total } = collect({ ...plan, start }, view, 1);
  return { rank: skipped - 1, total };
}

/** The row's place among the plan's hits, or `undefined` if it is none of them. */
export function hitPosition(plan: Plan, located: LocatedRow): HitPosition | undefined {
  const ranked = rankOf(plan, located);
  if (!ranked) return undefined;
  const { rank, total } = ranked;
  const first = plan.from + (plan.start ? collect(plan, located.view, 1).skipped : 0);
  return {
    // A page before a cursor is ranked from the end.
    position: plan.ranking.sense < 0 ? total - 1 - rank : rank,
    isOnPage: rank >= first && rank < first + plan.size,
  };
}
