import type { Clock } from '../../store/ticks/clock.js';
import { BATCH_SIZE } from '../wire/multi-get.js';
import { retryDelay, sleep } from '../wire/retry-timers.js';
import { findOutcome } from './attempt-outcome.js';
import type { BaseReader } from './base-reader.js';
import type { Ending, QueuedWrite } from './queued-write.js';

/** Requests that wait for a refresh hold a connection each, and a browser has six. Further waiters poll. */
const MAX_OPEN = 3;

export interface WaitingBulksHost {
  readonly clock: Clock;
  readonly reader: BaseReader;
  readonly closed: AbortSignal;
  finish(endings: readonly Ending[]): void;
}

/**
 * The bulks that were sent with `wait_for`. Their replies come only with the server's refresh, so if a later write or
 * a flush waits for one of their writes, a read finds out sooner that it has been applied.
 */
export class WaitingBulks {
  readonly #host: WaitingBulksHost;
  /** The writes in those bulks. */
  readonly #held = new Set<QueuedWrite>();
  /** The writes that something else waits for. */
  readonly #expedited = new WeakSet<QueuedWrite>();
  #open = 0;
  #polling = false;

  constructor(host: WaitingBulksHost) {
    this.#host = host;
  }

  /** Whether a write may be sent with `wait_for`. */
  admits(queued: QueuedWrite): boolean {
    return this.#open < MAX_OPEN && !this.#expedited.has(queued);
  }

  async hold(writes: readonly QueuedWrite[], send: () => Promise<void>): Promise<void> {
    this.#open++;
    for (const queued of writes) this.#held.add(queued);
    await send();
    this.#open--;
  }

  /** Says that a write's reply has come. Returns `false` if a read has ended the write already. */
  release(queued: QueuedWrite): boolean {
    return this.#held.delete(queued);
  }

  expedite(queued: QueuedWrite): void {
    this.#expedited.add(queued);
    if (this.#held.has(queued)) void this.#poll();
  }

  async #poll(): Promise<void> {
    if (this.#polling) return;
    this.#polling = true;
    const { clock, reader, closed, finish } = this.#host;
    const urgent = (): QueuedWrite[] =>
      [...this.#held].filter((each) => this.#expedited.has(each)).slice(0, BATCH_SIZE);
    for (let round = 0; urgent().length && !closed.aborted; round++) {
      await sleep(clock, retryDelay(round), closed);
      const writes = urgent();
      if (!writes.length) break;
      const reads = await reader.read(writes.map(({ write }) => write.id));
      const endings = reads.flatMap((read, i): Ending[] => {
        const queued = writes[i];
        if (read instanceof Error || !this.#held.has(queued)) return [];
        const acknowledgement = findOutcome(queued.attempt!, read);
        const applied = typeof acknowledgement === 'object' && this.release(queued);
        return applied ? [[queued, { next: 'done', acknowledgement }]] : [];
      });
      if (endings.length) round = -1;
      finish(endings);
    }
    this.#polling = false;
  }
}
