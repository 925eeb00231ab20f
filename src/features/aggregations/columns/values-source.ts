import type { Input } from '../../../input.js';
import type { Context, DateStyle } from '../../../search/context.js';
import { numberOf } from '../../../search/mapping/field-types.js';
import type { Field } from '../../../search/mapping/field.js';
import { queryText } from '../../../search/queries/query-text.js';
import type { Row } from '../../../search/view.js';
import type { Term } from '../../../values.js';
import { type DateFormat, ISO } from '../../date-math/format.js';
import type { ViewReader } from '../selection.js';

/** What every aggregation of a field takes. `value_type` tells a server the type of an unmapped field. */
export const SOURCE_PARAMETERS = ['field', 'missing', 'value_type'];

/** Takes the values of single rows, as they come (1) and go (-1). */
export interface Sink<V> {
  take(value: V, isDate: boolean, row: Row, sign: number): void;
}

/** The values that an aggregation reads: its `field`, with its `missing` for rows that have none. */
export abstract class ValuesSource<V> {
  readonly field: Field;
  readonly style: DateStyle;
  /** True if even plain numbers are times: the field is a date, or the request gives a date format. */
  readonly dated: boolean;
  protected readonly missing: Term | undefined;
  protected readonly missingIsDate: boolean = false;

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
    const spellsNumber = numberOf(text) !== undefined;
    if (field.type === 'date') this.missing = context.date(missing, this.style);
    else if (field.type === 'number') this.missing = missing.number();
    else if (field.type === 'keyword') this.missing = text;
    else if (numeric && field.type === 'unmapped' && spellsNumber) this.missing = +text;
    else this.missing = this.field.convert(missing.value) ?? missing.expected('true or false');
    this.missingIsDate = field.type === 'unmapped' && typeof this.missing === 'number' && !spellsNumber;
  }

  /** Fetches the columns of every segment. */
  abstract load(reader: ViewReader): unknown;

  /** Gives the sink each of the row's values, from its document. */
  feed(sink: Sink<V>, row: Row, sign: number): void {
    const raw = this.field.raw(row);
    let found = false;
    if (!Array.isArray(raw)) found = raw !== undefined && this.feedValue(raw, sink, row, sign);
    else for (let i = 0; i < raw.length; i++) found = this.feedValue(raw[i], sink, row, sign) || found;
    if (!found && this.missing !== undefined) this.feedMissing(sink, row, sign);
  }

  print(time: number): string {
    const { format, zone } = this.style;
    return ('print' in format ? (format as DateFormat) : ISO).print(time, zone);
  }

  /** Returns false if the field does not index `raw`. */
  protected abstract feedValue(raw: unknown, sink: Sink<V>, row: Row, sign: number): boolean;

  protected abstract feedMissing(sink: Sink<V>, row: Row, sign: number): void;
}
