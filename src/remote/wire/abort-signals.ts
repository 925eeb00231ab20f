import { NeartimeError } from '../../errors.js';
import type { Clock, Timer } from '../../store/ticks/clock.js';

const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 5000;

/** The pause before retry number `retry`, counted from 0. Jitter keeps clients from coming back all at once. */
export function backOff(retry: number, atLeast = 0): number {
  return Math.max(atLeast, Math.ceil(Math.min(FIRST_PAUSE * 2 ** retry, LONGEST_PAUSE) * (0.5 + Math.random() / 2)));
}

/** A timer that someone depends on, and that therefore keeps Node running. */
export function neededTimer(clock: Clock, delay: number, task: () => void): Timer {
  const timer = clock.after(delay, task);
  timer.keepAlive(true);
  return timer;
}

/** `task`, unless a signal aborts first. It is given one signal that stands for all of them. */
export async function abortable<R>(
  index: string,
  signals: readonly (AbortSignal | undefined)[],
  task: (signal: AbortSignal) => Promise<R>,
): Promise<R> {
  const controller = new AbortController();
  const stops: (() => void)[] = [];
  try {
    return await new Promise<R>((resolve, reject) => {
      for (const signal of signals) {
        if (!signal) continue;
        const abort = (): void => {
          const cause: unknown = signal.reason;
          const message = 'aborted; what was written stays';
          controller.abort(
            cause instanceof NeartimeError ? cause : new NeartimeError('aborted', message, { index, cause }),
          );
          reject(controller.signal.reason);
        };
        if (signal.aborted) return abort();
        stops.push(onAbort(signal, abort));
      }
      task(controller.signal).then(resolve, reject);
    });
  } finally {
    for (const stop of stops) stop();
  }
}

const handlers = new WeakMap<AbortSignal, Set<() => void>>();

/** One listener serves all calls that share a signal, since Node warns of a leak past ten. */
export function onAbort(signal: AbortSignal, handler: () => void): () => void {
  const all = handlers.get(signal) ?? new Set();
  if (!handlers.has(signal)) {
    handlers.set(signal, all);
    signal.addEventListener('abort', () => all.forEach((each) => each()), { once: true });
  }
  all.add(handler);
  return () => all.delete(handler);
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
    const timer = neededTimer(clock, delay, wake);
    const stop = onAbort(signal, wake);
  });
}
