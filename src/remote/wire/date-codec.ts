import { isoTime } from '../../search/mapping/field.js';
import { type Data, isRecord, setKey } from '../../values.js';
import { copyAndFreeze } from '../../store/writes/copy-and-freeze.js';

/** A value that is no date stays as it is. */
function toDate(value: unknown): unknown {
  const time = typeof value === 'string' ? isoTime(value) : value;
  const date = typeof time === 'number' && new Date(time);
  return date && !Number.isNaN(+date) ? date : value;
}

/** A copy of `value` in which what lies at `path` is read as dates. */
function withDatesAt(value: unknown, path: readonly string[]): unknown {
  if (Array.isArray(value)) return value.map((item) => withDatesAt(item, path));
  if (!path.length) return toDate(value);
  if (!isRecord(value) || !Object.hasOwn(value, path[0])) return value;
  const copy = { ...value };
  setKey(copy, path[0], withDatesAt(value[path[0]], path.slice(1)));
  return copy;
}

/** Applies the `dates` option, alike to the server's documents and to writes that the server has yet to see. */
export class DateCodec {
  readonly #index: string;
  readonly #dates: readonly (readonly string[])[];

  constructor(index: string, dates: readonly string[]) {
    this.#index = index;
    this.#dates = dates.map((path) => path.split('.'));
  }

  /** A frozen document from a `_source`, sharing all it can with `previous`. */
  fromServer(source: unknown, previous: Data | undefined, id: string): Data {
    return copyAndFreeze(this.#dates.reduce(withDatesAt, source), previous, this.#index, id);
  }

  /** A frozen copy of a caller's document, as it will read back. */
  fromCaller(doc: unknown, previous: Data | undefined, id: string): Data {
    const checked = copyAndFreeze(doc, previous, this.#index, id);
    return checked === previous ? checked : this.fromServer(JSON.parse(JSON.stringify(checked)), previous, id);
  }
}
