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

/** Adds each row to the counts of its ordinals, in `scratch`. */
function count(column: OrdinalColumn, ids: Int32Array, from: number, to: number, base: number): void {
  const { ordinals, starts } = column;
  const counts = scratch;
  let i = from;
  if (starts) {
    for (; i < to; i++) {
      const position = ids[i] - base;
      for (let entry = starts[position], end = starts[position + 1]; entry < end; entry++) counts[ordinals[entry]]++;
    }
    return;
  }
  // Reading four ordinals before counting any lets the processor fetch them side by side.
  for (; i + 3 < to; i += 4) {
    const a = ordinals[ids[i] - base];
    const b = ordinals[ids[i + 1] - base];
    const c = ordinals[ids[i + 2] - base];
    const d = ordinals[ids[i + 3] - base];
    counts[a]++;
    counts[b]++;
    counts[c]++;
    counts[d]++;
  }
  for (; i < to; i++) counts[ordinals[ids[i] - base]]++;
}

/** The same, and it lists each ordinal when it is first met. For few rows that beats looking through all the counts. */
function countAndList(selection: Selection, columns: readonly OrdinalColumn[], found: number[]): void {
  selection.forEachSegment((segment, from, to, base) => {
    const { ordinals, starts } = columns[segment];
    for (let i = from; i < to; i++) {
      const position = selection.ids[i] - base;
      const end = starts ? starts[position + 1] : position + 1;
      for (let entry = starts ? starts[position] : position; entry < end; entry++) {
        if (scratch[ordinals[entry]]++ === 0) found.push(ordinals[entry]);
      }
    }
  });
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
    if (selection.count < size) countAndList(selection, columns, ordinals);
    else {
      selection.forEachSegment((segment, from, to, base) => count(columns[segment], ids, from, to, base));
      for (let ordinal = 0; ordinal < size; ordinal++) if (scratch[ordinal]) ordinals.push(ordinal);
    }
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
