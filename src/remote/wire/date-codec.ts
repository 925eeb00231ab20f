import { isoTime } from '../../search/mapping/field.js';
import { type Data, isDate, isRecord, setKey } from '../../values.js';
import { copyAndFreeze } from '../../store/writes/copy-and-freeze.js';

/**
 * How the server spells the dates of one document, by field and time. A `Date` would go back as an ISO string, which
 * a mapping's format may refuse and which has no nanoseconds.
 */
export type Spellings = ReadonlyMap<string, readonly unknown[]>;

function toDate(value: unknown): Date | undefined {
  const time = typeof value === 'string' ? isoTime(value) : value;
  const date = typeof time === 'number' && new Date(time);
  return date && !Number.isNaN(+date) ? date : undefined;
}

/** A copy of `value` in which what lies at `path` is converted. */
function convertAt(value: unknown, path: readonly string[], convert: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => convertAt(item, path, convert));
  if (!path.length) return convert(value);
  if (!isRecord(value) || !Object.hasOwn(value, path[0])) return value;
  const copy = { ...value };
  setKey(copy, path[0], convertAt(value[path[0]], path.slice(1), convert));
  return copy;
}

/** Gives documents one form, whether they come from the server or from a write that it has yet to see. */
export class DateCodec {
  readonly #index: string;
  readonly #dates: readonly (readonly string[])[];

  constructor(index: string, dates: readonly string[]) {
    this.#index = index;
    this.#dates = dates.map((path) => path.split('.'));
  }

  /** A frozen document from a `_source`, sharing all it can with `previous`. */
  fromServer(source: unknown, previous: Data | undefined, id: string): { doc: Data; spellings?: Spellings } {
    let spellings: Map<string, unknown[]> | undefined;
    const revived = this.#convertDates(source, (value, field) => {
      const date = toDate(value);
      if (!date || value === date.toISOString()) return date ?? value;
      const key = `${field}:${+date}`;
      if (!(spellings ??= new Map()).get(key)?.push(value)) spellings.set(key, [value]);
      return date;
    });
    return { doc: copyAndFreeze(revived, previous, this.#index, id), spellings };
  }

  /** A frozen copy of a caller's document, as it will read back. */
  fromCaller(doc: unknown, previous: Data | undefined, id: string): Data {
    const checked = copyAndFreeze(doc, previous, this.#index, id);
    return checked === previous ? checked : this.fromServer(JSON.parse(JSON.stringify(checked)), previous, id).doc;
  }

  /** The document as it is sent, with each date that the server already holds spelled as it is there. */
  toServer(doc: Data, spellings: Spellings | undefined): unknown {
    if (!spellings) return doc;
    const used = new Map<string, number>();
    return this.#convertDates(doc, (value, field) => {
      if (!isDate(value)) return value;
      const key = `${field}:${+value}`;
      const count = used.get(key) ?? 0;
      used.set(key, count + 1);
      return spellings.get(key)?.[count] ?? value;
    });
  }

  #convertDates(doc: unknown, convert: (leaf: unknown, field: number) => unknown): unknown {
    return this.#dates.reduce((value, path, field) => convertAt(value, path, (leaf) => convert(leaf, field)), doc);
  }
}
