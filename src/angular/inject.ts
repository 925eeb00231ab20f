import { assertInInjectionContext, computed, inject, Injector, type Signal, untracked } from '@angular/core';
import { isRemote } from '../bindings/remote-source.js';
import type { Source } from '../bindings/value-source.js';
import { docSource, searchSource } from '../bindings/sources.js';
import { statusSource } from '../bindings/status-source.js';
import { Input } from '../input.js';
import { requestKey } from '../search/request-key.js';
import type { SearchRequest } from '../search/types/request.js';
import type { ResultFor } from '../search/types/result.js';
import type { Index } from '../store/types/index-api.js';
import type { RemoteDoc, RemoteIndex, RemoteResultFor } from '../remote/contract/remote-index.js';
import type { Id } from '../store/types/writes.js';
import type { SyncedIndex, SyncStatus } from '../sync/contract/synced-index.js';
import { follow } from './follow.js';
import type { AggregationsOf, AnyRequest, RequestFunction, SourceOf } from './request-types.js';
import { transferring } from './transfer.js';

/** Options for `injectSearch`, `injectDoc` and `injectStatus`. */
export interface InjectOptions {
  /** The injector to end with, for a call outside an injection context. */
  readonly injector?: Injector;
  /**
   * A name, unique in the page, under which server rendering hands a remote index's answer to the browser. That is
   * shown as `stale` in place of `loading`. The whole answer goes into the HTML, with fields that no view shows.
   */
  readonly transferKey?: string;
}

/** A value, or a signal or other function that gives it. */
type Given<V> = V | (() => V);

const current = (given: unknown): unknown => (typeof given === 'function' ? given() : given);

function injectSource(
  caller: () => unknown,
  open: (index: unknown, subject: never) => Source<unknown>,
  [index, subject, options]: [unknown, unknown, InjectOptions?],
): Signal<unknown> {
  const given = new Input(options);
  given.keys(['injector', 'transferKey'], 'option');
  const transferKey = given.at('transferKey').given ? given.at('transferKey').string() : undefined;
  if (!options?.injector) assertInInjectionContext(caller);
  const injector = options?.injector ?? inject(Injector);
  const transfer = transferKey ? transferring(injector, transferKey) : undefined;

  // Nothing is read before the signal is, by which time required inputs are set.
  const wanted = computed(
    () => {
      const value = current(subject);
      return { index: current(index), value, key: requestKey(value) };
    },
    { equal: (a, b) => a.index === b.index && a.key === b.key },
  );
  const source = computed(() => {
    const { index, value, key } = wanted();
    const opened = untracked(() => open(index, value as never));
    return transfer && isRemote(index) ? transfer(opened, key) : opened;
  });
  return follow(source, injector);
}

/**
 * A signal of a request's result. It follows the signals that `request` reads, and each refresh that changes the
 * result, until its injector is destroyed.
 *
 * @example readonly open = injectSearch(todos, () => ({ query: { term: { owner: this.owner() } } }));
 */
export function injectSearch<T, I, const R extends AnyRequest = SearchRequest<T>>(
  index: Given<Index<T, I> | SyncedIndex<T, I>>,
  request?: RequestFunction<T, R>,
  options?: Pick<InjectOptions, 'injector'>,
): Signal<ResultFor<T, AggregationsOf<T, R>, SourceOf<R>>>;
/**
 * The same on a remote index, with a `status` and an `error`. Server rendering waits for the first answer.
 *
 * @example readonly open = injectSearch(todos, () => ({ query: { term: { done: false } } }));
 */
export function injectSearch<T, const R extends AnyRequest = SearchRequest<T>>(
  index: Given<RemoteIndex<T>>,
  request?: RequestFunction<T, R>,
  options?: InjectOptions,
): Signal<RemoteResultFor<T, AggregationsOf<T, R>, SourceOf<R>>>;
/**
 * The same on an index of any kind. It comes last because TypeScript 7 explains a wrong call by the last overload.
 *
 * @example readonly open = injectSearch(todos, () => ({ query: { term: { done: false } } }));
 */
export function injectSearch<T, I, const R extends AnyRequest = SearchRequest<T>>(
  index: Given<Index<T, I> | SyncedIndex<T, I> | RemoteIndex<T>>,
  request?: RequestFunction<T, R>,
  options?: Pick<InjectOptions, 'injector'>,
): Signal<
  ResultFor<T, AggregationsOf<T, R>, SourceOf<R>> | RemoteResultFor<T, AggregationsOf<T, R>, SourceOf<R>>
>;
export function injectSearch(index: unknown, request?: unknown, options?: InjectOptions): Signal<unknown> {
  return injectSource(injectSearch as () => unknown, searchSource, [index, request, options]);
}

/**
 * A signal of the newest version of a document, refreshed or not; `undefined` if there is none, or no id.
 *
 * @example readonly todo = injectDoc(todos, () => this.id());
 */
export function injectDoc<T, I>(
  index: Given<Index<T, I> | SyncedIndex<T, I>>,
  id: Given<Id | null | undefined>,
  options?: Pick<InjectOptions, 'injector'>,
): Signal<T | undefined>;
/**
 * The same on a remote index, as `{ doc, status, error }`, which tells "loading" from "not found".
 *
 * @example readonly todo = injectDoc(todos, () => this.id());
 */
export function injectDoc<T>(
  index: Given<RemoteIndex<T>>,
  id: Given<Id | null | undefined>,
  options?: InjectOptions,
): Signal<RemoteDoc<T>>;
/**
 * The same on an index of any kind. It comes last because TypeScript 7 explains a wrong call by the last overload.
 *
 * @example readonly todo = injectDoc(todos, () => this.id());
 */
export function injectDoc<T, I>(
  index: Given<Index<T, I> | SyncedIndex<T, I> | RemoteIndex<T>>,
  id: Given<Id | null | undefined>,
  options?: Pick<InjectOptions, 'injector'>,
): Signal<T | undefined | RemoteDoc<T>>;
export function injectDoc(index: unknown, id: unknown, options?: InjectOptions): Signal<unknown> {
  return injectSource(injectDoc as () => unknown, docSource, [index, id, options]);
}

/**
 * A signal of the status of a synced index. It changes whenever `isPending` may have. Server rendering that reads it
 * waits for the first load.
 *
 * @example readonly status = injectStatus(issues);
 */
export function injectStatus(
  index: Given<Pick<SyncedIndex, 'status' | 'status$'>>,
  options?: Pick<InjectOptions, 'injector'>,
): Signal<SyncStatus> {
  return injectSource(injectStatus as () => unknown, statusSource, [index, undefined, options]) as Signal<SyncStatus>;
}
