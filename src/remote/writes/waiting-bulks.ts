import type { Clock } from '../../store/ticks/clock.js';
import { logicalTime } from '../state/logical-clock.js';
import { BATCH_SIZE, type IndexClient } from '../wire/index-client.js';
import { backOff, sleep } from '../wire/abort-signals.js';
import { findOutcome } from './bulk-request.js';
import type { QueuedWrite, Ending } from './queued-write.js';

/** Requests that wait for a refresh hold a connection each, and a browser has six. Further waiters poll. */
const MAX_LISTENERS = 3;

export interface WaitingBulksHost {
  readonly clock: Clock;
  readonly server: IndexClient;
  readonly closed: AbortSignal;
  finish(endings: readonly Ending[], askedAt: number): void;
}

/**
 * The bulks that were sent with `wait_for`. Their replies come only with the server's refresh, so a write that
 * something else waits behind is acknowledged by reading instead.
 */
export class WaitingBulks {
  readonly #host: WaitingBulksHost;
  readonly #held = new Set<QueuedWrite>();
  /** Those that something else waits behind. */
  readonly #blocking = new WeakSet<QueuedWrite>();
  #count = 0;
  #unblocking = false;

  constructor(host: WaitingBulksHost) {
    this.#host = host;
  }

  /** Whether a delivery may be sent with `wait_for`. */
  admits(queued: QueuedWrite): boolean {
    return this.#count < MAX_LISTENERS && !this.#blocking.has(queued);
  }

  async hold(writes: readonly QueuedWrite[], send: () => Promise<void>): Promise<void> {
    this.#count++;
    for (const queued of writes) this.#held.add(queued);
    await send();
    this.#count--;
  }

  /** Takes a delivery back for its reply. `false` if a read has ended it already. */
  release(queued: QueuedWrite): boolean {
    return this.#held.delete(queued);
  }

  expedite(queued: QueuedWrite): void {
    this.#blocking.add(queued);
    if (this.#held.has(queued)) void this.#unblock();
  }

  async #unblock(): Promise<void> {
    if (this.#unblocking) return;
    this.#unblocking = true;
    const { clock, server, closed, finish } = this.#host;
    const stuck = (): QueuedWrite[] => [...this.#held].filter((each) => this.#blocking.has(each)).slice(0, BATCH_SIZE);
    for (let round = 0; stuck().length && !closed.aborted; round++) {
      await sleep(clock, backOff(round), closed);
      const writes = stuck();
      if (!writes.length) break;
      const askedAt = logicalTime();
      const ids = writes.map(({ write }) => write.id);
      const versions = await server.get(ids, closed).catch(() => []);
      const endings = versions.flatMap((version, i): Ending[] => {
        const queued = writes[i];
        if (version instanceof Error || !this.#held.has(queued)) return [];
        const acknowledgement = findOutcome(queued.attempt!, version);
        const applied = typeof acknowledgement === 'object' && this.release(queued);
        return applied ? [[queued, { next: 'done', acknowledgement }]] : [];
      });
      if (endings.length) round = -1;
      finish(endings, askedAt);
    }
    this.#unblocking = false;
  }
}
