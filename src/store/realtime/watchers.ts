import type { Subscriber } from 'rxjs';
import type { Data } from '../../values.js';
import type { Notifier } from '../notifier.js';

type Watcher = Subscriber<Data | undefined>;

/** The subscribers of `get$`, by id. */
export class Watchers {
  /** For each watcher, the document that it was last given. */
  readonly #byId = new Map<string, Map<Watcher, Data | undefined>>();
  readonly #touched = new Set<string>();
  readonly #notifier: Notifier;
  readonly #read: (id: string) => Data | undefined;

  constructor(notifier: Notifier, read: (id: string) => Data | undefined) {
    this.#notifier = notifier;
    this.#read = read;
  }

  get size(): number {
    return this.#byId.size;
  }

  subscribe(id: string, watcher: Watcher): void {
    const doc = this.#read(id);
    const watchers = this.#byId.get(id) ?? new Map<Watcher, Data | undefined>();
    this.#byId.set(id, watchers.set(watcher, doc));
    watcher.add(() => {
      watchers.delete(watcher);
      if (!watchers.size) this.#byId.delete(id);
    });
    this.#notifier.hold(() => watcher.next(doc));
  }

  touch(id: string): void {
    if (this.#byId.size && this.#byId.has(id)) this.#touched.add(id);
  }

  /** Queues the news of all that was touched, so that a bulk is heard of once. */
  announce(): void {
    if (!this.#touched.size) return;
    for (const id of this.#touched) {
      const doc = this.#read(id);
      this.#byId.get(id)?.forEach((last, watcher, watchers) => {
        if (last === doc) return;
        watchers.set(watcher, doc);
        this.#notifier.enqueue(() => watcher.next(doc));
      });
    }
    this.#touched.clear();
  }

  complete(): void {
    for (const watchers of this.#byId.values()) {
      for (const watcher of watchers.keys()) this.#notifier.enqueue(() => watcher.complete());
    }
  }
}
