import { Observable, type Subscriber } from 'rxjs';
import type { NeartimeError } from '../../errors.js';
import type { Peekable } from '../contract/remote-index.js';
import { ResourceWatcher, type WatcherHost, type Resource } from './resource-watcher.js';

/** The live topics of one kind, by key, so that equal ones are fetched once. */
export class SharedWatchers<V, S extends Resource<V> = Resource<V>> {
  readonly byKey = new Map<string, ResourceWatcher<V, S>>();
  readonly #host: WatcherHost;
  readonly #onCount: (() => void) | undefined;

  constructor(host: WatcherHost, onCount?: () => void) {
    this.#host = host;
    this.#onCount = onCount;
  }

  observe(key: string, createResource: () => S): Peekable<V> {
    const { closed, notifier } = this.#host;
    let last: V | undefined;
    const peek = (): V =>
      (last = this.byKey.get(key)?.value ?? createResource().read(last, closed.reason as NeartimeError | undefined));
    const stream = new Observable<V>((subscriber) => {
      if (closed.aborted) {
        subscriber.next(peek());
        return subscriber.complete();
      }
      const shared = this.byKey.get(key);
      const live = shared ?? new ResourceWatcher(createResource(), last, this.#host);
      this.byKey.set(key, live);
      live.subscribers.add(subscriber);
      subscriber.add(() => this.#leave(key, live, subscriber));
      if (!shared || shared.failed) live.restart();
      this.#onCount?.();
      notifier.hold(() => subscriber.next(live.value));
    });
    return Object.assign(stream, { peek });
  }

  close(): void {
    for (const live of this.byKey.values()) {
      live.stop();
      for (const subscriber of live.subscribers) this.#host.notifier.enqueue(() => subscriber.complete());
    }
    this.byKey.clear();
  }

  /** It ends when the task does, so that a view which subscribes anew keeps its request. */
  #leave(key: string, live: ResourceWatcher<V, S>, subscriber: Subscriber<V>): void {
    live.subscribers.delete(subscriber);
    void Promise.resolve().then(() => {
      if (live.subscribers.size || this.byKey.get(key) !== live) return;
      this.byKey.delete(key);
      live.stop();
      this.#onCount?.();
    });
  }
}
