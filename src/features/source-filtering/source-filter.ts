import type { Input } from '../../input.js';
import { projections } from '../../search/share-result.js';
import { type Data, isRecord, setKey } from '../../values.js';
import { pathPattern } from '../requested-fields.js';

/** A list of paths and patterns. Each also stands for all that lies below what it names. */
class PathSet {
  readonly isEmpty: boolean;
  readonly #patterns: readonly string[];
  readonly #tests: readonly ((path: string) => boolean)[];

  constructor(input: Input) {
    this.#patterns = input.limitedItems().map((item) => item.string());
    this.#tests = this.#patterns.flatMap((pattern) => [pathPattern(pattern), pathPattern(`${pattern}.*`)]);
    this.isEmpty = !this.#patterns.length;
  }

  has(path: string): boolean {
    return this.#tests.some((test) => test(path));
  }

  /** Whether it may hold a path that starts with `prefix`. */
  mayContinue(prefix: string): boolean {
    return this.#patterns.some((pattern) => {
      const star = pattern.indexOf('*');
      return pattern.startsWith(prefix) || (star >= 0 && prefix.startsWith(pattern.slice(0, star)));
    });
  }
}

/** `include` and `exclude` are older spellings, which builders still emit. */
const KEYS = ['includes', 'excludes', 'include', 'exclude'];

/** Reads a `_source`, and returns the function that gives a document's frozen projection. */
export function sourceFilter(input: Input): (doc: Data) => Data {
  const inFull = isRecord(input.value);
  if (inFull) input.keys(KEYS);
  const listed = (key: string): Input => input.at(input.at(key).given ? key : `${key}s`);
  const includes = new PathSet(inFull || typeof input.value === 'boolean' ? listed('include') : input);
  const excludes = new PathSet(listed('exclude'));
  const none = input.value === false;
  if (!none && includes.isEmpty && excludes.isEmpty) return (doc) => doc;

  function filterObject(object: Data, prefix: string, allIncluded: boolean): Data {
    const kept = {};
    for (const key of Object.keys(object)) {
      const path = prefix + key;
      const included = allIncluded || includes.has(path);
      const below = `${path}.`;
      if (!(included || includes.mayContinue(below)) || excludes.has(path)) continue;
      const whole = included && !excludes.mayContinue(below);
      const value = whole ? object[key] : filterValue(object[key], below, included, included || includes.has(below));
      if (value !== undefined) setKey(kept, key, value);
    }
    return Object.freeze(kept);
  }

  /** As on the server, an array or object of which nothing is left goes too, unless `keepsEmpty`. */
  function filterValue(value: unknown, prefix: string, included: boolean, keepsEmpty: boolean): unknown {
    if (Array.isArray(value)) {
      const items = value.map((item) => filterValue(item, prefix, included, false)).filter((v) => v !== undefined);
      return items.length || (included && keepsEmpty) ? Object.freeze(items) : undefined;
    }
    if (!isRecord(value)) return included ? value : undefined;
    const kept = filterObject(value, prefix, included);
    return keepsEmpty || Object.keys(kept).length ? kept : undefined;
  }

  return (doc) => {
    const projection = filterObject(none ? {} : doc, '', includes.isEmpty);
    projections.set(projection, true);
    return projection;
  };
}
