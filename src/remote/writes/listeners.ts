import type { Clock } from '../../store/ticks/clock.js';
import { moment } from '../state/moment.js';
import { BATCH_SIZE, type Server } from '../wire/server.js';
import { backOff, sleep } from '../wire/waiting.js';
import { verdict } from './attempt.js';
import type { Delivery, Ending } from './delivery.js';

/** Requests that wait for a refresh hold a connection each, and a browser has six. Further waiters poll. */
const MAX_LISTENERS = 3;

export interface ListenersHost {
  readonly clock: Clock;
  readonly server: Server;
  readonly closed: AbortSignal;
  finish(endings: readonly Ending[], askedAt: number): void;
}

/**
 * The bulks that were sent with `wait_for`. Their replies come only with the server's refresh, so a write that
 * something else waits behind is acknowledged by reading instead.
 */
export class Listeners {
  readonly #host: ListenersHost;
  readonly #held = new Set<Delivery>();
  /** Those that something else waits behind. */
  readonly #blocking = new WeakSet<Delivery>();
  #count = 0;
  #unblocking = false;

  constructor(host: ListenersHost) {
    this.#host = host;
  }

  /** Whether a delivery may be sent with `wait_for`. */
  admits(delivery: Delivery): boolean {
    return this.#count < MAX_LISTENERS && !this.#blocking.has(delivery);
  }

  async hold(deliveries: readonly Delivery[], send: () => Promise<void>): Promise<void> {
    this.#count++;
    for (const delivery of deliveries) this.#held.add(delivery);
    await send();
    this.#count--;
  }

  /** Takes a delivery back for its reply. `false` if a read has ended it already. */
  release(delivery: Delivery): boolean {
    return this.#held.delete(delivery);
  }

  hurry(delivery: Delivery): void {
    this.#blocking.add(delivery);
    if (this.#held.has(delivery)) void this.#unblock();
  }

  async #unblock(): Promise<void> {
    if (this.#unblocking) return;
    this.#unblocking = true;
    const { clock, server, closed, finish } = this.#host;
    const stuck = (): Delivery[] => [...this.#held].filter((each) => this.#blocking.has(each)).slice(0, BATCH_SIZE);
    for (let round = 0; stuck().length && !closed.aborted; round++) {
      await sleep(clock, backOff(round), closed);
      const deliveries = stuck();
      if (!deliveries.length) break;
      const askedAt = moment();
      const ids = deliveries.map(({ write }) => write.id);
      const versions = await server.get(ids, closed).catch(() => []);
      const endings = versions.flatMap((version, i): Ending[] => {
        const delivery = deliveries[i];
        if (version instanceof Error || !this.#held.has(delivery)) return [];
        const receipt = verdict(delivery.attempt!, version);
        return typeof receipt === 'object' && this.release(delivery) ? [[delivery, { next: 'done', receipt }]] : [];
      });
      if (endings.length) round = -1;
      finish(endings, askedAt);
    }
    this.#unblocking = false;
  }
}
