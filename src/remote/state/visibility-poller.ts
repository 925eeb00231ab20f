import type { Clock, Timer } from '../../store/ticks/clock.js';
import { isRetryable } from '../wire/remote-error.js';
import { BATCH_SIZE, type IndexClient } from '../wire/index-client.js';
import { neededTimer, onAbort } from '../wire/abort-signals.js';
import { logicalTime } from './logical-clock.js';
import { type Change, MAX_CHANGES } from './own-changes.js';

const FIRST_PAUSE = 200;
const LONGEST_PAUSE = { awaited: 1000, watched: 5000 };

interface Waiter {
  readonly left: Set<Change>;
  end(error?: unknown): void;
}

export interface VisibilityPollerHost {
  readonly clock: Clock;
  readonly server: IndexClient;
  readonly retries: number;
  readonly closed: AbortSignal;
  /** Whether a live search would gain from hearing that a change is shown. */
  isWatched(): boolean;
  onShown(): void;
}

/**
 * Learns when the server's searches show the acknowledged changes. It asks with reads that are not realtime, which
 * cause no refresh and hold no listener, and only while a waiter or live search cares.
 */
export class VisibilityPoller {
  /** Oldest first. */
  readonly unshown = new Set<Change>();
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

  show(changes: Iterable<Change>): void {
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
    signal.throwIfAborted();
    await new Promise<void>((resolve, reject) => {
      const stop = onAbort(signal, () => end(signal.reason));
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

  /** Asks the server once. A batch in which nothing is shown ends it, since the rest are newer. */
  async probe(signal: AbortSignal): Promise<void> {
    const changes = this.outstanding();
    const shown: Change[] = [];
    for (let at = 0, before = -1; at < changes.length && shown.length > before; at += BATCH_SIZE) {
      before = shown.length;
      shown.push(...(await this.#shownAmong(changes.slice(at, at + BATCH_SIZE), signal)));
    }
    this.show(shown);
  }

  /** `probe` for a caller that can do without: if it fails the changes stay in the overlay, which does no harm. */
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
      this.#timer = delay ? neededTimer(clock, delay, () => void this.#poll()) : this.#pollAfterTask();
    }
  }

  #expedite(delay: number): void {
    if (this.#pause > FIRST_PAUSE || !delay) this.#stopTimer();
    this.#pause = FIRST_PAUSE;
    this.reconsider(delay);
  }

  /** Waiters that come in one task share the first poll. It is no timer, so it runs on a stopped virtual clock too. */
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
    try {
      await this.probe(this.#host.closed);
      this.#failures = 0;
    } catch (error) {
      if (!isRetryable(error) || ++this.#failures > this.#host.retries) {
        for (const waiter of this.#waiters) waiter.end(error);
        this.#failures = 0;
        // After a refusal only the next write, waiter or live search starts it again.
        if (!isRetryable(error)) return;
      }
    } finally {
      this.#polling = false;
    }
    this.reconsider();
  }

  async #shownAmong(changes: readonly Change[], signal: AbortSignal): Promise<Change[]> {
    const idsOf = (list: readonly Change[]): string[] => [...new Set(list.map(({ id }) => id))];
    const searchable = await this.#host.server.seqNos(idsOf(changes), false, signal);
    const isShown = ({ id, doc, seqNo }: Change): boolean => {
      const seen = searchable.get(id)!;
      return seen < 0 ? !doc : seqNo >= 0 && seen >= seqNo;
    };
    // A change that another client has since undone never shows. Then searches and realtime reads come to agree.
    const unseen = changes.filter((change) => !isShown(change));
    const newest = unseen.length ? await this.#host.server.seqNos(idsOf(unseen), true, signal) : undefined;
    return changes.filter((change) => isShown(change) || newest?.get(change.id) === searchable.get(change.id));
  }
}
