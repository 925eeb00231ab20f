import { immerable } from 'immer';
import { describe, type ErrorCode, NeartimeError } from '../../errors.js';
import { fieldsOf } from '../../instances/fields-of.js';
import { scalarOf } from '../../instances/scalar-of.js';
import { MAX_DOCUMENT_CHARACTERS, MAX_DOCUMENT_DEPTH, MAX_DOCUMENT_VALUES } from '../../limits.js';
import { type Data, isDate, isPlain, isRecord, setKey, tagOf } from '../../values.js';
import { blankRecord } from './blank-record.js';
import { FrozenDate } from './frozen-date.js';

/** The state of copying one document: its size so far, and the stored version that it replaces. */
interface Copying {
  values: number;
  characters: number;
  readonly stored: Data | undefined;
  /** Every part of the stored version, so that one which a recipe moved keeps its identity too. */
  storedParts: Parts | undefined;
}

type Parts = Map<unknown, { readonly depth: number; readonly values: number }>;

/** Why a value cannot be stored. Its path is added as the stack unwinds, so a valid document pays nothing for paths. */
class Refusal {
  readonly steps: [parent: object, key: string | number][] = [];
  constructor(
    readonly message: string,
    readonly code: ErrorCode = 'invalid_document',
  ) {}
}

function tooBig(limit: number, what: string): Refusal {
  return new Refusal(`more than ${limit} ${what} in one document; split it`, 'limit_exceeded');
}

function unstorable(value: unknown): Refusal {
  return new Refusal(`${describe(value)} cannot be stored; use JSON values and Dates`);
}

/** The data of a class instance that stands for no scalar. */
function instanceData(instance: Data): Data {
  if (tagOf(instance) !== 'Object') throw unstorable(instance);
  const data = fieldsOf(instance);
  if (data) return data;
  throw new Refusal(`the fields of ${instance.constructor.name} are private; give it getters or a toJSON method`);
}

/** immer's mark on a class is no data, so it is left out in silence. */
function refuseSymbolKeys(source: Data): void {
  const symbols = Object.getOwnPropertySymbols({ ...source });
  if (symbols.some((symbol) => symbol !== immerable)) throw new Refusal('a symbol cannot be a key');
}

/** Notes the depth and size of `value` and of all below it, and returns that size. */
function measureParts(value: unknown, depth: number, parts: Parts): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (!parts.has(value)) {
    let values = 0;
    for (const child of Object.values(value)) values += 1 + measureParts(child, depth + 1, parts);
    parts.set(value, { depth, values });
  }
  return parts.get(value)!.values;
}

function countValues(copying: Copying, values: number): void {
  if ((copying.values += values) > MAX_DOCUMENT_VALUES) throw tooBig(MAX_DOCUMENT_VALUES, 'values');
}

/** Whether the value is a valid primitive, which needs no copy. Counts a string's characters. */
function isSimple(copying: Copying, value: unknown): boolean {
  if (typeof value === 'string') return (copying.characters += value.length) <= MAX_DOCUMENT_CHARACTERS;
  return typeof value === 'number' ? value - value === 0 : typeof value === 'boolean' || value == null;
}

function hasSameEntries(copy: Data, size: number, old: Data): boolean {
  const keys = Object.keys(old);
  return keys.length === size && keys.every((key) => copy[key] === old[key] && Object.hasOwn(copy, key));
}

// In all the copies, `old` is the same part of the stored version, and is returned if it is equal.

function copyRecord(copying: Copying, source: Data, old: Data | undefined, depth: number): Data {
  if (Object.getOwnPropertySymbols(source).length) refuseSymbolKeys(source);
  // Counted in a loop, because `Object.keys` would allocate an array for every document.
  let size = 0;
  for (const key in source) if (Object.prototype.hasOwnProperty.call(source, key)) size++;
  countValues(copying, size);
  const copy = blankRecord(size);
  let same = old !== undefined;
  for (const key in source) {
    if (!Object.prototype.hasOwnProperty.call(source, key)) continue;
    let value = source[key];
    if (!isSimple(copying, value)) {
      value = copyPart(copying, value, old && Object.hasOwn(old, key) ? old[key] : undefined, depth, source, key);
    }
    if (key === '__proto__') setKey(copy, key, value);
    else copy[key] = value;
    // Comparing strings reads them from far apart in memory, so that waits until all else has proved equal.
    same &&= typeof value === 'string' || Object.is(value, old![key]);
  }
  return same && hasSameEntries(copy, size, old!) ? old! : Object.freeze(copy);
}

