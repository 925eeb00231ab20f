import type { Ranking } from '../hits/ranking.js';
import { type FieldIndex, fieldIndexOf, type Row, type Segment } from '../view.js';

/** The positions of a segment's rows in the order of one ranking, which must not depend on scores. */
class SortedRows implements FieldIndex {
  covered = 0;
  positions: readonly number[] = [];

  constructor(readonly ranking: Ranking) {}

  /** Sorting waits for `optimize`, which takes all the new rows at once. */
  append(): void {}

  optimize(rows: readonly Row[]): void {
    if (this.positions.length === rows.length) return;
    const { ranking } = this;
    const entries = rows.map((row) => ranking.entry(row, 0));
    // The old positions come first and in order, a run that the sort passes through quickly.
    const positions = this.positions.slice();
    while (positions.length < rows.length) positions.push(positions.length);
    this.positions = positions.sort((a, b) => ranking.compare(entries[a], entries[b]));
  }
}

export function sortedPositions(segment: Segment, ranking: Ranking): readonly number[] {
  // Each request has a ranking of its own, and equal ones must find the same field index.
  const known = [...(segment.template ?? segment).fieldIndices.keys()].find((key) => ranking.equals(key));
  const sorted = fieldIndexOf(segment, (known as Ranking | undefined) ?? ranking, 'sorted', SortedRows);
  sorted.optimize(segment.rows);
  return sorted.positions;
}
