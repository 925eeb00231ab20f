import type { SchedulerLike } from 'rxjs';
import { GlobalTimers, LONGEST_TIMEOUT } from './global-timers.js';

/** How often a wait of over a second looks whether the clock has jumped past its end. */
const JUMP_CHECK_PERIOD = 500;
/** After this many checks in far less real time, a test is running the clock forward, and the checks stop. */
const MOST_SIMULATED_CHECKS = 2000;

// Taken before a test can replace it.
const realNow = Date.now;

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

function microtask(task: () => void): Timer {
  let cancelled = false;
  outsideZone(() => void Promise.resolve().then(() => cancelled || task()));
  return { cancel: () => void (cancelled = true), keepAlive() {} };
}

/** The store's only source of time: the given scheduler, or else the real clock. */
export class Clock {
  readonly #scheduler: SchedulerLike | undefined;
  readonly #timers = new GlobalTimers();

  constructor(scheduler: SchedulerLike | undefined) {
    this.#scheduler = scheduler;
  }

  now(): number {
    this.followGlobalTimers();
    return this.#scheduler ? this.#scheduler.now() : Date.now();
  }

  /** Keeps the pending timers running if a test has swapped fake timers in or out. Cheap enough for every write. */
  followGlobalTimers(): void {
    if (this.#timers.swapped) outsideZone(() => this.#timers.restart());
  }

  after(delay: number, task: () => void): Timer {
    const scheduler = this.#scheduler;
    if (!scheduler) return outsideZone(() => this.#timers.start(delay, task));
    let rest: Timer | undefined;
    // A queueScheduler runs the task during this call, before the caller has its timer, so that run is put off.
    let run = (): unknown => (rest = microtask(task));
    const action = outsideZone(() => scheduler.schedule(() => void run(), Math.min(delay, LONGEST_TIMEOUT)));
    run = delay > LONGEST_TIMEOUT ? () => (rest = this.after(delay - LONGEST_TIMEOUT, task)) : task;
    return { cancel: () => (action.unsubscribe(), rest?.cancel()), keepAlive() {} };
  }

  /** Like `after`, but also runs the task once the clock has jumped past `time`: timers stand still during sleep. */
  at(time: number, task: () => void): Timer {
    const delay = Math.max(0, time - this.now());
    if (delay <= 2 * JUMP_CHECK_PERIOD) return this.after(delay, task);
    const started = realNow();
    let checks = 0;
    const cancel = (): void => {
      timer.cancel();
      nextCheck.cancel();
    };
    const run = (): void => {
      cancel();
      task();
    };
    const check = (): void => {
      if (this.now() >= time) return run();
      const simulated = ++checks >= MOST_SIMULATED_CHECKS && Math.abs(realNow() - started) < checks * 50;
      if (!simulated) nextCheck = this.after(JUMP_CHECK_PERIOD, check);
    };
    const timer = this.after(delay, run);
    let nextCheck = this.after(JUMP_CHECK_PERIOD, check);
    return { cancel, keepAlive: timer.keepAlive };
  }

  /** As soon as the current task ends. */
  soon(task: () => void): Timer {
    return this.#scheduler ? this.after(0, task) : microtask(task);
  }

  /** At the next animation frame, or on a timer where frames do not fire. */
  nextFrame(task: () => void): Timer {
    if (typeof requestAnimationFrame !== 'function') return this.after(16, task);
    // Fake timers may have been swapped in or out by the time that the frame is cancelled.
    const cancelFrame = cancelAnimationFrame;
    const cancel = (): void => {
      cancelFrame(frame);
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
