import type { Input } from '../../../input.js';
import type { Context } from '../../../search/context.js';
import type { Row, View } from '../../../search/view.js';
import type { Term } from '../../../values.js';
import type { Selection, ViewReader } from '../selection.js';
import { countOrdinals } from './count-ordinals.js';
import { isUnmappedDate, NO_TERM, type OrdinalColumn, ordinalsOf } from './ordinal-column.js';
import { type Sink, ValuesSource } from './values-source.js';

/** Takes `count` rows that share a key. Other rows with that key may follow. */
export type GroupVisitor = (key: Term, isDate: boolean, count: number, rows: Selection | undefined) => void;

/** A field's values as they are: strings, numbers and booleans. */
export class TermsSource extends ValuesSource<Term> {
  readonly #columnsIn = ({ segments }: View): OrdinalColumn[] => segments.map((each) => ordinalsOf(each, this.field));

  constructor(body: Input, context: Context) {
    super(body, context, false);
  }

  load(reader: ViewReader): readonly OrdinalColumn[] {
    return reader.cached(this, this.#columnsIn);
  }

  /** Groups rows by their terms. Without `withRows`, it only counts them. */
  group(selection: Selection, withRows: boolean, visit: GroupVisitor): void {
    const columns = this.load(selection.reader);
    for (let first = 0, last = 0; first < columns.length; first = last) {
      const { dictionary } = columns[first];
      while (last < columns.length && columns[last].dictionary === dictionary) last++;
      const { terms, isDate } = dictionary;
      const part = selection.inSegments(first, last);
      const { ordinals, counts, rows } = countOrdinals(part, columns, terms.length, withRows);
      for (let i = 0; i < ordinals.length; i++) {
        const ordinal = ordinals[i];
        if (ordinal !== NO_TERM) visit(terms[ordinal], isDate[ordinal], counts[i], rows?.[i]);
        else if (this.missing !== undefined) visit(this.missing, this.missingIsDate, counts[i], rows?.[i]);
      }
    }
  }

  protected feedValue(raw: unknown, sink: Sink<Term>, row: Row, sign: number): boolean {
    const term = this.field.convert(raw);
    if (term !== undefined) sink.take(term, isUnmappedDate(this.field, raw), row, sign);
    return term !== undefined;
  }

  protected feedMissing(sink: Sink<Term>, row: Row, sign: number): void {
    sink.take(this.missing!, this.missingIsDate, row, sign);
  }
}
