import { countUpTo } from '../../algorithms/count-up-to.js';
import type { Field } from '../mapping/field.js';
import type { Term } from '../../values.js';
import { type Row, type Segment, type FieldIndex, fieldIndexOf } from '../view.js';

/** Sorting a number costs at least as much as scanning this many. */
const SCANS_PER_SORT = 8;

/** The numbers of one field in one segment, for ranges: a sorted run, and the newer ones, which have to be scanned. */
class Points implements FieldIndex {
  covered = 0;
  /** Whether some row holds several numbers, and so may be listed twice. */
  repeats = false;
  readonly #field: Field;
  #sorted = new Float64Array(0);
  #newer: number[] = [];
  /** Of the sorted numbers, and then of the newer. */
  #positions: number[] = [];
  #scanned = 0;

  constructor(field: Field) {
    this.#field = field;
  }

  append(row: Row, position: number): void {
    const values = this.#field.read(row);
    if (typeof values !== 'object') return this.#add(values, position);
    this.repeats = true;
    for (const value of values) this.#add(value, position);
  }

  /** Positions of the rows with a number above `floor` and up to `max`. */
  between(floor: number, max: number): number[] {
    if ((this.#scanned += this.#newer.length) > SCANS_PER_SORT * this.#sorted.length) this.#sort();
    const sorted = this.#sorted;
    const newer = this.#newer;
    const positions = this.#positions;
    const found = positions.slice(countUpTo(sorted, floor), countUpTo(sorted, max));
    for (let i = 0; i < newer.length; i++) {
      if (newer[i] > floor && newer[i] <= max) found.push(positions[sorted.length + i]);
    }
    return found;
  }

  optimize(): void {
    if (this.#newer.length) this.#sort();
  }

  #add(value: Term | undefined, position: number): void {
    if (typeof value !== 'number') return;
    this.#newer.push(value);
    this.#positions.push(position);
  }

  /** A typed array sorts many times faster than pairs with a comparator do, so the positions are placed afterwards. */
  #sort(): void {
    const unsorted = this.#positions;
    const values = new Float64Array(unsorted.length);
    values.set(this.#sorted);
    values.set(this.#newer, this.#sorted.length);
    const sorted = (this.#sorted = values.slice().sort());
    const positions = (this.#positions = unsorted.slice());
    const tiesPlaced = new Int32Array(values.length);
    for (let i = values.length; i--; ) {
      const last = countUpTo(sorted, values[i]) - 1;
      positions[last - tiesPlaced[last]++] = unsorted[i];
    }
    this.#newer = [];
    this.#scanned = 0;
  }
}

export function pointsOf(segment: Segment, field: Field): Points {
  return fieldIndexOf(segment, field, 'numbers', Points);
}
