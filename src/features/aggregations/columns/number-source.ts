import type { Input } from '../../../input.js';
import type { Context } from '../../../search/context.js';
import type { Row, View } from '../../../search/view.js';
import { warnOnce } from '../../../warn-once.js';
import type { Selection, ViewReader } from '../selection.js';
import {
  DATE, NO_VALUE, NUMBER, type NumberColumn, type NumberReading, numbersOf, readNumber, spellsDate,
} from './number-column.js';
import { type Sink, ValuesSource } from './values-source.js';

/** Small enough to stay in the processor's cache between being filled and being read. */
const BLOCK_SIZE = 1024;

/** Some values of a selection. A row's values are adjacent, though they may continue in the next block. */
export class NumberBlock {
  readonly values = new Float64Array(BLOCK_SIZE);
  /** The id of each value's row. */
  readonly ids = new Int32Array(BLOCK_SIZE);
  length = 0;
  /** How many of the values were unmapped dates. */
  dates = 0;

  /** Hands the block over, and empties it. */
  flush(read: BlockReader): void {
    if (this.length) read(this);
    this.length = this.dates = 0;
  }
}

/** It must not read another source, because all share one block. */
export type BlockReader = (block: NumberBlock) => void;

let sharedBlock: NumberBlock | undefined;

export function emptyBlock(): NumberBlock {
  const block = (sharedBlock ??= new NumberBlock());
  block.length = block.dates = 0;
  return block;
}

/** Numbers for each row, from columns or from a document. */
export interface Numbers {
  load(reader: ViewReader): unknown;
  read(selection: Selection, read: BlockReader): void;
  feed(sink: Sink<number>, row: Row, sign: number): void;
}

/** A field's values as numbers. Dates are milliseconds, and booleans 0 and 1. */
export class NumberSource extends ValuesSource<number> implements Numbers {
  readonly #reading: NumberReading;
  /** NaN if there is none. */
  readonly #missing: number;
  /** Until it has been given. */
  #warning: string | undefined;

  constructor(body: Input, context: Context, readsTimes = false) {
    super(body, context, true);
    this.#reading = readsTimes ? 'timeColumn' : 'numberColumn';
    this.#missing = typeof this.missing === 'string' ? NaN : Number(this.missing);
    this.#warning =
      `index "${body.index}": aggregations skip the strings in "${body.at('field').string()}" that are no ` +
      (readsTimes ? 'ISO dates; map the field as a date with their format' : 'plain numbers or dates; store numbers');
  }

  readonly #columnsIn = ({ segments }: View): NumberColumn[] => {
    const columns = segments.map((segment) => numbersOf(segment, this.field, this.#reading));
    if (columns.some(({ hasText }) => hasText)) this.#warnOfText();
    return columns;
  };

  load(reader: ViewReader): readonly NumberColumn[] {
    return reader.cached(this, this.#columnsIn);
  }

  read(selection: Selection, read: BlockReader): void {
    const columns = this.load(selection.reader);
    const block = emptyBlock();
    selection.forEachSegment((segment, from, to, base) => {
      this.#fill(block, columns[segment], selection.ids, from, to, base, read);
    });
    block.flush(read);
  }

  #fill(
    block: NumberBlock,
    { values, types, starts }: NumberColumn,
    ids: Int32Array,
    from: number,
    to: number,
    base: number,
    read: BlockReader,
  ): void {
    const missing = this.#missing;
    const { values: blockValues, ids: blockIds } = block;
    let { length } = block;
    for (let i = from; i < to; i++) {
      const position = ids[i] - base;
      const end = starts ? starts[position + 1] : position + 1;
      for (let entry = starts ? starts[position] : position; entry < end; entry++) {
        const type = types[entry];
        blockValues[length] = values[entry];
        if (type !== NUMBER) {
          if (type === DATE) block.dates++;
          else if (type !== NO_VALUE || Number.isNaN(missing)) continue;
          else {
            blockValues[length] = missing;
            block.dates += +this.missingIsDate;
          }
        }
        blockIds[length++] = ids[i];
        if (length < BLOCK_SIZE) continue;
        block.length = length;
        block.flush(read);
        length = 0;
      }
    }
    block.length = length;
  }

  protected feedValue(raw: unknown, sink: Sink<number>, row: Row, sign: number): boolean {
    const value = readNumber(this.field, raw, this.#reading);
    if (value === undefined) return false;
    if (!Number.isNaN(value)) sink.take(value, spellsDate(this.field, raw), row, sign);
    else if (raw !== '') this.#warnOfText();
    return true;
  }

  protected feedMissing(sink: Sink<number>, row: Row, sign: number): void {
    if (!Number.isNaN(this.#missing)) sink.take(this.#missing, this.missingIsDate, row, sign);
  }

  #warnOfText(): void {
    if (this.#warning) warnOnce(this.#warning);
    this.#warning = undefined;
  }
}