function copyArray(copying: Copying, source: unknown[], old: unknown[] | undefined, depth: number): readonly unknown[] {
  countValues(copying, source.length);
  const copy = new Array<unknown>(source.length);
  let same = old?.length === source.length;
  for (let i = 0; i < source.length; i++) {
    const value = source[i];
    copy[i] = isSimple(copying, value) ? value : copyPart(copying, value, old?.[i], depth, source, i);
    same &&= Object.is(copy[i], old![i]);
  }
  return same ? old! : Object.freeze(copy);
}

function copyObject(copying: Copying, value: unknown, old: unknown, depth: number): unknown {
  if (typeof value === 'string') throw tooBig(MAX_DOCUMENT_CHARACTERS, 'characters');
  if (typeof value !== 'object') throw unstorable(value);
  if (value === old) return old;
  if (copying.stored && Object.isFrozen(value)) {
    measureParts(copying.stored, 1, (copying.storedParts ??= new Map()));
    const moved = copying.storedParts.get(value);
    if (moved && moved.depth >= depth) {
      countValues(copying, moved.values);
      return value;
    }
  }
  if (depth > MAX_DOCUMENT_DEPTH) throw tooBig(MAX_DOCUMENT_DEPTH, 'levels of nesting');
  if (Array.isArray(value)) return copyArray(copying, value, Array.isArray(old) ? old : undefined, depth);
  if (isPlain(value!)) return copyRecord(copying, value as Data, isRecord(old) ? old : undefined, depth);
  return isDate(value) ? copyDate(value, old) : copyInstance(copying, value as Data, old, depth);
}

function copyInstance(copying: Copying, instance: Data, old: unknown, depth: number): unknown {
  // A Vue ref stands for its value, and its own fields are Vue's bookkeeping.
  const value = instance.__v_isRef ? instance.value : scalarOf(instance);
  if (value !== instance) return isSimple(copying, value) ? value : copyObject(copying, value, old, depth);
  const data = instanceData(instance);
  if (Array.isArray(data) || isDate(data)) return copyObject(copying, data, old, depth);
  return copyRecord(copying, data, isRecord(old) ? old : undefined, depth);
}

function copyDate(date: Date, old: unknown): Date {
  const time = date.getTime();
  if (Number.isNaN(time)) throw new Refusal('an invalid Date cannot be stored; use a valid one, or null');
  return isDate(old) && old.getTime() === time ? old : Object.freeze(new FrozenDate(time));
}

function copyPart(
  copying: Copying,
  value: unknown,
  old: unknown,
  depth: number,
  ...step: Refusal['steps'][0]
): unknown {
  try {
    return copyObject(copying, value, old, depth + 1);
  } catch (error) {
    if (error instanceof Refusal) error.steps.unshift(step);
    throw error;
  }
}

function errorOf({ message, code, steps }: Refusal, index: string, id: string | undefined): NeartimeError {
  // A cycle shows as too much depth: the path then passes one object twice.
  const repeat = steps.findIndex(([parent], i) => steps.findIndex(([other]) => other === parent) < i);
  const keys = steps.map(([, key]) => (typeof key === 'number' ? `[${key}]` : `.${key}`));
  const details = { index, id, path: (repeat < 0 ? keys : keys.slice(0, repeat)).join('').slice(1) || undefined };
  if (repeat < 0) return new NeartimeError(code, message, details);
  return new NeartimeError('invalid_document', 'a cyclic reference cannot be stored; store an id instead', details);
}

export function requireRecord(doc: unknown, index: string, id?: string): asserts doc is Data {
  if (isRecord(doc)) return;
  throw new NeartimeError('invalid_document', `expected a document (an object), got ${describe(doc)}`, { index, id });
}

/** A deeply frozen copy of `doc` that shares all it can with `stored`, and is `stored` if the two are equal. */
export function copyAndFreeze(doc: unknown, stored: Data | undefined, index: string, id?: string): Data {
  requireRecord(doc, index, id);
  if (doc === stored) return doc;
  try {
    const data = isPlain(doc) ? doc : instanceData(doc);
    if (data !== doc) requireRecord(data, index, id);
    return copyRecord({ values: 0, characters: 0, stored, storedParts: undefined }, data, stored, 1);
  } catch (error) {
    throw error instanceof Refusal ? errorOf(error, index, id) : error;
  }
}
