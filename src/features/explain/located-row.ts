import { scoreAt } from '../../search/queries/matches.js';
import type { Query } from '../../search/queries/query.js';
import { type Row, type Segment, type View, visibleLength } from '../../search/view.js';

/** A row, and where it is in a view. */
export interface LocatedRow {
  readonly row: Row;
  readonly view: View;
  readonly segment: Segment;
  readonly position: number;
}

/** Scans the view. An `ids` query would leave postings of every id behind, for all later writes to keep up. */
export function locate(id: string, view: View): LocatedRow | undefined {
  for (const segment of view.segments) {
    const { rows, died } = segment;
    for (let position = visibleLength(view, segment); position--; ) {
      const row = rows[position];
      if (row.id === id && died[position] > view.generation) return { row, view, segment, position };
    }
  }
  return undefined;
}

/**
 * The row's score, which is 0 without `scoring`, or `undefined` if it does not match. `Query.test` would not do: what
 * `fuzzy` or `min_score` matches depends on the other documents.
 */
export function scoreOf(query: Query, { view, segment, position }: LocatedRow, scoring = false): number | undefined {
  const matches = query.prepare(view, +scoring)(segment);
  const index = matches.positions.indexOf(position);
  return index < 0 ? undefined : Math.fround(scoreAt(matches, index));
}
