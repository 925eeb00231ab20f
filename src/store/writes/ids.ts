import { describe, type ErrorCode, NeartimeError } from '../../errors.js';
import { MAX_ID_LENGTH } from '../../limits.js';
import type { Input } from '../../input.js';
import { checkPath, pathReader } from '../../search/mapping/path.js';
import { fieldsOf } from '../../instances/fields-of.js';
import { scalarOf } from '../../instances/scalar-of.js';
import { randomUint32 } from '../../random.js';
import { type Data, isPlain } from '../../values.js';

/** The id as a string. `path` says where it came from. */
export function toId(given: unknown, index: string, code: ErrorCode = 'invalid_request', path = 'id'): string {
  const value = typeof given === 'object' ? scalarOf(given) : given;
  if (typeof value === 'string' && value) {
    if (value.length <= MAX_ID_LENGTH) return value;
    throw new NeartimeError('limit_exceeded', `more than ${MAX_ID_LENGTH} characters in an id; use a hash`, {
      index,
      path,
    });
  }
  if (Number.isFinite(value)) return String(value);
  throw new NeartimeError(code, `expected an id (a non-empty string or a number), got ${describe(value)}`, {
    index,
    path,
  });
}

let prefix: string | undefined;
let generated = 0;

/** Unique across tabs and runs by its random part, and within one by its counter. */
export function generateId(): string {
  prefix ??= Array.from({ length: 3 }, () => randomUint32().toString(36).padStart(7, '0')).join('');
  return prefix + (generated++).toString(36);
}

/** How an index finds the id in a document. */
export class IdRule {
  /** What the document gives as its id, unchecked. */
  readonly read: (doc: Data) => unknown;
  readonly path: string;
  readonly #required: boolean;

  constructor(option: Input) {
    const isFunction = typeof option.value === 'function';
    this.#required = option.given;
    this.path = option.given && !isFunction ? checkPath(option.string(), option) : 'id';
    const follow = pathReader(this.path);
    const byPath = (doc: Data): unknown => doc[this.path] ?? (this.path.includes('.') ? follow(doc) : undefined);
    this.read = isFunction ? (option.value as (doc: Data) => unknown) : byPath;
  }

  idOf(doc: Data, index: string): string {
    let value = this.read(doc);
    // An instance may give its id through `toJSON` alone.
    if (value === undefined && !isPlain(doc)) value = this.read(fieldsOf(doc) ?? doc);
    return value === undefined && !this.#required ? generateId() : toId(value, index, 'invalid_document', this.path);
  }
}
