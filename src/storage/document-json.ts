import { MAX_DOCUMENT_DEPTH } from '../limits.js';
import { isDate } from '../values.js';
import { FrozenDate } from '../store/writes/frozen-date.js';
import { damage } from './storage-fault.js';

// A value that JSON lacks is written as a string that begins with a tilde.
const TILDE = 0x7e;
const UNDEFINED = '~u';
const MINUS_ZERO = '~z';
const DATE = '~d';

/** About the bytes of a short value and its punctuation. */
const VALUE_SIZE = 12;

type Container = Record<string | number, unknown>;

/** Translates documents to JSON values and back, and estimates their stored size on the way. */
export class DocumentJson {
  /** Grows by about the bytes of each value. `pack` and `unpack` count alike, so writers and readers agree. */
  size = 0;

  /** The JSON value for a stored one. Only objects and arrays that contain a tagged value are copied. */
  pack(value: unknown): unknown {
    this.size += VALUE_SIZE;
    if (typeof value === 'string') {
      this.size += value.length;
      return value.charCodeAt(0) === TILDE ? `~${value}` : value;
    }
    if (typeof value !== 'object') return value === undefined ? UNDEFINED : Object.is(value, -0) ? MINUS_ZERO : value;
    if (value === null) return null;
    if (isDate(value)) return DATE + value.getTime();
    let copy: Container | unknown[] | undefined;
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) {
        const packed = this.pack(value[i]);
        if (packed !== value[i]) (copy ??= [...value])[i] = packed;
      }
      return copy ?? value;
    }
    for (const key in value) {
      if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
      const child = (value as Container)[key];
      const packed = this.pack(child);
      this.size += key.length;
      // The copy has every key as its own, so that assigning to `__proto__` sets no prototype.
      if (packed !== child) ((copy ??= { ...value }) as Container)[key] = packed;
    }
    return copy ?? value;
  }

  /** Turns freshly parsed JSON into a deeply frozen stored value, in place. */
  unpack(value: unknown, depth = 1): unknown {
    this.size += VALUE_SIZE;
    if (typeof value === 'string') {
      if (value.charCodeAt(0) === TILDE) return this.#untag(value);
      this.size += value.length;
    }
    if (typeof value !== 'object' || value === null) return value;
    if (depth > MAX_DOCUMENT_DEPTH) throw damage('a document is nested too deeply');
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) value[i] = this.unpack(value[i], depth + 1);
      return Object.freeze(value);
    }
    for (const key in value) {
      if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
      const child = (value as Container)[key];
      const unpacked = this.unpack(child, depth + 1);
      this.size += key.length;
      if (unpacked !== child) (value as Container)[key] = unpacked;
    }
    return Object.freeze(value);
  }

  #untag(text: string): unknown {
    if (text === UNDEFINED) return undefined;
    if (text === MINUS_ZERO) return -0;
    if (text.charCodeAt(1) === TILDE) {
      this.size += text.length - 1;
      return text.slice(1);
    }
    const date = new FrozenDate(/^~d-?\d+$/.test(text) ? +text.slice(DATE.length) : NaN);
    if (Number.isNaN(date.getTime())) throw damage('a value has an unknown tag');
    return Object.freeze(date);
  }
}
