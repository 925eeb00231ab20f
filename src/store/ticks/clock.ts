import type { SchedulerLike } from 'rxjs';

/** A longer delay overflows `setTimeout`, which then fires at once. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export interface Timer {
  cancel(): void;
  /** Says whether the timer keeps Node running. At first it does not. */
  keepAlive(needed: boolean): void;
}

interface ZoneGlobals {
  readonly Zone?: { readonly root: { run<R>(task: () => R): R } };
}

/** A timer that is set inside Angular's zone would keep the application from becoming stable. */
export function outsideZone<R>(task: () => R): R {
  const zone = (globalThis as ZoneGlobals).Zone;
  return zone ? zone.root.run(task) : task();
}

function realTimer(delay: number, task: () => void): Timer {
  let handle: ReturnType<typeof setTimeout>;
  let alive = false;
  const keepAlive = (needed: boolean): void => {
    alive = needed;
    handle[needed ? 'ref' : 'unref']?.();
  };
  const wait = (left: number): void => {
    const step = Math.min(left, LONGEST_TIMEOUT);
    handle = setTimeout(step < left ? () => wait(left - step) : task, step);
    keepAlive(alive);
  };
  wait(delay);
  return { cancel: () => clearTimeout(handle), keepAlive };
}

function microtask(task: () => void): Timer {
  let cancelled = false;
  outsideZone(() => void Promise.resolve().then(() => cancelled || task()));
  return { cancel: () => void (cancelled = true), keepAlive() {} };
}

/** The store's only source of time: the given scheduler, or else the real clock. */
export class Clock {
  readonly #scheduler: SchedulerLike | undefined;

  constructor(scheduler: SchedulerLike | undefined) {
    this.#scheduler = scheduler;
  }

  now(): number {
    return this.#scheduler ? this.#scheduler.now() : Date.now();
  }

  after(delay: number, task: () => void): Timer {
    const scheduler = this.#scheduler;
    if (!scheduler) return outsideZone(() => realTimer(delay, task));
    let rest: Timer | undefined;
    // The callers are not ready for their task yet when a queueScheduler runs it during this call.
    let run = (): unknown => (rest = microtask(task));
    const action = outsideZone(() => scheduler.schedule(() => void run(), Math.min(delay, LONGEST_TIMEOUT)));
    run = delay > LONGEST_TIMEOUT ? () => (rest = this.after(delay - LONGEST_TIMEOUT, task)) : task;
    return { cancel: () => (action.unsubscribe(), rest?.cancel()), keepAlive() {} };
  }

  /** As soon as the current task ends. */
  soon(task: () => void): Timer {
    return this.#scheduler ? this.after(0, task) : microtask(task);
  }

  /** At the next animation frame, or on a timer where frames do not fire. */
  nextFrame(task: () => void): Timer {
    if (typeof requestAnimationFrame !== 'function') return this.after(16, task);
    const cancel = (): void => {
      cancelAnimationFrame(frame);
      timer.cancel();
    };
    const run = (): void => {
      cancel();
      task();
    };
    const frame = outsideZone(() => requestAnimationFrame(run));
    const timer = this.after(100, run);
    return { cancel, keepAlive: timer.keepAlive };
  }
}
