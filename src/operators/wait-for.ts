import { type MonoTypeOperatorFunction, Observable } from 'rxjs';
import type { Engine } from '../store/engine.js';
import { engineOf } from '../store/index-front.js';
import type { Wait } from '../store/persistence.js';
import type { Index } from '../store/types/index-api.js';
import { whenVisible } from '../store/ticks/when-visible.js';
import type { SyncedIndex } from '../sync/contract/synced-index.js';

/** Holds each value, and the end of the stream, until the writes made before it are searchable and `durable`. */
export function holdUntilVisible<V>(engine: Engine, durable = true): MonoTypeOperatorFunction<V> {
  const saver = durable ? engine.documents.persistence : undefined;
  return (source) =>
    new Observable<V>((subscriber) => {
      let held: { readonly seqNo: number; readonly value: V }[] = [];
      let end: (() => void) | undefined;
      let wait: Wait | undefined;
      const waitForFirst = (): void => {
        const [{ seqNo }] = held;
        wait =
          saver?.whenDurable(seqNo, release, (error) => subscriber.error(error)) ?? whenVisible(engine, seqNo, release);
        engine.settle();
      };

      function release(below = engine.refresher.publishedBelow): void {
        const later = held.findIndex(({ seqNo }, i) => i > 0 && seqNo >= below);
        const due = later < 0 ? held : held.slice(0, later);
        held = later < 0 ? [] : held.slice(later);
        // `wait` stays set meanwhile, so that a value which these cause lines up behind them.
        for (const { value } of due) subscriber.next(value);
        wait = undefined;
        if (!held.length) end?.();
        else if (!subscriber.closed) waitForFirst();
      }

      const finish = (tell: () => void): void => (wait ? void (end = tell) : tell());
      subscriber.add(() => wait?.cancel());
      return source.subscribe({
        next(value) {
          held.push({ seqNo: engine.documents.nextSeqNo - 1, value });
          if (!wait) waitForFirst();
        },
        error: (error: unknown) => finish(() => subscriber.error(error)),
        complete: () => finish(() => subscriber.complete()),
      });
    });
}

/**
 * Holds each value until all writes made before it arrived are searchable. It keeps their order, and takes one
 * refresh listener however many values wait.
 *
 * @example
 * await firstValueFrom(of(todo).pipe(putInto(todos), waitFor(todos)));
 */
export function waitFor<T, I>(index: Index<T, I> | SyncedIndex<T, I>): <V>(source: Observable<V>) => Observable<V> {
  const engine = engineOf(index);
  return <V>(source: Observable<V>) => holdUntilVisible<V>(engine, false)(source);
}
