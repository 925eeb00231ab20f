import { MAX_DOCUMENT_DEPTH } from '../../limits.js';
import type { Input } from '../../input.js';
import { type Data, isDate, isRecord } from '../../values.js';

/** Reads what a document holds at one path: nothing, one value, or a flat array. It never gives `null`. */
export type PathReader = (doc: Data) => unknown;

export function checkPath(path: string, at: Input): string {
  return path.split('.').length > MAX_DOCUMENT_DEPTH ? at.exceeds(MAX_DOCUMENT_DEPTH, 'steps in a field path') : path;
}

export interface PathOptions {
  /** A plain value one step short of the end counts too, which is how `title.keyword` reads `title`. */
  readonly orParent?: boolean;
  /** Stands in for `null`. */
  readonly nullValue?: unknown;
  /** An array at the end of the path is one value, as `[lon, lat]` is. The reader then always gives an array. */
  readonly wholeArrays?: boolean;
  /** Keys that go on past the end of the path count too, as `'owner.city'` does for `owner`. */
  readonly orLonger?: boolean;
}

/** Follows a dotted path as the server does: through arrays, and through keys that themselves hold dots. */
export function pathReader(path: string, options: PathOptions = {}): PathReader {
  const { orParent, nullValue, wholeArrays, orLonger } = options;
  const parts = path.split('.');
  const inherited = parts.some((part) => part in Object.prototype);
  // Filled as documents need it: all of it grows with the cube of the path's length.
  const keysFrom: string[][] = [];

  const keysAt = (from: number): string[] =>
    (keysFrom[from] = parts.slice(from).map((_, i) => parts.slice(from, from + i + 1).join('.')));

  function collect(value: unknown, from: number, found: unknown[]): void {
    if (value === null && from === parts.length) value = nullValue;
    if (value === undefined || value === null) return;
    if (from === parts.length && (wholeArrays || !Array.isArray(value))) found.push(value);
    else if (Array.isArray(value)) for (let i = 0; i < value.length; i++) collect(value[i], from, found);
    else if (isRecord(value)) {
      const keys = keysFrom[from] ?? keysAt(from);
      for (let i = 0; i < keys.length; i++) {
        const child = value[keys[i]];
        if (child !== undefined && (!inherited || Object.hasOwn(value, keys[i]))) collect(child, from + i + 1, found);
      }
      if (!orLonger) return;
      const start = `${keys.at(-1)}.`;
      for (const key of Object.keys(value)) if (key.startsWith(start)) collect(value[key], parts.length, found);
    } else if (orParent && from === parts.length - 1) found.push(value);
  }

  const walk: PathReader = (doc) => {
    const found: unknown[] = [];
    collect(doc, 0, found);
    return found.length > 1 || wholeArrays ? found : found[0];
  };
  if (parts.length > 1 || inherited || wholeArrays || orLonger) return walk;
  return (doc) => {
    const value = doc[path];
    return typeof value === 'object' && !isDate(value) ? walk(doc) : value;
  };
}
