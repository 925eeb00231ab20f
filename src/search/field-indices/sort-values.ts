import { countUpTo } from '../../algorithms/count-up-to.js';
import type { Collation, Field } from '../mapping/field.js';
import { codeUnitRank, compareTerms, type Term } from '../../values.js';
import type { Row, FieldIndex } from '../view.js';

/** A value that hits are sorted by; `null` if the document has none. */
export type SortValue = string | number | null;

export const SORT_MODES = ['min', 'max', 'sum', 'avg', 'median'] as const;
export type SortMode = (typeof SORT_MODES)[number];

/** Orders two values of a field: strings by its collation, if it has one. */
export function compareValues(a: Term, b: Term, collation: Collation | undefined): number {
  return collation && typeof a === 'string' && typeof b === 'string' ? collation.compare(a, b) : compareTerms(a, b);
}

/** The one value that stands for a row's values in a sort. Booleans sort as 0 and 1. */
export function sortValue(field: Field, mode: SortMode, row: Row): SortValue {
  let value = field.values(row);
  if (typeof value === 'object') {
    if (mode === 'min' || mode === 'max') {
      value = value.reduce((a, b) => (compareValues(a, b, field.collation) < 0 === (mode === 'min') ? a : b));
    } else {
      const numbers = value.filter((term) => typeof term === 'number').sort((a, b) => a - b);
      const { length } = numbers;
      const sum = numbers.reduce((a, b) => a + b, 0);
      if (!length) return null;
      if (mode === 'sum') return sum;
      return field.settle(mode === 'avg' ? sum / length : (numbers[(length - 1) >> 1] + numbers[length >> 1]) / 2);
    }
  }
  return typeof value === 'boolean' ? +value : (value ?? null);
}

const ABOVE_NUMBERS = 2 ** 998;

/**
 * The primary sort value: a number that orders as the value does, though different values may share one.
 * Strings lie above all numbers and go by their first three code units, or by their rank in a collation.
 * `NaN` stands for no value.
 */
export function primaryOf(value: SortValue, collation: Collation | undefined): number {
  if (typeof value === 'number') return Math.max(-ABOVE_NUMBERS, Math.min(value, ABOVE_NUMBERS));
  if (value === null) return NaN;
  if (collation) return ABOVE_NUMBERS * (1 + collation.rank(value) / 2 ** 48);
  let prefix = 0;
  for (let i = 0; i < 3; i++) prefix = prefix * 0x10000 + codeUnitRank(value.charCodeAt(i) || 0);
  return ABOVE_NUMBERS * (1 + prefix / 2 ** 48);
}

/** Whether a primary sort value stands for exactly one number. */
export function isExact(primary: number): boolean {
  return Math.abs(primary) < ABOVE_NUMBERS;
}

/** Rows are grouped into bands by their primary sort value, as many as a byte tells apart. */
const BANDS = 256;

/** The primary sort values of one segment: of a field or, without one, of the order of first insertion. */
export class SortValues implements FieldIndex {
  covered = 0;
  /** By position, with room to spare. A plain array would change its kind with its numbers, and slow its readers. */
  primaries = new Float64Array(8);
  readonly #field: Field | undefined;
  readonly #mode: SortMode;
  /** The values that cut the rows into bands of about equal size. */
  #edges = new Float64Array(0);
  /** By position. At a byte a row, the bands stay in the processor's cache from one search to the next. */
  #bands = new Uint8Array(0);

  constructor(field: Field | undefined, mode: SortMode) {
    this.#field = field;
    this.#mode = mode;
  }

  append(row: Row, position: number): void {
    const { primaries } = this;
    if (position === primaries.length) (this.primaries = new Float64Array(4 * position)).set(primaries);
    this.primaries[position] = this.#primaryOf(row);
  }

  /** Takes the values of just these rows, for one search. It must not be appended to afterwards. */
  fill(rows: readonly Row[], positions: readonly number[]): this {
    this.primaries = new Float64Array(rows.length);
    for (const position of positions) this.primaries[position] = this.#primaryOf(rows[position]);
    return this;
  }

  /** The positions, less those in bands whose values times `sign` are all above `bound`. */
  near(positions: readonly number[], bound: number, sign: number): readonly number[] {
    if (!this.covered) return positions;
    this.optimize();
    const bands = this.#bands;
    const last = countUpTo(this.#edges, bound * sign) * sign;
    const found: number[] = [];
    for (let i = 0; i < positions.length; i++) if (bands[positions[i]] * sign <= last) found.push(positions[i]);
    return found;
  }

  /** Assigns each row its band. */
  optimize(): void {
    const { primaries, covered } = this;
    if (this.#bands.length === covered) return;
    const edges = new Float64Array(BANDS - 1).map((_, i) => primaries[Math.floor((i * covered) / (BANDS - 1))]);
    edges.sort();
    const bands = new Uint8Array(covered);
    for (let at = 0; at < covered; at++) bands[at] = countUpTo(edges, primaries[at]);
    this.#edges = edges;
    this.#bands = bands;
  }

  #primaryOf(row: Row): number {
    const field = this.#field;
    return field ? primaryOf(sortValue(field, this.#mode, row), field.collation) : row.order;
  }
}
