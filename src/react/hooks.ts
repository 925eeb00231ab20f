import { useCallback, useMemo, useSyncExternalStore } from 'react';
import type { Source } from '../bindings/source.js';
import { docSource, searchSource } from '../bindings/sources.js';
import { requestKey } from '../search/request-key.js';
import type { Aggregations } from '../search/types/aggregations.js';
import type { RequestFor } from '../search/types/request.js';
import type { ResultFor } from '../search/types/result.js';
import type { Index } from '../store/types/index-api.js';
import type { Snapshot } from '../store/types/reads.js';
import type { RemoteDoc, RemoteIndex, RemoteResultFor } from '../remote/contract/remote-index.js';
import type { Id } from '../store/types/writes.js';

/** Options for `useSearch` and `useDoc` on a local index. */
export interface HookOptions<T> {
  /** What to read on the server and while hydrating, for an index that may change before hydration ends. */
  readonly serverSnapshot?: Snapshot<T>;
}

function useSource(source: Source<unknown>, options: HookOptions<unknown> | undefined): unknown {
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
export function useSearch<T, I, const A extends Aggregations<T> = Aggregations<T>, R = never>(
  index: Index<T, I>,
  request?: RequestFor<NoInfer<T>, A, R>,
  options?: HookOptions<NoInfer<T>>,
): ResultFor<T, A>;
/** The same on a remote index, with a `status` and an `error`. On a server it is always `loading`. */
export function useSearch<T, const A extends Aggregations<T> = Aggregations<T>, R = never>(
  index: RemoteIndex<T>,
  request?: RequestFor<NoInfer<T>, A, R>,
): RemoteResultFor<T, A>;
export function useSearch(index: unknown, request?: unknown, options?: HookOptions<unknown>): unknown {
  return useSource(useMemo(() => searchSource(index, request), [index, requestKey(request)]), options);
}

/**
 * The newest version of a document, refreshed or not; `undefined` if there is none, or no id.
 *
 * @example const todo = useDoc(todos, selectedId);
 */
export function useDoc<T, I>(
  index: Index<T, I>,
  id: Id | null | undefined,
  options?: HookOptions<NoInfer<T>>,
): T | undefined;
/** The same on a remote index, as `{ doc, status, error }`, which tells "loading" from "not found". */
export function useDoc<T>(index: RemoteIndex<T>, id: Id | null | undefined): RemoteDoc<T>;
export function useDoc(index: unknown, id: Id | null | undefined, options?: HookOptions<unknown>): unknown {
  return useSource(useMemo(() => docSource(index, id), [index, id]), options);
}
