import { NeartimeError } from '../../errors.js';
import type { Clock } from '../../store/ticks/clock.js';
import { isRecord } from '../../values.js';
import type { Config } from '../connect-options.js';
import { abort, abortable, throwIfAborted } from './abort-signals.js';
import { Fault, isRetryable } from './remote-error.js';
import { keepAliveTimer, retryAfterOf, retryDelay, sleep } from './retry-timers.js';
import { parseJson, requestJson } from './wide-numbers.js';

const LONGEST_REASON = 500;

/** The `type` of a fault that a redirect has caused. */
export const REDIRECTED = 'redirect';

export interface HttpRequest {
  readonly method?: 'GET' | 'POST' | 'DELETE';
  readonly path: string;
  /** A string is sent as it is, as lines of JSON. */
  readonly body?: object | string;
  readonly signal?: AbortSignal;
  readonly timeout?: number;
}

export interface Reply<B> {
  readonly body: B;
  readonly text: string;
  /** Where the reply came from, if `fetch` followed a redirect. */
  readonly redirectedTo: string | undefined;
}

interface ServerError {
  readonly type?: string;
  readonly reason?: string;
  readonly root_cause?: readonly ServerError[];
  readonly caused_by?: ServerError;
}

/** Whether a refusal is what the server says to a POST that has arrived as a GET without its body. */
function lacksBody({ status, reason }: Fault): boolean {
  return status === 405 || (status === 400 && /no documents to get|body.* is required|no handler/.test(reason));
}

/** Sends requests, and turns each way in which one can fail into a `Fault`. */
export class Transport {
  readonly index: string;
  /** The start of the path of every request about the index. */
  readonly indexPath: string;
  readonly #config: Config;
  readonly #clock: Clock;

  constructor(config: Config, clock: Clock) {
    this.index = config.name;
    this.indexPath = `/${encodeURIComponent(config.name)}`;
    this.#config = config;
    this.#clock = clock;
  }

  /**
   * Sends a request once, or twice if a token has expired. It rejects with a `Fault`, unless the signal aborted or the
   * `headers` function returned something invalid.
   */
  async send<B>(request: HttpRequest): Promise<Reply<B>> {
    try {
      return await this.#exchange<B>(request);
    } catch (error) {
      if (!(error instanceof Fault && error.status === 401 && this.#config.address.renewsHeaders)) throw error;
      return this.#exchange<B>(request);
    }
  }

  /** Repeats `task`, which must be safe to repeat, while its faults are retryable. */
  async retrying<R>(signal: AbortSignal, task: () => Promise<R>): Promise<R> {
    for (let retry = 0; ; retry++) {
      try {
        return await task();
      } catch (error) {
        if (!isRetryable(error) || retry >= this.#config.retries) throw error;
        await sleep(this.#clock, retryDelay(retry, error.retryAfter), signal);
        throwIfAborted(signal);
      }
    }
  }

  fault(reason: string, details: { status?: number; type?: string; id?: string } = {}, retryAfter = 0): Fault {
    const safe = this.#config.address.scrub(reason).slice(0, LONGEST_REASON);
    return new Fault(safe, { ...details, index: this.index }, retryAfter);
  }

  /** The fault that the `error` of a reply or of a bulk item describes. */
  refusal(status: number, error: unknown, id?: string, retryAfter = 0): Fault {
    const outer: ServerError = isRecord(error) ? error : { reason: typeof error === 'string' ? error : undefined };
    const { type, reason, caused_by } = outer.root_cause?.[0] ?? outer;
    const parts = [`the server answered ${status}`, type, reason, caused_by?.reason];
    return this.fault(parts.filter(Boolean).join(': '), { status, type, id }, retryAfter);
  }

  /** For a success whose body is not the cluster's, such as a proxy's login page. */
  unreadable(flaw = 'is not that of a cluster', id?: string): Fault {
    return this.fault(`the answer ${flaw}; check the url and any proxy`, { status: 200, id });
  }

  /** For a redirect that `fetch` did not follow, or followed without the request's body. */
  redirect(location: string, status: number): Fault {
    const to = location && ` to ${location.replace(/[?#].*/, '').replace(/\/\/[^/]*@/, '//')}`;
    const advice = 'connect to the final url, or redirect with 307 or 308, which keep the method and body';
    return this.fault(`the request was lost in a redirect${to}; ${advice}`, { status, type: REDIRECTED });
  }

  async #exchange<B>(request: HttpRequest): Promise<Reply<B>> {
    const { method = 'POST', path, body, signal, timeout = this.#config.timeout } = request;
    const lines = typeof body === 'string';
    const payload = lines ? body : body && requestJson(body);
    const type = lines ? 'application/x-ndjson' : 'application/json';
    const late = new AbortController();
    const timer = keepAliveTimer(this.#clock, timeout, () => abort(late, this.fault(`no answer within ${timeout} ms`)));
    try {
      return await abortable(this.index, [signal, late.signal], async (either) => {
        const response = await this.#config.address.send(method, path, payload, type, either);
        return this.#read<B>(response, await this.#textOf(response), path);
      });
    } catch (error) {
      if (error instanceof NeartimeError) throw error;
      // The error itself is not kept as a cause: those of some HTTP clients hold the request's headers.
      const { message = error, cause } = Object(error) as { message?: string; cause?: { code?: string } };
      throw this.fault(`the request failed: ${String(message)}${cause?.code ? ` (${cause.code})` : ''}`);
    } finally {
      timer.cancel();
    }
  }

  /** An application's stand-in for `fetch` often has only one of `text` and `json`. */
  async #textOf(response: Partial<Response> | undefined): Promise<string> {
    if (typeof response?.text === 'function') return response.text();
    if (typeof response?.json === 'function') return JSON.stringify(await response.json());
    throw this.fault('the fetch option must resolve to a Response', { status: 200 });
  }

  #read<B>(response: Partial<Response>, text: string, path: string): Reply<B> {
    const { ok = true, status = ok ? 200 : 500, headers } = response;
    if (response.type === 'opaqueredirect' || (status >= 300 && status < 400)) {
      throw this.redirect(headers?.get?.('location') ?? '', status || 302);
    }
    const redirectedTo = this.#config.address.wasRedirected(response, path) ? (response.url ?? '') : undefined;
    let body: unknown;
    try {
      body = parseJson(text);
    } catch {
      // A proxy's error page. Its status says all that is needed.
    }
    if (status >= 400) {
      const error = isRecord(body) ? body.error : undefined;
      const fault = this.refusal(status, error, undefined, retryAfterOf(headers, this.#clock.now()));
      throw redirectedTo !== undefined && lacksBody(fault) ? this.redirect(redirectedTo, status) : fault;
    }
    if (!isRecord(body)) throw redirectedTo === undefined ? this.unreadable() : this.redirect(redirectedTo, status);
    return { body: body as B, text, redirectedTo };
  }
}
