import type { Context, DateStyle } from '../../../search/context.js';
import type { Input } from '../../../input.js';
import type { Field } from '../../../search/mapping/field.js';
import { numberOf } from '../../../search/mapping/field-types.js';
import { queryText } from '../../../search/queries/query-text.js';
import type { Term } from '../../../values.js';
import type { Row } from '../../../search/view.js';
import { ISO_DATES } from '../../../search/dates/iso-dates.js';
import { type DateFormat, ISO } from '../../date-math/format.js';

/** Takes the values of rows. */
export interface Sink {
  take(value: Term, isDate: boolean, row: Row, sign: number): void;
}

/** The values that an aggregation reads: its `field`, with its `missing` for rows that have none. */
export class ValuesSource {
  readonly field: Field;
  readonly style: DateStyle;
  /** Whether even plain numbers are times: the field is a date, or the request gives a date format. */
  readonly dated: boolean;
  readonly #missing: Term | undefined;
  readonly #missingIsDate: boolean = false;

  /** With `numeric`, unmapped ISO strings count as dates, and a mapped keyword is refused. */
  constructor(body: Input, context: Context, numeric: boolean) {
    const name = body.at('field');
    const field = context.valueField(name.string(), name);
    if (numeric && field.type === 'keyword') name.fail('this aggregation needs a number or date field, not a keyword');
    this.field = numeric ? field.comparable : field;
    this.style = context.dateStyle(field, body);
    this.dated = field.type === 'date' || body.at('format').given;
    const missing = body.at('missing');
    if (!missing.given) return;
    // As on the server, it is neither rounded nor normalised as the field's own values are.
    const text = queryText(missing);
    if (field.type === 'date') this.#missing = context.date(missing, this.style);
    else if (field.type === 'number') this.#missing = missing.number();
    else if (field.type === 'keyword') this.#missing = text;
    else if (numeric && field.type === 'unmapped' && numberOf(text) !== undefined) this.#missing = +text;
    else this.#missing = this.field.convert(missing.value) ?? missing.expected('true or false');
    this.#missingIsDate = this.#isDate(numberOf(text) ?? missing.value, this.#missing);
  }

  /** Gives the sink each of the row's values. */
  feed(sink: Sink, row: Row, sign: number): void {
    const raw = this.field.raw(row);
    let fed = false;
    if (!Array.isArray(raw)) fed = this.#give(raw, sink, row, sign);
    else for (const value of raw) fed = this.#give(value, sink, row, sign) || fed;
    if (!fed && this.#missing !== undefined) sink.take(this.#missing, this.#missingIsDate, row, sign);
  }

  print(time: number): string {
    const { format, zone } = this.style;
    return (format === ISO_DATES ? ISO : (format as DateFormat)).print(time, zone);
  }

  #give(raw: unknown, sink: Sink, row: Row, sign: number): boolean {
    const value = raw === undefined ? raw : this.field.convert(raw);
    if (value === undefined) return false;
    sink.take(value, this.#isDate(raw, value), row, sign);
    return true;
  }

  #isDate(raw: unknown, value: Term): boolean {
    return typeof value === 'number' && (this.dated || (typeof raw !== 'number' && this.field.type === 'unmapped'));
  }
}
