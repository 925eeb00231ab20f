import { pause } from '../ticks/pause.js';

/** How long a slice lasts at least, and at most. */
const SHORT_SLICE_MS = 4;
const LONG_SLICE_MS = 12;

/**
 * Runs work in slices, one after another, with a turn of the event loop between them. The work is what a refresh or a
 * search would otherwise do on the spot, so nothing depends on when it runs, and it ignores the store's scheduler.
 */
export class Background {
  readonly #steps: () => Iterator<unknown>;
  #running: Promise<void> | undefined;
  /** The pass that follows the running one, for those who asked during that. */
  #following: Promise<void> | undefined;

  /** `steps` yields after each small piece of work. Anything may have changed by the time that it goes on. */
  constructor(steps: () => Iterator<unknown>) {
    this.#steps = steps;
  }

  get running(): boolean {
    return this.#running !== undefined;
  }

  /** Resolves once the steps have been run from start to end, beginning after this call. */
  run(): Promise<void> {
    if (!this.#running) return (this.#running = this.#pass());
    return (this.#following ??= this.#running.then(() => {
      this.#following = undefined;
      return this.#running ?? this.run();
    }));
  }

  async #pass(): Promise<void> {
    try {
      const steps = this.#steps();
      for (let done = false; !done; ) {
        const paused = Date.now();
        await pause();
        const start = Date.now();
        // On a busy page turns come seldom, and slices that stayed short would fall behind a fast feed.
        const length = Math.min(Math.max(start - paused, SHORT_SLICE_MS), LONG_SLICE_MS);
        // The absolute value also ends a slice when the system's clock is set back.
        do done = steps.next().done!;
        while (!done && Math.abs(Date.now() - start) < length);
      }
    } finally {
      this.#running = undefined;
    }
  }
}
