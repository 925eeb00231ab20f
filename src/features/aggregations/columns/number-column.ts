import { ISO_DATES, UTC } from '../../../search/dates/iso-dates.js';
import { numberOf } from '../../../search/mapping/field-types.js';
import type { Field } from '../../../search/mapping/field.js';
import { fieldIndexOf, type Row, type Segment } from '../../../search/view.js';
import { Column, withRoom } from './column.js';

// What an entry is.
export const NUMBER = 0;
export const DATE = 1;
export const NO_VALUE = 2;
/** A string that spells no number. It is skipped, but its row does not count as missing. */
export const TEXT = 3;

/** How unmapped strings are read: as a `double` field reads them, or as a `date` field does. */
export type NumberReading = 'numberColumn' | 'timeColumn';

/** One value as a number: `undefined` if the field does not index it, and NaN if it is text. */
export function readNumber(field: Field, raw: unknown, reading: NumberReading): number | undefined {
  const term = field.convert(raw);
  if (typeof term !== 'string') return term === undefined ? undefined : +term;
  // Database drivers give decimals and 64-bit integers as strings.
  return (reading === 'numberColumn' ? numberOf(term) : ISO_DATES.parse(term, UTC, false)) ?? NaN;
}

/** Whether a value that was read as a number is an unmapped `Date` or date string. */
export function spellsDate(field: Field, raw: unknown): boolean {
  if (typeof raw === 'number' || field.type !== 'unmapped') return false;
  return typeof raw === 'object' || (typeof raw === 'string' && numberOf(raw) === undefined);
}

/** The numbers of each row, repeated ones too. */
export class NumberColumn extends Column {
  values = new Float64Array(8);
  /** By entry: `NUMBER`, `DATE`, `NO_VALUE` or `TEXT`. */
  types = new Uint8Array(8);
  /** Whether any entry is `TEXT`, blank strings apart. */
  hasText = false;
  readonly #field: Field;
  readonly #reading: NumberReading;

  constructor(field: Field, reading: NumberReading) {
    super();
    this.#field = field;
    this.#reading = reading;
  }

  protected addEntries(row: Row): void {
    const raw = this.#field.raw(row);
    const first = this.entries;
    if (Array.isArray(raw)) for (const item of raw) this.#addValue(item);
    else if (raw !== undefined) this.#addValue(raw);
    if (this.entries === first) this.#add(0, NO_VALUE);
  }

  #addValue(raw: unknown): void {
    const value = readNumber(this.#field, raw, this.#reading);
    if (value === undefined) return;
    if (!Number.isNaN(value)) return this.#add(value, spellsDate(this.#field, raw) ? DATE : NUMBER);
    this.hasText ||= raw !== '';
    this.#add(0, TEXT);
  }

  #add(value: number, type: number): void {
    if (this.entries === this.values.length) {
      this.values = withRoom(this.values, this.entries + 1);
      this.types = withRoom(this.types, this.entries + 1);
    }
    this.values[this.entries] = value;
    this.types[this.entries++] = type;
  }
}

export function numbersOf(segment: Segment, field: Field, reading: NumberReading): NumberColumn {
  return fieldIndexOf(segment, field, reading, NumberColumn);
}
