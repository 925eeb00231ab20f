import { NeartimeError } from '../../errors.js';

interface Details {
  readonly index?: string;
  readonly id?: string;
  readonly cause?: unknown;
  readonly status?: number;
  readonly type?: string;
  readonly outcome?: 'unknown';
}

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
  }
}

/** A failed request or bulk item, with what is needed to go on from it. */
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
