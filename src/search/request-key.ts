import { MAX_CLAUSES, MAX_REQUEST_DEPTH } from '../limits.js';
import { Input } from '../input.js';
import { scalarOf } from '../instances/scalar-of.js';
import { compareTerms, isDate, isRecord } from '../values.js';

// Both are beyond any request that compiles. They end a cycle, and a part that is shared over and over.
const DEEPEST = 200;
const MOST_VALUES = 100 * MAX_CLAUSES;
const ORDERED = ['sort', 'aggs', 'aggregations', 'highlight'];

/** Of two bounds on one side of a range the later counts, so those keep their order. */
const sideOf = (key: string): string =>
  key === 'gte' || key === 'from' ? 'gt' : key === 'lte' || key === 'to' ? 'lt' : key;

/** A copy that the caller cannot change. With `sorted`, keys are put in one order wherever theirs means nothing. */
export function copyRequest(value: unknown, sorted = false, depth = 0, copied = { values: 0 }): unknown {
  value = scalarOf(value);
  if (typeof value !== 'object' || value === null) return value;
  if (isDate(value)) return new Date(+value);
  const keys = isRecord(value) ? Object.keys(value).filter((key) => value[key] !== undefined) : (value as string[]);
  if (depth > DEEPEST) new Input(value).exceeds(MAX_REQUEST_DEPTH, 'levels of nesting');
  if ((copied.values += keys.length) > MOST_VALUES) new Input(value).exceeds(MOST_VALUES, 'values in one request');
  const copy = (part: unknown, sorts: boolean): unknown => copyRequest(part, sorts, depth + 1, copied);
  if (!isRecord(value)) return keys.map((item) => copy(item, sorted));
  if (sorted) keys.sort((a, b) => compareTerms(sideOf(a), sideOf(b)));
  return Object.fromEntries(keys.map((key) => [key, copy(value[key], sorted && !ORDERED.includes(key))]));
}

/** A string that is the same for requests that say the same. It checks nothing but their size. */
export function requestKey(request: unknown): string {
  return JSON.stringify(
    copyRequest(request ?? {}, true),
    function (this: Record<string, unknown>, key, value: unknown) {
      const original = this[key];
      if (isDate(original)) return `d${+original}`;
      return typeof value === 'object' ? value : `${(typeof value).slice(0, 2)}${String(value)}`;
    },
  );
}
