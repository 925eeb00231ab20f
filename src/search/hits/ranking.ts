import {
  compareValues, isExact, primaryOf, SortValues, type SortValue, sortValue,
} from '../field-indices/sort-values.js';
import type { Data } from '../../values.js';
import { type Row, type Segment, fieldIndexOf } from '../view.js';
import type { SortKey } from './sort.js';

/** A place in a ranking. */
export interface Place {
  /**
   * The primary sort value: a number that orders as the first key does, lowest first.
   * Only if two are equal need the keys be compared.
   */
  readonly primary: number;
  readonly keys: readonly SortValue[];
  readonly order: number;
}

/** A row at its place. */
export interface Entry extends Place {
  readonly row: Row;
  /** The row's, kept here so that showing a page reads no rows. */
  readonly doc: Data;
  readonly score: number;
}

/** A total order of rows: by the keys, then by first insertion. */
export class Ranking {
  /** 1, or -1 to rank from the end, which is how a page before a cursor is found. */
  readonly sense: number;
  /** What a segment's primary sort values, which ascend, are multiplied by for this ranking. */
  readonly primarySign: number;
  /** The primary sort value of a row with no value for the first key. */
  readonly missingPrimary: number;
  /** Whether a key's field is made for one request, so that segments must keep nothing for this ranking. */
  readonly isTransient: boolean;
  readonly #keys: readonly SortKey[];

  constructor(keys: readonly SortKey[], backward: boolean) {
    const [{ direction, missingSide, substitute }] = (this.#keys = keys);
    this.sense = backward ? -1 : 1;
    this.primarySign = direction * this.sense;
    this.missingPrimary = substitute === null ? missingSide * this.sense * Infinity : this.#primaryOf(substitute);
    this.isTransient = keys.some(({ field }) => field?.transient);
  }

  /** The segment's values for the first key, at least those at `positions`. The score has none. */
  valuesIn(segment: Segment, positions: readonly number[]): SortValues | undefined {
    const [{ name, field, mode }] = this.#keys;
    if (field?.transient) return new SortValues(field, mode).fill(segment.rows, positions);
    return name === '_score' ? undefined : fieldIndexOf(segment, field, mode, SortValues);
  }

  primary(row: Row, score: number): number {
    return this.#primaryOf(valueOf(this.#keys[0], row, score));
  }

  place(keys: readonly SortValue[], order: number): Place {
    return { primary: this.#primaryOf(keys[0]), keys, order };
  }

  entry(row: Row, score: number): Entry {
    const all = this.#keys;
    const keys = all.length === 1 ? [valueOf(all[0], row, score)] : all.map((key) => valueOf(key, row, score));
    return { primary: this.#primaryOf(keys[0]), keys, order: row.order, row, doc: row.doc, score };
  }

  /** The entry of a row whose primary sort value is known. One numeric key follows from that alone. */
  entryAt(primary: number, row: Row, score: number): Entry {
    if (this.#keys.length > 1 || !isExact(primary)) return this.entry(row, score);
    return { primary, keys: [primary * this.primarySign], order: row.order, row, doc: row.doc, score };
  }

  /** Whether `other` is a ranking that puts rows in the same order. */
  equals(other: unknown): boolean {
    if (!(other instanceof Ranking) || other.sense !== this.sense) return false;
    const same = (key: SortKey, i: number): boolean =>
      Object.entries(key).every(([name, value]) => other.#keys[i][name as keyof SortKey] === value);
    return other.#keys.length === this.#keys.length && this.#keys.every(same);
  }

  readonly compare = (a: Place, b: Place): number => {
    if (a.primary !== b.primary) return a.primary < b.primary ? -1 : 1;
    for (let i = 0; i < a.keys.length; i++) {
      const left = a.keys[i];
      const right = b.keys[i];
      if (left === right) continue;
      const { field, direction, missingSide } = this.#keys[i];
      if (left === null || right === null) return (left === null ? missingSide : -missingSide) * this.sense;
      const side = compareValues(left, right, field?.collation);
      if (side) return side * direction * this.sense;
    }
    return (a.order - b.order) * this.sense;
  };

  #primaryOf(value: SortValue): number {
    return value === null ? this.missingPrimary : primaryOf(value, this.#keys[0].field?.collation) * this.primarySign;
  }
}

function valueOf({ name, field, mode, substitute }: SortKey, row: Row, score: number): SortValue {
  if (field) return sortValue(field, mode, row) ?? substitute;
  return name === '_doc' ? row.order : score;
}
