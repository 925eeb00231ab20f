import { pause } from '../ticks/pause.js';

/** How long one slice may keep the event loop waiting. */
const SLICE_MS = 4;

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
    await pause();
    let start = Date.now();
    try {
      for (const steps = this.#steps(); !steps.next().done; ) {
        // The absolute value ends a slice too when the system's clock is set back.
        if (Math.abs(Date.now() - start) < SLICE_MS) continue;
        await pause();
        start = Date.now();
      }
    } finally {
      this.#running = undefined;
    }
  }
}
