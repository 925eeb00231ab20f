import type { Clock } from '../ticks/clock.js';

export const LIFETIME = 60_000;
const SWEEP_PERIOD = 10_000;

export interface Tombstone {
  readonly version: number;
  readonly deletedAt: number;
}

/** The versions of recently deleted ids, so that a late write from a feed cannot bring one back. */
export class Tombstones {
  readonly #byId = new Map<string, Tombstone>();
  readonly #clock: Clock;
  #nextSweep = -Infinity;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  versionOf(id: string): number | undefined {
    const tombstone = this.#byId.size ? this.#byId.get(id) : undefined;
    return tombstone && this.#clock.now() - tombstone.deletedAt <= LIFETIME ? tombstone.version : undefined;
  }

  add(id: string, version: number, deletedAt = this.#clock.now()): void {
    this.#byId.set(id, { version, deletedAt });
    this.sweep(deletedAt);
  }

  delete(id: string): void {
    if (this.#byId.size) this.#byId.delete(id);
  }

  clear(): void {
    this.#byId.clear();
  }

  /** Frees the old ones now and then. It rides on deletes and refreshes, so that an idle store needs no timer. */
  sweep(now: number): void {
    if (now < this.#nextSweep) return;
    this.#nextSweep = now + SWEEP_PERIOD;
    for (const [id, { deletedAt }] of this.#byId) if (now - deletedAt > LIFETIME) this.#byId.delete(id);
  }
}
