import { tagOf } from './values.js';

/** The stable `code` of a {@link NeartimeError}. */
export type ErrorCode =
  | 'version_conflict'
  | 'document_missing'
  | 'unique_violation'
  | 'invalid_document'
  | 'invalid_request'
  | 'invalid_setting'
  | 'limit_exceeded'
  | 'aborted'
  | 'expired'
  | 'closed'
  | 'storage'
  | 'remote';

/** What an error is about. */
export interface ErrorDetails {
  /** The name of the index. */
  readonly index?: string;
  /** The id of the document. */
  readonly id?: string;
  /** The place in the document, request or options. */
  readonly path?: string;
  /** The error or reason that led to this one. */
  readonly cause?: unknown;
}

const BRAND = Symbol.for('neartime.NeartimeError');

/** Every error that neartime raises. Branch on `code`; the wording of `message` may change. */
export class NeartimeError extends Error {
  /** Always `'NeartimeError'`. */
  override readonly name: string = 'NeartimeError';
  /** What kind of fault it is. */
  readonly code: ErrorCode;
  /** The name of the index concerned. */
  readonly index: string | undefined;
  /** The id of the document concerned. */
  readonly id: string | undefined;
  /** Where the fault is in the document, request or options, such as `query.bool.filter[0]`. */
  readonly path: string | undefined;

  constructor(code: ErrorCode, message: string, { index, id, path, cause }: ErrorDetails = {}) {
    const place = [index && `index "${index}"`, id && `id "${id}"`, path].filter(Boolean).join(', ');
    super(place ? `${place}: ${message}` : message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.index = index;
    this.id = id;
    this.path = path;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /**
   * Makes `instanceof` hold across the ES module and CommonJS builds, which each have this class.
   * @internal
   */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this === NeartimeError) return BRAND in Object(value);
    return Function.prototype[Symbol.hasInstance].call(this, value);
  }
}

/** Like `instanceof Error`, but also true of an error from another realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || /^(Error|DOMException)$/.test(tagOf(value));
}

/** Whether the engine ran out of stack, as it does on very deep or cyclic data. Firefox has its own name for that. */
export function isStackOverflow(error: unknown): boolean {
  return isError(error) && /^(Range|Internal)Error$/.test(error.name);
}

/** A short rendering of any value, for a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'function' || typeof value === 'bigint' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object' || value === null) return String(value);
  const kind = tagOf(value);
  return `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}
