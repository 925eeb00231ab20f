import { backOff } from '../../algorithms/back-off.js';
import type { Clock, Timer } from '../../store/ticks/clock.js';
import { onAbort } from './abort-signals.js';

const LONGEST_RETRY_AFTER = 30_000;

/** The pause before retry number `retry`, counted from 0, given the pause that the server asked for. */
export function retryDelay(retry: number, retryAfter = 0): number {
  return Math.max(retryAfter, backOff(retry));
}

/** The milliseconds that a response's `Retry-After` asks for. A date counts from the server's `Date`, if readable. */
export function retryAfterOf(headers: Partial<Headers> | undefined, now: number): number {
  const value = headers?.get?.('retry-after');
  if (!value) return 0;
  // HTTP dates are in GMT, but the oldest of their three forms does not say so.
  const timeOf = (date: string): number => Date.parse(/\d:\d\d \d{4}$/.test(date) ? `${date} GMT` : date);
  const delay = Number.isNaN(+value) ? timeOf(value) - (timeOf(headers!.get!('date') ?? '') || now) : +value * 1000;
  return delay > 0 ? Math.min(delay, LONGEST_RETRY_AFTER) : 0;
}

/** A timer that keeps Node running, because a caller is waiting for what it does. */
export function keepAliveTimer(clock: Clock, delay: number, task: () => void): Timer {
  const timer = clock.after(delay, task);
  timer.keepAlive(true);
  return timer;
}

/** Resolves after `delay`, or as soon as `signal` aborts. */
export function sleep(clock: Clock, delay: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return resolve();
    const wake = (): void => {
      timer.cancel();
      stop();
      resolve();
    };
    const timer = keepAliveTimer(clock, delay, wake);
    const stop = onAbort(signal, wake);
  });
}
