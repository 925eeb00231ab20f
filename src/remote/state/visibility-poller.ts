import type { Clock, Timer } from '../../store/ticks/clock.js';
import { abortError, onAbort, throwIfAborted } from '../wire/abort-signals.js';
import type { IndexClient } from '../wire/index-client.js';
import { isRefusal, isRetryable } from '../wire/remote-error.js';
import { keepAliveTimer } from '../wire/retry-timers.js';
import type { Change } from './change.js';
import type { IndexMetadata } from './index-metadata.js';
import { logicalTime } from './logical-clock.js';
import { MAX_CHANGES } from './own-changes.js';
import { findShown } from './visibility-check.js';

const FIRST_PAUSE = 200;
const LONGEST_PAUSE = { awaited: 1000, watched: 5000 };
const PRIMARY_AND_REPLICA = ['preference=_primary_first', 'preference=_replica_first'];

interface Waiter {
  readonly left: Set<Change>;
  end(error?: unknown): void;
}

export interface VisibilityPollerHost {
  readonly clock: Clock;
  readonly server: IndexClient;
  readonly metadata: IndexMetadata;
  readonly retries: number;
  readonly closed: AbortSignal;
  /** Whether a live search would gain from hearing that a change is shown. */
  isWatched(): boolean;
  onPoll(): void;
  onShown(): void;
}

/** Learns when the server's searches show the acknowledged changes. It polls while a waiter or live search cares. */
export class VisibilityPoller {
  /** Oldest first. */
  readonly unshown = new Set<Change>();
  /** Whether shards have replicas, which is assumed until the reply to a write says otherwise. */
  hasReplicas = true;
  readonly #waiters = new Set<Waiter>();
  readonly #host: VisibilityPollerHost;
  #timer: Timer | undefined;
  #polling = false;
  #pause = FIRST_PAUSE;
  #failures = 0;

  constructor(host: VisibilityPollerHost) {
    this.#host = host;
  }

  get isAwaited(): boolean {
    return this.#waiters.size > 0;
  }

  /** Every change that is not shown yet, with the awaited ones first. */
  outstanding(): Change[] {
    return [...new Set([...[...this.#waiters].flatMap(({ left }) => [...left]), ...this.unshown])];
  }

  add(change: Change): void {
    this.unshown.add(change);
    if (this.unshown.size > MAX_CHANGES) this.unshown.delete(this.unshown.values().next().value!);
    this.#expedite(FIRST_PAUSE);
  }

  /** The server has refreshed since these changes. With segment replication that covers only the primaries. */
  refreshed(changes: readonly Change[]): void {
    for (const change of changes) change.refreshed = true;
    if (!this.hasReplicas) this.#show(changes);
  }

  #show(changes: Iterable<Change>): void {
    const news = [...changes].filter(({ shownAt }) => shownAt === Infinity);
    if (!news.length) return;
    const now = logicalTime();
    for (const change of news) {
      change.shownAt = now;
      this.unshown.delete(change);
    }
    this.#host.onShown();
    for (const waiter of this.#waiters) {
      for (const change of waiter.left) if (change.shownAt < Infinity) waiter.left.delete(change);
      if (!waiter.left.size) waiter.end();
    }
    this.reconsider();
  }

  /** Resolves once all of `changes` are shown and subscribers have heard. */
  async wait(changes: Iterable<Change>, signal: AbortSignal): Promise<void> {
    const left = new Set([...changes].filter(({ shownAt }) => shownAt === Infinity));
    if (!left.size) return;
    throwIfAborted(signal);
    await new Promise<void>((resolve, reject) => {
      const stop = onAbort(signal, () => end(abortError(signal)));
      const end = (error?: unknown): void => {
        stop();
        this.#waiters.delete(waiter);
        this.reconsider();
        if (error) reject(error);
        else resolve();
      };
      const waiter = { left, end };
      this.#waiters.add(waiter);
      this.#expedite(0);
    });
  }

  /** Asks the server once which changes are shown. */
  async probe(signal: AbortSignal): Promise<void> {
    const { server, metadata } = this.#host;
    const changes = this.outstanding();
    const preferences = [server.preference];
    // A waiter expects other clients to find its write too, and they may be sent to other copies.
    const index = this.isAwaited && this.hasReplicas ? await metadata.describe() : undefined;
    if (index?.settings?.['index.replication.type'] === 'SEGMENT') preferences.push(...PRIMARY_AND_REPLICA);
    try {
      this.#show(await findShown(changes, { get: server.get, preferences, signal }));
    } catch (error) {
      // A client that may not read has only the server's word that it has refreshed.
      if (isRefusal(error)) this.#show(changes.filter(({ refreshed }) => refreshed));
      throw error;
    }
  }

  /** `probe` for a caller that can do without: if it fails the changes are merged in for longer, which is harmless. */
  async check(signal: AbortSignal): Promise<void> {
    await this.probe(signal).catch(() => {});
  }

  /** Starts or stops polling, to match who cares. */
  reconsider(delay = this.#pause): void {
    const { clock, closed, isWatched } = this.#host;
    if (closed.aborted || !(this.isAwaited || (this.unshown.size && isWatched()))) {
      this.#stopTimer();
      this.#pause = FIRST_PAUSE;
    } else if (!this.#timer && !this.#polling) {
      this.#timer = delay ? keepAliveTimer(clock, delay, () => void this.#poll()) : this.#pollAfterTask();
    }
  }

  /** Goes back to short pauses, because there is something new to wait for. */
  #expedite(delay: number): void {
    if (this.#pause > FIRST_PAUSE || !delay) this.#stopTimer();
    this.#pause = FIRST_PAUSE;
    this.reconsider(delay);
  }

  /** Waiters of one task share the first poll. It uses no timer, so a stopped virtual clock allows it. */
  #pollAfterTask(): undefined {
    this.#polling = true;
    void Promise.resolve().then(() => this.#poll());
  }

  #stopTimer(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
  }

  async #poll(): Promise<void> {
    this.#timer = undefined;
    this.#polling = true;
    this.#pause = Math.min(this.#pause * 2, LONGEST_PAUSE[this.isAwaited ? 'awaited' : 'watched']);
    let retryAfter = 0;
    try {
      this.#host.onPoll();
      await this.probe(this.#host.closed);
      this.#failures = 0;
    } catch (error) {
      if (isRetryable(error)) retryAfter = error.retryAfter;
      if (!isRetryable(error) || ++this.#failures > this.#host.retries) {
        for (const waiter of this.#waiters) waiter.end(error);
        this.#failures = 0;
        // After a refusal only the next write, waiter or live search starts the polling again.
        if (!isRetryable(error)) return;
      }
    } finally {
      this.#polling = false;
    }
    this.reconsider(Math.max(this.#pause, retryAfter));
  }
}
