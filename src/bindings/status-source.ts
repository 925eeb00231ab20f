import { Input } from '../input.js';
import type { SyncedIndex, SyncStatus } from '../sync/contract/synced-index.js';
import type { Source } from './value-source.js';

const LOADING: SyncStatus = /* @__PURE__ */ Object.freeze({ state: 'loading', error: undefined, pending: 0 });

/** Told by its shape, so that an application without a synced index bundles none of that code. */
export function isSynced(index: unknown): index is SyncedIndex {
  return (index as Partial<SyncedIndex> | undefined)?.status$ !== undefined;
}

/** The status of a synced index. A server renders `loading`, however far either side has got, so hydration agrees. */
export function statusSource(index: unknown): Source<SyncStatus> {
  if (!isSynced(index)) return new Input(index).expected("an index from sync, in 'neartime/sync'");
  return {
    read: () => index.status,
    readOnServer: () => LOADING,
    isLoading: () => index.status.state === 'loading',
    subscribe(onChange) {
      const subscription = index.status$.subscribe(() => onChange());
      return () => subscription.unsubscribe();
    },
  };
}
