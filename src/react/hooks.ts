import { useCallback, useMemo, useSyncExternalStore } from 'react';
import type { Source } from '../bindings/value-source.js';
import { docSource, searchSource } from '../bindings/sources.js';
import { statusSource } from '../bindings/status-source.js';
import { requestKey } from '../search/request-key.js';
import type { Aggregations } from '../search/types/aggregations.js';
import type { RequestFor } from '../search/types/request.js';
import type { ResultFor } from '../search/types/result.js';
import type { Index } from '../store/types/index-api.js';
import type { Snapshot } from '../store/types/reads.js';
import type { RemoteDoc, RemoteIndex, RemoteResultFor } from '../remote/contract/remote-index.js';
import type { Id } from '../store/types/writes.js';
import type { SyncedIndex, SyncStatus } from '../sync/contract/synced-index.js';

/** Options for `useSearch` and `useDoc` on a local or synced index. */
export interface HookOptions<T> {
  /** What to read on the server and while hydrating, for an index that may change before hydration ends. */
  readonly serverSnapshot?: Snapshot<T>;
}

function useSource(source: Source<unknown>, options?: HookOptions<unknown>): unknown {
  return useSyncExternalStore(
    useCallback((onChange: () => void) => source.subscribe(onChange), [source]),
    useCallback(() => source.read(), [source]),
    () => source.readOnServer(options?.serverSnapshot as Snapshot | undefined),
  );
}

/**
 * The result of a request, from the first render on. The component renders again once for each refresh that changes
 * it. Requests are compared by content, so a literal needs no memoising.
 *
 * @example const { docs, total } = useSearch(todos, { query: { term: { done: false } } });
 */
export function useSearch<T, I, const A extends Aggregations<T> = Aggregations<T>, R = never, const S = unknown>(
  index: Index<T, I> | SyncedIndex<T, I>,
  request?: RequestFor<NoInfer<T>, A, R, S>,
  options?: HookOptions<NoInfer<T>>,
): ResultFor<T, A, S>;
/**
 * The same on a remote index, with a `status` and an `error`. On a server it is always `loading`.
 *
 * @example const { docs, status } = useSearch(todos, { query: { term: { done: false } } });
 */
export function useSearch<T, const A extends Aggregations<T> = Aggregations<T>, R = never, const S = unknown>(
  index: RemoteIndex<T>,
  request?: RequestFor<NoInfer<T>, A, R, S>,
): RemoteResultFor<T, A, S>;
/**
 * The same on an index of any kind. It comes last because TypeScript 7 explains a wrong call by the last overload.
 *
 * @example const { docs } = useSearch(todos, { query: { term: { done: false } } });
 */
export function useSearch<T, I, const A extends Aggregations<T> = Aggregations<T>, R = never, const S = unknown>(
  index: Index<T, I> | SyncedIndex<T, I> | RemoteIndex<T>,
  request?: RequestFor<NoInfer<T>, A, R, S>,
  options?: HookOptions<NoInfer<T>>,
): ResultFor<T, A, S> | RemoteResultFor<T, A, S>;
export function useSearch(index: unknown, request?: unknown, options?: HookOptions<unknown>): unknown {
  return useSource(useMemo(() => searchSource(index, request), [index, requestKey(request)]), options);
}

/**
 * The newest version of a document, refreshed or not; `undefined` if there is none, or no id.
 *
 * @example const todo = useDoc(todos, selectedId);
 */
export function useDoc<T, I>(
  index: Index<T, I> | SyncedIndex<T, I>,
  id: Id | null | undefined,
  options?: HookOptions<NoInfer<T>>,
): T | undefined;
/**
 * The same on a remote index, as `{ doc, status, error }`, which tells "loading" from "not found".
 *
 * @example const { doc, status } = useDoc(todos, selectedId);
 */
export function useDoc<T>(index: RemoteIndex<T>, id: Id | null | undefined): RemoteDoc<T>;
/**
 * The same on an index of any kind. It comes last because TypeScript 7 explains a wrong call by the last overload.
 *
 * @example const found = useDoc(todos, selectedId);
 */
export function useDoc<T, I>(
  index: Index<T, I> | SyncedIndex<T, I> | RemoteIndex<T>,
  id: Id | null | undefined,
  options?: HookOptions<NoInfer<T>>,
): T | undefined | RemoteDoc<T>;
export function useDoc(index: unknown, id: Id | null | undefined, options?: HookOptions<unknown>): unknown {
  return useSource(useMemo(() => docSource(index, id), [index, id]), options);
}

/**
 * The status of a synced index. The component renders again whenever that changes, so `isPending` is current in it
 * too. On a server it is always `loading`.
 *
 * @example const { state, pending } = useStatus(issues);
 */
export function useStatus(index: Pick<SyncedIndex, 'status' | 'status$'>): SyncStatus {
  return useSource(useMemo(() => statusSource(index), [index])) as SyncStatus;
}
