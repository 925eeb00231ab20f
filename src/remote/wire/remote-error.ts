import { NeartimeError } from '../../errors.js';

interface Details {
  /** The name of the index. */
  readonly index?: string;
  /** The id of the document. */
  readonly id?: string;
  /** The error that led to this one. */
  readonly cause?: unknown;
  /** The HTTP status, if an answer came. */
  readonly status?: number;
  /** The server's name for the fault. */
  readonly type?: string;
  /** `'unknown'` if a write may have been applied all the same. */
  readonly outcome?: 'unknown';
}

const BRAND = Symbol.for('neartime.RemoteError');

/** The server refused a request or could not be reached. Its `code` is `remote`, or `version_conflict` for a 409. */
export class RemoteError extends NeartimeError {
  /** The HTTP status of the request or bulk item; `undefined` if no answer came. */
  readonly status: number | undefined;
  /** The server's name for the fault, such as `index_not_found_exception`. */
  readonly type: string | undefined;
  /** `'unknown'` if a write may have been applied all the same. Read the document before you repeat it. */
  readonly outcome: 'unknown' | undefined;

  constructor(message: string, details: Details = {}) {
    super(details.status === 409 && !details.outcome ? 'version_conflict' : 'remote', message, details);
    this.status = details.status;
    this.type = details.type;
    this.outcome = details.outcome;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /**
   * Makes `instanceof` hold across the ES module and CommonJS builds, which each have this class.
   * @internal
   */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this === RemoteError) return BRAND in Object(value);
    return Function.prototype[Symbol.hasInstance].call(this, value);
  }
}

/** A failed request or bulk item, with what is needed to decide whether to retry it. */
export class Fault extends RemoteError {
  readonly #reason: string;
  readonly #retryAfter: number;

  constructor(reason: string, details: Details, retryAfter = 0) {
    super(reason, details);
    this.#reason = reason;
    this.#retryAfter = retryAfter;
  }

  /** The message without the index and id. */
  get reason(): string {
    return this.#reason;
  }

  /** The pause that the server asked for, in milliseconds. */
  get retryAfter(): number {
    return this.#retryAfter;
  }

  /** Whether the server may have done what was asked. A proxy can answer 503 after passing a request on. */
  get mayHaveApplied(): boolean {
    return this.status === undefined || this.status < 400 || this.status >= 500;
  }
}

export function isRetryable(error: unknown): error is Fault {
  return error instanceof Fault && [undefined, 429, 502, 503, 504].includes(error.status);
}

/** Whether the server or a proxy does not allow or offer a request, as opposed to failing at it for now. */
export function isRefusal(error: unknown): error is Fault {
  return error instanceof Fault && [400, 403, 404, 405, 501].includes(error.status!);
}
