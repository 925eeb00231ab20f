import { outsideZone } from '../store/ticks/clock.js';

export interface Deferred {
  readonly promise: Promise<void>;
  resolve(): void;
  reject(error: unknown): void;
}

/** A promise that nobody has to handle, because its failure is an `error` event too. */
export function deferred(): Deferred {
  let settlers!: Omit<Deferred, 'promise'>;
  const promise = new Promise<void>((resolve, reject) => (settlers = { resolve, reject }));
  promise.catch(() => {});
  return { promise, ...settlers };
}

/**
 * Runs a task again and again while it is asked for, and never twice at once. All who ask during one round share
 * the next. That is what groups writes, with no timer for a hidden tab to throttle or a virtual clock to hold up.
 */
export class Rounds {
  /** Resolves when no round is running or asked for. */
  idle: Promise<void> = Promise.resolve();
  #next: Deferred | undefined;
  readonly #task: (round: Deferred) => Promise<void>;

  /** `task` settles its round, perhaps before it ends, and does not throw. */
  constructor(task: (round: Deferred) => Promise<void>) {
    this.#task = task;
  }

  /** Settles with the next round to begin. */
  request(): Promise<void> {
    if (this.#next) return this.#next.promise;
    const round = (this.#next = deferred());
    const run = (): Promise<void> => {
      this.#next = undefined;
      return this.#task(round);
    };
    this.idle = outsideZone(() => this.idle.then(run));
    return round.promise;
  }
}
