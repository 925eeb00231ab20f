import { NeartimeError } from '../../errors.js';
import type { Engine } from '../engine.js';
import type { Persistence, Wait } from '../persistence.js';

/**
 * Calls back once the write with `seqNo` is searchable and subscribers have heard. The callback goes through the
 * notifier's queue, so the caller must `settle` the engine.
 */
export function whenVisible(engine: Engine, seqNo: number, callback: () => void): Wait {
  const { refresher, documents, shared } = engine;
  const visible = seqNo < refresher.publishedBelow || !documents.translog.operations;
  const forced = !visible && refresher.waiters.size >= refresher.settings.maxListeners;
  if (!visible && !forced) return { forced, cancel: refresher.waiters.add(callback) };
  if (forced) refresher.refresh(true);
  let cancelled = false;
  shared.notifier.enqueue(() => cancelled || callback());
  return { forced, cancel: () => void (cancelled = true) };
}

export function abortedWait({ name }: Engine, signal: AbortSignal): NeartimeError {
  const message = 'aborted; what was written stays, and the next refresh publishes it';
  return new NeartimeError('aborted', message, { index: name, cause: signal.reason });
}

/** Resolves, with whether it forced a refresh, once the write with `seqNo` is searchable, and saved by `saver`. */
export function visible(engine: Engine, seqNo: number, signal?: AbortSignal, saver?: Persistence): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void => {
      signal?.removeEventListener('abort', abort);
      wait?.cancel();
      reject(error);
    };
    const abort = (): void => fail(abortedWait(engine, signal!));
    const release = (): void => {
      signal?.removeEventListener('abort', abort);
      resolve(wait!.forced);
    };
    const wait = signal?.aborted
      ? undefined
      : (saver?.whenDurable(seqNo, release, fail) ?? whenVisible(engine, seqNo, release));
    if (wait) signal?.addEventListener('abort', abort);
    else abort();
    engine.settle();
  });
}
