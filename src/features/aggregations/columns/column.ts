import type { FieldIndex, Row } from '../../../search/view.js';

/** The array itself if it has room for `length` items, and otherwise a larger copy. */
export function withRoom<A extends Int32Array | Float64Array | Uint8Array>(array: A, length: number): A {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => A)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/**
 * The values of one field in one segment, row after row, as Lucene's doc values are. Every row has at least one
 * entry: a row without a value has an entry that says so.
 */
export abstract class Column implements FieldIndex {
  covered = 0;
  /** By position, the row's first entry. Absent while every row has one entry, whose index is then its position. */
  starts: Int32Array | undefined;
  protected entries = 0;

  append(row: Row, position: number): void {
    this.addEntries(row);
    if (!this.starts && this.entries === position + 1) return;
    this.starts = withRoom(this.starts ?? new Int32Array(position + 1).map((_, at) => at), position + 2);
    this.starts[position + 1] = this.entries;
  }

  protected abstract addEntries(row: Row): void;
}
