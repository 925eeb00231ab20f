import type { Timer } from './clock.js';

/** A longer delay overflows `setTimeout`, which then fires at once. */
export const LONGEST_TIMEOUT = 2 ** 31 - 1;

interface Timeout {
  readonly handle: ReturnType<typeof setTimeout>;
  /** The `clearTimeout` that belongs to the `setTimeout` which gave the handle. */
  readonly clear: typeof clearTimeout;
}

/** Timers on the global `setTimeout`, which tests replace and restore while some are pending. */
export class GlobalTimers {
  /** For each pending timer, the function that sets it again. */
  readonly #pending = new Set<() => void>();
  #setTimeout = globalThis.setTimeout;

  /** Whether the pending timers were set with another `setTimeout`, whose time may never move again. */
  get swapped(): boolean {
    return this.#setTimeout !== globalThis.setTimeout;
  }

  /** Sets each pending timer on the present `setTimeout` as well. The first of its timeouts to fire runs its task. */
  restart(): void {
    this.#setTimeout = globalThis.setTimeout;
    for (const restart of this.#pending) restart();
  }

  start(delay: number, task: () => void): Timer {
    if (this.swapped) this.restart();
    const due = Date.now() + delay;
    const timeouts: Timeout[] = [];
    let alive = false;
    const keepAlive = (needed: boolean): void => {
      alive = needed;
      for (const { handle } of timeouts) handle[needed ? 'ref' : 'unref']?.();
    };
    const cancel = (): void => {
      this.#pending.delete(restart);
      for (const { handle, clear } of timeouts.splice(0)) clear(handle);
    };
    const run = (): void => {
      if (!this.#pending.has(restart)) return;
      cancel();
      task();
    };
    const wait = (left: number): void => {
      const step = Math.min(left, LONGEST_TIMEOUT);
      timeouts.push({ handle: setTimeout(step < left ? () => wait(left - step) : run, step), clear: clearTimeout });
      keepAlive(alive);
    };
    // Fake timers bring their own date, so the time that is left can come out as anything.
    const restart = (): void => wait(Math.max(0, Math.min(delay, due - Date.now())));
    this.#pending.add(restart);
    wait(delay);
    return { cancel, keepAlive };
  }
}
