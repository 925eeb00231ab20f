/** A value as it is indexed: dates are epoch milliseconds. */
export type Term = string | number | boolean;

/** What a field holds in one document. Most hold one value, which then needs no array. */
export type Values<V = Term> = V | readonly V[] | undefined;

export type Data = Readonly<Record<string, unknown>>;

export function listOf<V>(values: Values<V>): readonly V[] {
  if (Array.isArray(values)) return values as readonly V[];
  return values === undefined ? [] : [values as V];
}

export function someValue(values: Values, accepts: (term: Term) => boolean): boolean {
  return typeof values === 'object' ? values.some(accepts) : values !== undefined && accepts(values);
}

/** The built-in kind of a value, such as `Object`, `Date` or `Map`. It is the same in every realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

// Fake timers replace the global with a subclass, of which a stored date is no instance.
const NativeDate = Date;

/** Also true of a date from another realm, such as a frame, a `vm` context or Jest's sandbox. */
export function isDate(value: unknown): value is Date {
  if (typeof value !== 'object' || value === null) return false;
  // Documents come in many shapes, on which a look-up of `getTime` is slow.
  if (Object.getPrototypeOf(value) === Object.prototype) return false;
  return value instanceof NativeDate || ((value as Date).getTime !== undefined && tagOf(value) === 'Date');
}

/** Whether an object is of no class: a literal from any realm, or one without a prototype. */
export function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isRecord(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !isDate(value);
}

/** Moves surrogates above the rest of the basic plane, so that code units order as code points do. */
export function codeUnitRank(unit: number): number {
  if (unit < 0xd800) return unit;
  return unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

/** Numbers come before strings, and strings go in code point order as on the server. */
export function compareTerms(a: Term, b: Term): number {
  if (a === b) return 0;
  if (typeof a !== 'string') return typeof b === 'string' ? -1 : +a - +b;
  if (typeof b !== 'string') return 1;
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const left = a.charCodeAt(i);
    const right = b.charCodeAt(i);
    if (left !== right) return codeUnitRank(left) - codeUnitRank(right);
  }
  return a.length - b.length;
}

/** Deep equality of plain data and dates. */
export function sameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || a === null) return false;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => sameData(item, b[i]));
  if (isDate(a)) return isDate(b) && +a === +b;
  if (!isRecord(b)) return false;
  const keys = Object.keys(a);
  const isSame = (key: string): boolean => sameData((a as Data)[key], b[key]) && Object.hasOwn(b, key);
  return keys.every(isSame) && keys.length === Object.keys(b).length;
}

/** Assigns a key that a user chose: `__proto__` is an ordinary word. */
export function setKey(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}
