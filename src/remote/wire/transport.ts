import { NeartimeError } from '../../errors.js';
import { isRecord } from '../../values.js';
import type { Clock } from '../../store/ticks/clock.js';
import type { Config } from '../connect-options.js';
import { parseJson, requestJson, type WideNumbers } from './wide-numbers.js';
import { exposeTokens } from './write-token.js';
import { Fault, isRetryable } from './remote-error.js';
import { abortable, backOff, neededTimer, sleep } from './abort-signals.js';

const LONGEST_RETRY_AFTER = 30_000;
const LONGEST_REASON = 500;

export interface Call {
  readonly method?: 'GET' | 'POST' | 'DELETE';
  readonly path: string;
  /** A string is sent as it is, as lines of JSON. */
  readonly body?: object | string;
  readonly signal?: AbortSignal;
  readonly timeout?: number;
  /** Whether each `_source` in the reply gets its `_mark` beside it. */
  readonly tokens?: boolean;
}

export interface Reply<B> {
  readonly body: B;
  readonly wide: WideNumbers | undefined;
}

interface ServerError {
  readonly type?: string;
  readonly reason?: string;
  readonly root_cause?: readonly ServerError[];
  readonly caused_by?: ServerError;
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

  /** One try. It rejects with a `Fault`, unless the signal aborted or the `headers` function gave nonsense. */
  async send<B>(call: Call): Promise<Reply<B>> {
    const { method = 'POST', path, body, signal, tokens, timeout = this.#config.timeout } = call;
    const lines = typeof body === 'string';
    const payload = lines ? body : body && requestJson(body);
    const type = lines ? 'application/x-ndjson' : 'application/json';
    const late = new AbortController();
    const timer = neededTimer(this.#clock, timeout, () => late.abort(this.fault(`no answer within ${timeout} ms`)));
    try {
      return await abortable(this.index, [signal, late.signal], async (either) => {
        const response = await this.#config.address.send(method, path, payload, type, either);
        return this.#read<B>(response, await this.#textOf(response), tokens);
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

  /** Repeats `task`, which must be safe to repeat, while its faults are retryable. */
  async retrying<R>(signal: AbortSignal, task: () => Promise<R>): Promise<R> {
    for (let retry = 0; ; retry++) {
      try {
        return await task();
      } catch (error) {
        if (!isRetryable(error) || retry >= this.#config.retries) throw error;
        await sleep(this.#clock, backOff(retry, error.retryAfter), signal);
        signal.throwIfAborted();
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

  /** An application's stand-in for `fetch` often has only one of the two. */
  async #textOf(response: Partial<Response> | undefined): Promise<string> {
    if (typeof response?.text === 'function') return response.text();
    if (typeof response?.json === 'function') return JSON.stringify(await response.json());
    throw this.fault('the fetch option must resolve to a Response', { status: 200 });
  }

  #read<B>(response: Partial<Response>, text: string, tokens: boolean | undefined): Reply<B> {
    const { ok = true, status = ok ? 200 : 500, headers } = response;
    let reply: Reply<unknown> | undefined;
    try {
      reply = parseJson(tokens ? exposeTokens(text) : text);
    } catch {
      // A proxy's error page. Its status says all that is needed.
    }
    const body = isRecord(reply?.body) ? reply.body : undefined;
    if (status >= 300) {
      const retryAfter = Math.min(Number(headers?.get?.('retry-after')) * 1000 || 0, LONGEST_RETRY_AFTER);
      throw this.refusal(status, body?.error, undefined, retryAfter);
    }
    if (!body) throw this.unreadable();
    return reply as Reply<B>;
  }
}
