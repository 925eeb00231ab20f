import { map, Observable, type OperatorFunction, takeUntil } from 'rxjs';
import type { Engine } from '../store/engine.js';
import { engineOf } from '../store/index-front.js';
import type { Index } from '../store/types/index-api.js';
import type {
  BulkOp,
  BulkOptions,
  BulkResult,
  CreateOptions,
  WriteOptions,
  WriteResult,
} from '../store/types/writes.js';
import { abortedWait } from '../store/ticks/when-visible.js';
import { optionsOf, readRefresh, readSignal, REFRESH_OPTIONS } from '../store/writes/write-options.js';
import { syncInternalsOf } from '../sync/contract/sync-internals.js';
import type { SyncedIndex } from '../sync/contract/synced-index.js';
import { holdUntilVisible } from './wait-for.js';

function failOnAbort(engine: Engine, signal: AbortSignal): Observable<never> {
  return new Observable((subscriber) => {
    const abort = (): void => subscriber.error(abortedWait(engine, signal));
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    return () => signal.removeEventListener('abort', abort);
  });
}

/** Emits what promises resolve to, in their order. The end or error of the stream lines up behind them. */
function inOrder<R>(promises: Observable<Promise<R>>): Observable<R> {
  return new Observable((subscriber) => {
    let last: Promise<unknown> = Promise.resolve();
    const then = (task: () => unknown): void => void (last = last.then(task).catch((error) => subscriber.error(error)));
    return promises.subscribe({
      next: (promise) => then(async () => subscriber.next(await promise)),
      error: (error: unknown) => then(() => subscriber.error(error)),
      complete: () => then(() => subscriber.complete()),
    });
  });
}

/** With `wait_for`, writes go on while their results are held, and the whole stream takes one slot. */
function writeEach<V, R, O extends WriteOptions>(
  engine: Engine,
  options: O | undefined,
  ownOption: string,
  write: (value: V, options: O | undefined) => R | Promise<R>,
): OperatorFunction<V, R> {
  const given = optionsOf(options, engine.name, [...REFRESH_OPTIONS, ownOption]);
  const waits = readRefresh(given) === 'wait_for';
  const signal = readSignal(given);
  const synced = !!syncInternalsOf(engine);
  const each = waits ? ({ ...options, refresh: false } as O) : options;
  return (source) => {
    const calls = source.pipe(map((value) => write(value, each)));
    const written = synced ? (calls as Observable<Promise<R>>).pipe(inOrder) : (calls as Observable<R>);
    const results = waits ? written.pipe(holdUntilVisible(engine, !synced)) : written;
    return signal ? results.pipe(takeUntil(failOnAbort(engine, signal))) : results;
  };
}

/**
 * Puts each document into the index and emits its result, in order. A write that fails ends the stream. On a
 * synced index, a result comes when the server has acknowledged its write.
 *
 * @example
 * feed$.pipe(putInto(flights)).subscribe();
 */
export function putInto<T, I>(
  index: Index<T, I> | SyncedIndex<T, I>,
  options?: WriteOptions & Pick<CreateOptions, 'ttl'>,
): OperatorFunction<NoInfer<I>, WriteResult> {
  return writeEach(engineOf(index), options, 'ttl', (doc: I, each) => index.put(doc, each));
}

/**
 * Applies each array of ops as one bulk and emits its result, in order. Failed ops are reported in the result.
 *
 * @example
 * feed$.pipe(map((doc) => ({ put: doc })), bufferTime(50), bulkInto(flights)).subscribe();
 */
export function bulkInto<T, I>(
  index: Index<T, I> | SyncedIndex<T, I>,
  options?: WriteOptions & BulkOptions,
): OperatorFunction<readonly BulkOp<NoInfer<T>, NoInfer<I>>[], BulkResult> {
  return writeEach(engineOf(index), options, 'atomic', (ops: readonly BulkOp<T, I>[], each) =>
    (index as Index<T, I>).bulk(ops, each),
  );
}
