import type { Field } from '../../../search/mapping/field.js';
import { type FieldIndex, fieldIndexOf, type Row, type Segment } from '../../../search/view.js';
import { withRoom } from './column.js';

/** How many values a row has. A keyword that it repeats counts once, as on the server. */
export function countValues(field: Field, row: Row): number {
  const values = field.values(row);
  if (typeof values !== 'object') return +(values !== undefined);
  const keywords = values.filter((value) => typeof value === 'string');
  return values.length - keywords.length + new Set(keywords).size;
}

/** How many values each row of a segment has. */
export class ValueCountColumn implements FieldIndex {
  covered = 0;
  /** By position. */
  counts = new Int32Array(16);
  readonly #field: Field;

  constructor(field: Field) {
    this.#field = field;
  }

  append(row: Row, position: number): void {
    this.counts = withRoom(this.counts, position + 1);
    this.counts[position] = countValues(this.#field, row);
  }
}

export function valueCountsOf(segment: Segment, field: Field): ValueCountColumn {
  return fieldIndexOf(segment, field, 'valueCountColumn', ValueCountColumn);
}
