import type { Subscriber } from 'rxjs';
import type { Result } from '../../search/execute.js';
import type { Plan } from '../../search/plan.js';
import { LiveSearch } from './live-search.js';
import type { Notifier } from '../notifier.js';
import { Router } from './router.js';
import type { Segments } from '../searchable/segments.js';
import type { Changes } from '../searchable/stored-row.js';

/** The live searches of one index: one for each distinct request that has a subscriber. */
export class LiveSearches {
  /** Those that must move on at ticks even when nothing is written. */
  readonly usingNow = new Set<LiveSearch>();
  readonly #byKey = new Map<string, LiveSearch>();
  readonly #needingAllChanges = new Set<LiveSearch>();
  /** Those that staged changes may have changed. A refresh costs the others nothing. */
  #touched: LiveSearch[] = [];
  readonly #notifier: Notifier;
  readonly #segments: Segments;
  readonly #onChange: () => void;
  /** Built at the first change after the set of searches changed. */
  #router: Router | undefined;

  constructor(notifier: Notifier, segments: Segments, onChange: () => void) {
    this.#notifier = notifier;
    this.#segments = segments;
    this.#onChange = onChange;
  }

  [Symbol.iterator](): Iterator<LiveSearch> {
    return this.#byKey.values();
  }

  get size(): number {
    return this.#byKey.size;
  }

  /** Gives the subscriber the current result now, and every changed one later. */
  subscribe(key: string, compile: () => Plan, subscriber: Subscriber<Result>): void {
    const search = this.#byKey.get(key) ?? this.#start(key, compile);
    search.subscribers.add(subscriber);
    subscriber.add(() => {
      search.subscribers.delete(subscriber);
      if (!search.subscribers.size) this.#end(search);
    });
    this.#notifier.hold(() => subscriber.next(search.result));
  }

  /** Shows the searches changes that the segments have staged. No result changes before `publish`. */
  stage(changes: Changes): void {
    const { before, after } = changes;
    if (!this.size || !before.length) return;
    const router = (this.#router ??= new Router([...this].filter(({ needsRows }) => needsRows)));
    for (let i = 0; i < before.length; i++) {
      if (before[i]) router.route(before[i]!, -1);
      if (after[i]) router.route(after[i]!, 1);
    }
    for (const search of this.#needingAllChanges) search.stage(changes);
    for (const search of this.#touched) search.endBatch();
  }

  /** Brings the searches up to what the segments have published, and queues the news. */
  publish(): void {
    const due = this.usingNow.size ? [...new Set([...this.#touched, ...this.usingNow])] : this.#touched;
    if (!due.length) return;
    this.#touched = [];
    for (const search of due.sort((a, b) => a.number - b.number)) {
      try {
        const result = search.settle(this.#segments.view);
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

  #start(key: string, compile: () => Plan): LiveSearch {
    const search = new LiveSearch(key, compile, this.#segments.view, (touched) => this.#touched.push(touched));
    if (this.#segments.hasStaged) search.restartAtRefresh();
    this.#byKey.set(key, search);
    if (search.usesNow) this.usingNow.add(search);
    if (search.needsAllChanges) this.#needingAllChanges.add(search);
    this.#router = undefined;
    this.#onChange();
    return search;
  }

  #end(search: LiveSearch): void {
    if (this.#byKey.get(search.key) !== search) return;
    this.#byKey.delete(search.key);
    this.usingNow.delete(search);
    this.#needingAllChanges.delete(search);
    if (this.#touched.length) this.#touched = this.#touched.filter((other) => other !== search);
    this.#router = undefined;
    this.#onChange();
  }
}
