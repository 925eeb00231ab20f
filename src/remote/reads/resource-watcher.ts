import type { Subscriber } from 'rxjs';
import { NeartimeError } from '../../errors.js';
import type { Clock, Timer } from '../../store/ticks/clock.js';
import type { Notifier } from '../../store/notifier.js';
import type { Config } from '../connect-options.js';
import { isRetryable } from '../wire/remote-error.js';
import { keepAliveTimer, retryDelay } from '../wire/retry-timers.js';

/** A search or a document on the server. Making one and calling `read` start no request. */
export interface Resource<V> {
  /** The value now; `last` itself if nothing differs. */
  read(last: V | undefined, error: NeartimeError | undefined): V;
  /** One try to bring it up to date. */
  fetch(signal: AbortSignal): Promise<void>;
  /** Whether the last `read` found that it needs more from the server. */
  readonly needsMore?: boolean;
  start?(): void;
  stop?(): void;
}

export interface WatcherHost {
  readonly config: Config;
  readonly clock: Clock;
  readonly notifier: Notifier;
  readonly closed: AbortSignal;
}

/** Fetches, retries and polls a resource for its subscribers. A failure becomes part of the value. */
export class ResourceWatcher<V, S extends Resource<V> = Resource<V>> {
  readonly resource: S;
  readonly subscribers = new Set<Subscriber<V>>();
  value: V;
  readonly #host: WatcherHost;
  #error: NeartimeError | undefined;
  #request: AbortController | undefined;
  #timer: Timer | undefined;
  #again = false;
  #failures = 0;

  constructor(resource: S, last: V | undefined, host: WatcherHost) {
    this.resource = resource;
    this.#host = host;
    resource.start?.();
    this.value = resource.read(last, undefined);
  }

  get failed(): boolean {
    return !!this.#error;
  }

  /** Reads the resource again, and notifies the subscribers if its value has changed. */
  update(): void {
    const value = this.resource.read(this.value, this.#error);
    if (this.resource.needsMore && !this.#request && !this.#error) this.revalidate();
    if (value === this.value) return;
    this.value = value;
    for (const subscriber of this.subscribers) this.#host.notifier.enqueue(() => subscriber.next(value));
  }

  /** Fetches again. A request that is under way ends first, so that a stream of writes cannot starve it. */
  revalidate(): void {
    if (this.#request) this.#again = true;
    else void this.#fetch();
  }

  /** Fetches again, in place of any request that is under way. */
  restart(): void {
    this.#failures = 0;
    void this.#fetch();
  }

  stop(): void {
    this.#cancel();
    this.resource.stop?.();
  }

  #cancel(): void {
    this.#timer?.cancel();
    this.#request?.abort();
    this.#timer = this.#request = undefined;
    this.#again = false;
  }

  async #fetch(): Promise<void> {
    const { config, clock, notifier } = this.#host;
    this.#cancel();
    const request = (this.#request = new AbortController());
    let error: NeartimeError | undefined;
    try {
      await this.resource.fetch(request.signal);
    } catch (cause) {
      error =
        cause instanceof NeartimeError
          ? cause
          : new NeartimeError('remote', String(cause), { index: config.name, cause });
    }
    if (request !== this.#request) return;
    this.#request = undefined;
    // Keeping the earlier error of the same failure spares subscribers a notification.
    if (error?.message !== this.#error?.message) this.#error = error;
    const retry = isRetryable(error) && this.#failures < config.retries ? error : undefined;
    const delay = retry ? retryDelay(this.#failures, retry.retryAfter) : config.pollInterval;
    this.#failures = error ? this.#failures + 1 : 0;
    if (this.#again && !retry) void this.#fetch();
    else if (delay) this.#timer = keepAliveTimer(clock, delay, () => void this.#fetch());
    notifier.hold(() => this.update());
  }
}
