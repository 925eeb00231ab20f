import { describe, type ErrorCode, NeartimeError } from './errors.js';
import { MAX_CLAUSES } from './limits.js';
import { editDistance } from './algorithms/edit-distance.js';
import { scalarOf } from './instances/scalar-of.js';
import { type Data, isRecord } from './values.js';

const MILLISECONDS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** How many known words an error lists when none of them is near. */
const MOST_LISTED = 12;

/** The known word that `word` is probably a slip for: one edit in three letters, apart from case and underscores. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const letters = (text: string): string => text.slice(0, 60).toLowerCase().replace(/[_-]/g, '');
  const typed = letters(word);
  let limit = Math.min(3, Math.max(1, Math.floor(typed.length / 3)));
  let best: string | undefined;
  for (const name of known) {
    const distance = editDistance(typed, letters(name), 3);
    if (distance <= limit) [best, limit] = [name, distance - 1];
  }
  return best;
}

/** A part of a request or of an options object, which knows its path and reads itself strictly. */
export class Input {
  constructor(
    readonly value: unknown,
    readonly index?: string,
    readonly code: ErrorCode = 'invalid_request',
    readonly path = '',
  ) {}

  /** `null` counts as left out, as it does for most parameters on the server. */
  get given(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  fail(message: string, code = this.code): never {
    throw new NeartimeError(code, message, { index: this.index, path: this.path || undefined });
  }

  expected(what: string): never {
    return this.fail(`expected ${what}, got ${describe(this.value)}`);
  }

  exceeds(limit: number, what: string): never {
    return this.fail(`more than ${limit} ${what}; use fewer`, 'limit_exceeded');
  }

  unknown(kind: string, word: string, known: readonly string[]): never {
    const near = nearest(word, known);
    const list = known.length && known.length <= MOST_LISTED ? `; expected one of ${known.join(', ')}` : '';
    return this.fail(`unknown ${kind} ${describe(word)}${near ? `; the nearest known one is "${near}"` : list}`);
  }

  /** The part under a key. An instance that stands for a date or a scalar, here or in `items`, is read as that. */
  at(key: string): Input {
    const value = isRecord(this.value) && Object.hasOwn(this.value, key) ? this.value[key] : undefined;
    return new Input(scalarOf(value), this.index, this.code, this.path ? `${this.path}.${key}` : key);
  }

  /** Another value in this one's place, such as a piece of a string. */
  with(value: unknown): Input {
    return new Input(value, this.index, this.code, this.path);
  }

  /** The keys that are set. With `known`, any other is an error. An argument may be `null`, but a clause may not. */
  keys(known?: readonly string[], kind = 'parameter'): string[] {
    if (this.path ? this.value === undefined : !this.given) return [];
    if (!isRecord(this.value) || Symbol.toStringTag in this.value) this.expected('an object');
    const data = this.value as Data;
    const keys = Object.keys(data).filter((key) => data[key] !== undefined);
    if (known) for (const key of keys) if (!known.includes(key)) this.at(key).unknown(kind, key, known);
    return keys;
  }

  /** The one key of an object such as `{ term: … }`. */
  onlyKey(kind: string, known?: readonly string[]): string {
    const keys = this.keys(known, kind);
    if (keys.length !== 1) this.fail(`expected exactly one ${kind}, got ${keys.join(', ') || 'none'}`);
    return keys[0];
  }

  /** The items of an array; a lone value counts as one item. */
  items(): Input[] {
    if (!Array.isArray(this.value)) return this.given ? [this] : [];
    return Array.from(this.value, (item, i) => new Input(scalarOf(item), this.index, this.code, `${this.path}[${i}]`));
  }

  /** The same, with too many refused before any is read. */
  limitedItems(limit = MAX_CLAUSES): Input[] {
    return Array.isArray(this.value) && this.value.length > limit ? this.exceeds(limit, 'values') : this.items();
  }

  string(): string {
    return typeof this.value === 'string' && this.value ? this.value : this.expected('a non-empty string');
  }

  /** A number, or one spelled as a string, which the server accepts too. */
  number(fallback?: number, min = -Infinity): number {
    if (!this.given && fallback !== undefined) return fallback;
    const number = typeof this.value === 'string' && this.value.trim() ? +this.value : this.value;
    if (typeof number === 'number' && Number.isFinite(number) && number >= min) return number;
    return this.expected(min > -Infinity ? `a number from ${min} up` : 'a number');
  }

  integer(fallback?: number, min = 0): number {
    if (!this.given && fallback !== undefined) return fallback;
    const number = this.number(undefined, min);
    return Number.isSafeInteger(number) ? number : this.expected('a whole number');
  }

  /** A whole number, or `Infinity` for all. */
  size(fallback: number, min = 0): number {
    return this.value === Infinity ? Infinity : this.integer(fallback, min);
  }

  boolean(fallback = false): boolean {
    return this.given ? this.choice(['true', 'false']) === 'true' : fallback;
  }

  choice<C extends string>(choices: readonly C[], fallback?: C): C {
    if (!this.given && fallback !== undefined) return fallback;
    const word = (typeof this.value === 'string' || typeof this.value === 'boolean') && `${this.value}`.toLowerCase();
    return choices.find((choice) => choice === word) ?? this.expected(choices.join(' or '));
  }

  callback<F>(): F | undefined {
    if (!this.given) return undefined;
    return typeof this.value === 'function' ? (this.value as F) : this.expected('a function');
  }

  /** Milliseconds, from a number or from a string such as `'200ms'`. A capital M would read as months. */
  duration(min = 0, alternatives = ''): number {
    let ms = this.value;
    if (typeof ms === 'string') {
      const parts = /^(\d+(?:\.\d+)?)\s*([mM][sS]|[smhdSHD])$/.exec(ms.trim());
      ms = parts && +parts[1] * MILLISECONDS[parts[2].toLowerCase() as keyof typeof MILLISECONDS];
    }
    if (typeof ms === 'number' && Number.isFinite(ms) && ms >= min) return ms;
    return this.expected(`milliseconds (${min} or more) or a duration such as "200ms", "1s" or "5m"${alternatives}`);
  }
}

/** Stands for options that were left out. */
export const NO_OPTIONS = new Input(undefined);
