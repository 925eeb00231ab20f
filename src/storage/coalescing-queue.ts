import { outsideZone } from '../store/ticks/clock.js';
import { type Deferred, deferred } from './deferred.js';

/**
 * Runs a task when asked to, and never twice at once. All who ask during one run share the next. That groups writes
 * into commits, with no timer for a hidden tab to throttle or a virtual clock to hold up.
 */
export class CoalescingQueue {
  /** Resolves when every run that has been asked for so far has ended. */
  idle: Promise<void> = Promise.resolve();
  #next: Deferred | undefined;
  readonly #task: (outcome: Deferred) => Promise<void>;

  /** `task` settles `outcome`, perhaps before it ends, and does not throw. */
  constructor(task: (outcome: Deferred) => Promise<void>) {
    this.#task = task;
  }

  /** Settles with the outcome of the next run to begin. */
  request(): Promise<void> {
    if (this.#next) return this.#next.promise;
    const outcome = (this.#next = deferred());
    const run = (): Promise<void> => {
      this.#next = undefined;
      return this.#task(outcome);
    };
    this.idle = outsideZone(() => this.idle.then(run));
    return outcome.promise;
  }
}
