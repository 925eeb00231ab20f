import type { Observable } from 'rxjs';
import type { Result } from '../search/execute.js';
import { copyRequest } from '../search/request-key.js';
import { shareResult } from '../search/share-result.js';
import { sharedWeakMap } from '../shared-weak-map.js';
import { engineOf } from '../store/index-front.js';
import type { Refresher } from '../store/searchable/refresher.js';
import type { Index } from '../store/types/index-api.js';
import type { Snapshot } from '../store/types/reads.js';
import type { Source } from './value-source.js';

/** For each subscribed search of a store, a function that passes on a refresh that it has not heard of yet. */
const wakersByStore = /* @__PURE__ */ sharedWeakMap<object, Set<() => void>>('wakers');

/**
 * The result of a request on a local index. Subscribers hear of a refresh one after another, and a render can come
 * between two of them or before any subscription. So `read` asks the index, and the first to hear wakes the others.
 */
export class LocalSearch implements Source<Result> {
  readonly #index: Index;
  readonly #refresher: Refresher;
  readonly #wakers: Set<() => void>;
  readonly #request: object;
  readonly #results: Observable<Result>;
  #result: Result | undefined;
  /** The count of refreshes at which `#result` was current; `undefined` if it may not be any more. */
  #readAt: number | undefined;
  #serverResult: Result | undefined;
  #subscriptions = 0;
  #failure: { error: unknown } | undefined;

  constructor(index: Index, request: unknown) {
    const { refresher, shared } = engineOf(index);
    this.#wakers = wakersByStore.get(shared) ?? new Set();
    wakersByStore.set(shared, this.#wakers);
    this.#index = index;
    this.#refresher = refresher;
    this.#results = index.search$(request as object) as Observable<Result>;
    this.#request = copyRequest(request) as object;
  }

  read(): Result {
    if (!this.#failure && this.#readAt !== this.#refresher.total) this.#ask();
    if (this.#failure) throw this.#failure.error;
    return this.#result!;
  }

  readOnServer(snapshot?: Snapshot): Result {
    return (this.#serverResult ??= this.#share((snapshot ?? this.#index).search(this.#request) as Result));
  }

  subscribe(onChange: () => void): () => void {
    let heardAt = this.#refresher.total;
    const wake = (): void => {
      if (heardAt === this.#refresher.total) return;
      heardAt = this.#refresher.total;
      onChange();
    };
    const subscription = this.#results.subscribe({
      next: (result) => {
        if (heardAt !== this.#refresher.total) for (const wakeOne of [...this.#wakers]) wakeOne();
        if (result === this.#result) return;
        // The count of refreshes cannot tell: a search that is relative to `now` changes without one.
        this.#readAt = undefined;
        onChange();
      },
      error: (error: unknown) => {
        this.#failure = { error };
        onChange();
      },
    });
    this.#subscriptions++;
    this.#wakers.add(wake);
    subscription.add(() => {
      this.#subscriptions--;
      this.#wakers.delete(wake);
    });
    return () => subscription.unsubscribe();
  }

  /**
   * Takes the result of the shared live search. One that had to be started for this is kept until the task ends, so
   * that equal requests in the same render, and the subscription that follows it, need not compute it again.
   */
  #ask(): void {
    this.#readAt = this.#refresher.total;
    let current: Result | undefined;
    const visit = this.#results.subscribe({
      next: (result) => (current ??= result),
      error: (error: unknown) => (this.#failure ??= { error }),
    });
    if (current) this.#result = this.#share(current);
    if (this.#subscriptions) visit.unsubscribe();
    else void Promise.resolve().then(() => visit.unsubscribe());
  }

  #share(result: Result): Result {
    const last = this.#result ?? this.#serverResult;
    return last && last !== result ? shareResult(result, last) : result;
  }
}
