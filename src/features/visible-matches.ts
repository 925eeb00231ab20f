import { scoreAt } from '../search/queries/matches.js';
import type { Query } from '../search/queries/query.js';
import { type Row, type View, visibleLength } from '../search/view.js';

/** Calls `visit` for each row of a view that matches. Without `scoring` every score is 0. */
export function forEachMatch(
  query: Query,
  view: View,
  scoring: boolean,
  visit: (row: Row, score: number) => void,
): void {
  const match = query.prepare(view, +scoring);
  for (const segment of view.segments) {
    const length = visibleLength(view, segment);
    const matches = match(segment);
    matches.positions.forEach((at, i) => {
      if (at < length && segment.died[at] > view.generation) visit(segment.rows[at], Math.fround(scoreAt(matches, i)));
    });
  }
}
