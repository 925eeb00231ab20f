import type { Clock } from '../../store/ticks/clock.js';

/** 0 is what Angular and XMLHttpRequest give when there was no answer at all. */
const PASSING_STATUSES = [0, 408, 429, 502, 503, 504];
const NETWORK_NAME = /^(Network|Timeout|Abort)Error$/;
const NETWORK_CODE = /^(ECONN|ETIMEDOUT|EPIPE|ENOTFOUND|EAI_AGAIN|ENET|EHOST|ERR_NETWORK|UND_ERR_(SOCKET|\w+_TIMEOUT))/;
/** `fetch` fails with a `TypeError` whose wording differs by host. So does a mistake in code, in these words. */
const MISTAKE =
  /\b(is ?not|not a|can ?not|can't|undefined|null|invalid|illegal|circular|cyclic|serialize|parse|construct)\b/i;

interface Thrown {
  readonly name?: string;
  readonly message?: string;
  readonly code?: unknown;
  readonly status?: unknown;
  readonly statusCode?: unknown;
  readonly response?: Thrown;
  readonly networkError?: unknown;
  readonly cause?: unknown;
}

/** The HTTP status of an error, from where the common clients put it. */
export function statusOf(error: unknown): number | undefined {
  const { status, statusCode, response } = Object(error) as Thrown;
  return [status, statusCode, response?.status].find((each) => typeof each === 'number');
}

/** Whether an error, or one that it wraps, says that the same request may succeed later. */
export function isPassing(error: unknown, depth = 0): boolean {
  if (!error || depth > 4) return false;
  const status = statusOf(error);
  if (status !== undefined) return PASSING_STATUSES.includes(status);
  const { name = '', message = '', code, networkError, cause } = error as Thrown;
  if (NETWORK_NAME.test(name) || NETWORK_CODE.test(String(code))) return true;
  return (name === 'TypeError' && !MISTAKE.test(message)) || isPassing(networkError ?? cause, depth + 1);
}

/** The pauses before retries, which end early when there is reason to think that the server is back. */
export class RetryPauses {
  readonly #enders = new Set<() => void>();
  readonly #clock: Clock;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Resolves after `delay`, at `endAll`, or when `signal` aborts. It keeps Node running. */
  wait(delay: number, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      if (signal.aborted) return resolve();
      const end = (): void => {
        timer.cancel();
        this.#enders.delete(end);
        signal.removeEventListener('abort', end);
        resolve();
      };
      const timer = this.#clock.after(delay, end);
      timer.keepAlive(true);
      this.#enders.add(end);
      signal.addEventListener('abort', end);
    });
  }

  endAll(): void {
    this.#enders.forEach((end) => end());
  }
}
