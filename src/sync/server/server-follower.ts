import type { Observable } from 'rxjs';
import { backOff } from '../../algorithms/back-off.js';
import type { Timer } from '../../store/ticks/clock.js';
import type { Data } from '../../values.js';
import type { SyncStatus } from '../contract/synced-index.js';
import { loadAll, type LoadParts } from './load-all.js';
import { RetryPauses } from './retries.js';

/** How long a doubt about a document waits for a change to settle it, before a load does. */
const DOUBT_DELAY = 5000;
/** A stream that fails sooner than this after its subscription counts as still failing. */
const STEADY_AFTER = 10_000;

/** What it needs of its synced index. */
interface Parts extends LoadParts {
  readonly changes: Observable<unknown> | undefined;
  shouldRetry(error: unknown): boolean;
  /** Called when a load has ended, and when `state` may have changed for another reason. */
  progressed(load?: 'done' | 'failed'): void;
}

/** Runs `load` and subscribes to `changes`, and does either again when that is due. */
export class ServerFollower {
  /** Whether a load has been complete since the index was opened or cleared. */
  loaded = false;
  readonly pauses: RetryPauses;
  readonly #parts: Parts;
  /** Each is set from the start until the end, pauses between retries included. */
  #following: AbortController | undefined;
  #loading: AbortController | undefined;
  /** Whether a load is due because the data may be behind, and not only to settle a doubt. */
  #behind = true;
  #loadAgain = false;
  #loadFailure: { readonly error: unknown } | undefined;
  #streamFailure: { readonly error: unknown } | undefined;
  #doubtTimer: Timer | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
    this.pauses = new RetryPauses(parts.engine.shared.clock);
  }

  /** `known` if there is something to show though no load has been complete. */
  statusOf(known: boolean): Omit<SyncStatus, 'pending'> {
    const error = (this.#loadFailure ?? this.#streamFailure)?.error;
    if (this.#loadFailure) return { state: 'error', error };
    if (!known && !this.loaded && this.#following) return { state: 'loading', error };
    return { state: this.#behind || this.#streamFailure ? 'stale' : 'fresh', error };
  }

  /** Loads now, and subscribes unless it has. */
  start(): void {
    this.#loadFailure = undefined;
    this.#behind = true;
    // The stream comes first, so that no change falls between the two.
    if (!this.#following) void this.#follow((this.#following = new AbortController()).signal);
    void this.#load();
    this.pauses.endAll();
    this.#parts.progressed();
  }

  stop(): void {
    for (const controller of [this.#following, this.#loading]) controller?.abort();
    this.#doubtTimer?.cancel();
    this.#following = this.#loading = this.#doubtTimer = this.#parts.server.arrived = undefined;
  }

  /** Stops, and forgets all that it has heard. */
  reset(): void {
    this.stop();
    this.#loadFailure = this.#streamFailure = undefined;
    this.#behind = true;
    this.loaded = false;
  }

  /** To be called when `server.doubted` may have grown. */
  watchDoubts(): void {
    const { engine, server } = this.#parts;
    if (this.#doubtTimer || !server.doubted.size || !this.#following) return;
    this.#doubtTimer = engine.shared.clock.after(DOUBT_DELAY, () => {
      this.#doubtTimer = undefined;
      if (server.doubted.size && !this.#loading) void this.#load();
    });
  }

  async #load(): Promise<void> {
    const parts = this.#parts;
    const { engine, server } = parts;
    this.#loading?.abort();
    const { signal } = (this.#loading = new AbortController());
    for (let retry = 0; !signal.aborted; retry++) {
      this.#loadAgain = false;
      server.arrived = new Set();
      server.doubted.clear();
      const failure = await loadAll(parts, signal).catch((error: unknown) => ({ error }));
      if (signal.aborted) return;
      const retries = failure ? parts.shouldRetry(failure.error) : false;
      const repeated = retries && this.#loadFailure;
      server.arrived = undefined;
      this.#loadFailure = failure ?? undefined;
      this.loaded ||= !failure;
      this.#behind = !!failure || this.#loadAgain;
      if (!retries) this.#loading = undefined;
      if (this.#loadAgain && !retries) void this.#load();
      this.watchDoubts();
      parts.progressed(failure ? 'failed' : 'done');
      if (failure && !repeated) engine.events.report(failure.error);
      if (!retries) return;
      await this.pauses.wait(backOff(retry), signal);
    }
  }

  async #follow(signal: AbortSignal): Promise<void> {
    const { engine, layers, server, changes, progressed } = this.#parts;
    const { clock } = engine.shared;
    for (let retry = 0; changes && !signal.aborted; retry++) {
      const since = clock.now();
      const ending = this.#listen(changes, signal);
      if (this.#streamFailure) {
        this.#streamFailure = undefined;
        this.#behind = this.#loadAgain = true;
        for (const write of layers.writes.values()) write.missedChanges = true;
        // A load under way is left to finish, or a stream that keeps failing would starve every slow one.
        if (!server.arrived && !signal.aborted) void this.#load();
        progressed();
      }
      const failure = await ending;
      if (!failure || signal.aborted) return;
      if (clock.now() - since >= STEADY_AFTER) retry = 0;
      this.#streamFailure = failure;
      progressed();
      if (!retry) engine.events.report(failure.error);
      await this.pauses.wait(backOff(retry), signal);
    }
  }

  /** Resolves when the stream ends, with its error if it has one. */
  #listen(changes: Observable<unknown>, signal: AbortSignal): Promise<{ error: unknown } | void> {
    const { engine, server, change } = this.#parts;
    const take = (item: unknown): void => {
      try {
        server.takeChange(item as Data);
      } catch (error) {
        engine.events.report(error);
      }
    };
    let abort = (): void => {};
    return new Promise<void>((complete, error) => {
      const next = (items: unknown): void => change(() => (Array.isArray(items) ? items.forEach(take) : take(items)));
      const subscription = changes.subscribe({ next, error, complete });
      abort = () => complete(subscription.unsubscribe());
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
    })
      .catch((error: unknown) => ({ error }))
      .finally(() => signal.removeEventListener('abort', abort));
  }
}
