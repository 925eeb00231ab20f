import type { Subscriber } from 'rxjs';
import type { Result } from '../../search/execute.js';
import type { Plan } from '../../search/plan.js';
import type { View } from '../../search/view.js';
import { LiveSearch } from './live-search.js';
import type { Notifier } from '../notifier.js';
import { Router } from './router.js';
import type { Changes } from '../searchable/stored-row.js';

/** The live searches of one index: one for each distinct request that has a subscriber. */
export class LiveSearches {
  /** How many must move on at ticks even when nothing is written. */
  usingNow = 0;
  readonly #byKey = new Map<string, LiveSearch>();
  readonly #notifier: Notifier;
  readonly #onChange: () => void;
  /** Built at the first refresh after the set of searches changed. */
  #router: Router | undefined;

  constructor(notifier: Notifier, onChange: () => void) {
    this.#notifier = notifier;
    this.#onChange = onChange;
  }

  get size(): number {
    return this.#byKey.size;
  }

  /** Gives the subscriber the current result now, and every changed one later. */
  subscribe(key: string, compile: () => Plan, view: View, subscriber: Subscriber<Result>): void {
    const search = this.#byKey.get(key) ?? this.#start(key, compile, view);
    search.subscribers.add(subscriber);
    subscriber.add(() => {
      search.subscribers.delete(subscriber);
      if (!search.subscribers.size) this.#end(search);
    });
    this.#notifier.hold(() => subscriber.next(search.result));
  }

  /** Brings every search up to `view`, and queues the news. */
  publish(changes: Changes, view: View): void {
    const { before, after } = changes;
    if (this.size && before.length) {
      const router = (this.#router ??= new Router(this.#byKey.values()));
      for (let slot = 0; slot < before.length; slot++) {
        if (before[slot]) router.route(before[slot]!, -1);
        if (after[slot]) router.route(after[slot]!, 1);
      }
    }
    // Subscribers hear in the order in which their searches began.
    for (const search of this.#byKey.values()) {
      try {
        const result = search.settle(changes, view);
        if (result) this.#tell(search, (subscriber) => subscriber.next(result));
      } catch (error) {
        this.#end(search);
        this.#tell(search, (subscriber) => subscriber.error(error));
      }
    }
  }

  complete(): void {
    for (const search of this.#byKey.values()) this.#tell(search, (subscriber) => subscriber.complete());
  }

  /** Who subscribes later starts from a newer result, so the news goes only to those who are there now. */
  #tell({ subscribers }: LiveSearch, tell: (subscriber: Subscriber<Result>) => void): void {
    for (const subscriber of subscribers) this.#notifier.enqueue(() => tell(subscriber));
  }

  #start(key: string, compile: () => Plan, view: View): LiveSearch {
    const search = new LiveSearch(key, compile, view);
    this.#byKey.set(key, search);
    this.usingNow += +search.usesNow;
    this.#router = undefined;
    this.#onChange();
    return search;
  }

  #end(search: LiveSearch): void {
    if (this.#byKey.get(search.key) !== search) return;
    this.#byKey.delete(search.key);
    this.usingNow -= +search.usesNow;
    this.#router = undefined;
    this.#onChange();
  }
}
