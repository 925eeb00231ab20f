import { NeartimeError } from '../../errors.js';

/** React Native's signals have no `reason`, so the reasons that this library gives are kept beside them. */
const reasons = new WeakMap<AbortSignal, NeartimeError>();
const handlers = new WeakMap<AbortSignal, Set<() => void>>();

export function abort(controller: AbortController, reason: NeartimeError): void {
  if (controller.signal.aborted) return;
  reasons.set(controller.signal, reason);
  controller.abort(reason);
}

/** The error with which a call ends once `signal` has aborted. */
export function abortError(signal: AbortSignal, index?: string): NeartimeError {
  const cause: unknown = reasons.get(signal) ?? signal.reason;
  if (cause instanceof NeartimeError) return cause;
  return new NeartimeError('aborted', 'aborted; what was written stays', { index, cause });
}

export function throwIfAborted(signal: AbortSignal): void {
  if (signal.aborted) throw abortError(signal);
}

/** Returns the function that removes the handler. Handlers share one listener, since Node warns past ten. */
export function onAbort(signal: AbortSignal, handler: () => void): () => void {
  const all = handlers.get(signal) ?? new Set();
  if (!handlers.has(signal)) {
    handlers.set(signal, all);
    signal.addEventListener('abort', () => all.forEach((each) => each()), { once: true });
  }
  all.add(handler);
  return () => all.delete(handler);
}

/** Runs `task`, but rejects as soon as one of the signals aborts. The task gets one signal that stands for them all. */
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
        const end = (): void => {
          const error = abortError(signal, index);
          reject(error);
          abort(controller, error);
        };
        if (signal.aborted) return end();
        stops.push(onAbort(signal, end));
      }
      task(controller.signal).then(resolve, reject);
    });
  } finally {
    for (const stop of stops) stop();
  }
}
