import { Selection } from '../selection.js';
import { withRoom } from './column.js';
import type { OrdinalColumn } from './ordinal-column.js';

/** The ordinals that some rows have. */
export interface OrdinalCounts {
  readonly ordinals: readonly number[];
  /** For each of the ordinals, how many rows have it. */
  readonly counts: readonly number[];
  /** For each of the ordinals, those rows, if they were asked for. */
  readonly rows: readonly Selection[] | undefined;
}

/** By ordinal, and all zero between calls, so that a few rows cost little however large the dictionary is. */
let scratch = new Int32Array(0);

/** Counts into `scratch`, and adds each ordinal to `found` when it is first met. */
function count(column: OrdinalColumn, ids: Int32Array, from: number, to: number, base: number, found: number[]): void {
  const { ordinals, starts } = column;
  const counts = scratch;
  if (!starts) {
    for (let i = from; i < to; i++) {
      const ordinal = ordinals[ids[i] - base];
      if (counts[ordinal]++ === 0) found.push(ordinal);
    }
    return;
  }
  for (let i = from; i < to; i++) {
    const position = ids[i] - base;
    for (let entry = starts[position], end = starts[position + 1]; entry < end; entry++) {
      if (counts[ordinals[entry]]++ === 0) found.push(ordinals[entry]);
    }
  }
}

/** Writes each id to `out`, once for each of its ordinals. `scratch` says where the ordinal's next id goes. */
function place(column: OrdinalColumn, ids: Int32Array, from: number, to: number, base: number, out: Int32Array): void {
  const { ordinals, starts } = column;
  const next = scratch;
  for (let i = from; i < to; i++) {
    const position = ids[i] - base;
    const end = starts ? starts[position + 1] : position + 1;
    for (let entry = starts ? starts[position] : position; entry < end; entry++) {
      out[next[ordinals[entry]]++] = ids[i];
    }
  }
}

/** Groups rows by ordinal, with a counting sort. Their segments' columns share a dictionary of `size` terms. */
export function countOrdinals(
  selection: Selection,
  columns: readonly OrdinalColumn[],
  size: number,
  withRows: boolean,
): OrdinalCounts {
  const { ids, reader } = selection;
  const ordinals: number[] = [];
  scratch = withRoom(scratch, size);
  try {
    selection.forEachSegment((segment, from, to, base) => count(columns[segment], ids, from, to, base, ordinals));
    const counts = ordinals.map((ordinal) => scratch[ordinal]);
    if (!withRows) return { ordinals, counts, rows: undefined };
    const sorted = new Int32Array(counts.reduce((sum, each) => sum + each, 0));
    let end = 0;
    const rows = ordinals.map((ordinal, i) => {
      scratch[ordinal] = end;
      return new Selection(reader, sorted, end, (end += counts[i]));
    });
    selection.forEachSegment((segment, from, to, base) => place(columns[segment], ids, from, to, base, sorted));
    return { ordinals, counts, rows };
  } finally {
    for (let i = 0; i < ordinals.length; i++) scratch[ordinals[i]] = 0;
  }
}
