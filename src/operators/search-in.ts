import { type OperatorFunction, switchMap } from 'rxjs';
import type { Aggregations } from '../search/types/aggregations.js';
import type { RequestFor } from '../search/types/request.js';
import type { ResultFor } from '../search/types/result.js';
import { engineOf } from '../store/index-front.js';
import type { Index } from '../store/types/index-api.js';
import type { SyncedIndex } from '../sync/contract/synced-index.js';

/**
 * Turns requests into the live results of the newest one.
 *
 * @example
 * words$.pipe(map((words) => ({ query: { match: { title: words } } })), searchIn(todos));
 */
export function searchIn<T, I, const A extends Aggregations<T> = Aggregations<T>, R = never, const S = unknown>(
  index: Index<T, I> | SyncedIndex<T, I>,
): OperatorFunction<RequestFor<NoInfer<T>, A, R, S>, ResultFor<T, A, S>> {
  engineOf(index);
  return switchMap((request) => index.search$<A, R, S>(request));
}
