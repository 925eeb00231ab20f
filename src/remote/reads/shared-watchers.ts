import { Observable, type Subscriber } from 'rxjs';
import type { Peekable } from '../contract/remote-index.js';
import { abortError } from '../wire/abort-signals.js';
import { ResourceWatcher, type WatcherHost, type Resource } from './resource-watcher.js';

/** The watchers of one kind of resource, by key, so that subscribers to equal ones share a request. */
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
    const peek = (): V => {
      const error = closed.aborted ? abortError(closed) : undefined;
      return (last = this.byKey.get(key)?.value ?? createResource().read(last, error));
    };
    const stream = new Observable<V>((subscriber) => {
      if (closed.aborted) {
        subscriber.next(peek());
        return subscriber.complete();
      }
      const shared = this.byKey.get(key);
      const watcher = shared ?? new ResourceWatcher(createResource(), last, this.#host);
      this.byKey.set(key, watcher);
      watcher.subscribers.add(subscriber);
      subscriber.add(() => this.#leave(key, watcher, subscriber));
      if (!shared || shared.failed) watcher.restart();
      this.#onCount?.();
      notifier.hold(() => subscriber.next(watcher.value));
    });
    return Object.assign(stream, { peek });
  }

  close(): void {
    for (const watcher of this.byKey.values()) {
      watcher.stop();
      for (const subscriber of watcher.subscribers) this.#host.notifier.enqueue(() => subscriber.complete());
    }
    this.byKey.clear();
  }

  /** A watcher stops only at the end of the task, so that a view which subscribes again keeps its request. */
  #leave(key: string, watcher: ResourceWatcher<V, S>, subscriber: Subscriber<V>): void {
    watcher.subscribers.delete(subscriber);
    void Promise.resolve().then(() => {
      if (watcher.subscribers.size || this.byKey.get(key) !== watcher) return;
      this.byKey.delete(key);
      watcher.stop();
      this.#onCount?.();
    });
  }
}
