import { computed, DestroyRef, type Injector, PendingTasks, type Signal, signal, untracked } from '@angular/core';
import type { WritableSignal } from '@angular/core';
import type { Source } from '../bindings/value-source.js';

/** Subscribes, and keeps the application from becoming stable until a remote source has its first answer. */
function listen(source: Source<unknown>, news: WritableSignal<number>, tasks: PendingTasks): () => void {
  let started = false;
  let endTask: (() => void) | undefined;
  const release = (): void => {
    endTask?.();
    endTask = undefined;
  };
  // What comes during the call is no news: the first read follows it.
  const unsubscribe = source.subscribe(() => untracked(() => {
    if (started) news.update((count) => count + 1);
    if (endTask && !source.isLoading?.()) release();
  }));
  started = true;
  if (source.isLoading?.()) endTask = tasks.add();
  return () => {
    unsubscribe();
    release();
  };
}

/**
 * The value of whichever source `source` gives. It subscribes when read, and not in an effect, so that no read has to
 * wait for change detection. Once the injector is destroyed it keeps its last value.
 */
export function follow<V>(source: Signal<Source<V>>, injector: Injector): Signal<V> {
  const tasks = injector.get(PendingTasks);
  let stop: (() => void) | undefined;
  let destroyed = false;
  let last: { value: V } | undefined;
  const leave = (): void => {
    untracked(() => stop?.());
    stop = undefined;
  };
  injector.get(DestroyRef).onDestroy(() => {
    destroyed = true;
    leave();
  });

  const followed = computed(() => {
    leave();
    const current = source();
    const news = signal(0);
    if (!destroyed) stop = untracked(() => listen(current, news, tasks));
    return { current, news };
  });
  return computed(() => {
    if (destroyed && last) return last.value;
    const { current, news } = followed();
    news();
    last = { value: untracked(() => current.read()) };
    return last.value;
  });
}
