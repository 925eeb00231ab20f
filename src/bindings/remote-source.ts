import type { Observable } from 'rxjs';
import type { Peekable, RemoteIndex, RemoteStatus } from '../remote/contract/remote-index.js';
import type { Source } from './value-source.js';
import { isSynced } from './status-source.js';

/** Told by its shape, so that an application without a cluster bundles none of that code. */
export function isRemote(index: unknown): index is RemoteIndex {
  return typeof (index as Partial<RemoteIndex> | undefined)?.invalidate === 'function' && !isSynced(index);
}

/** A stream of a remote index. A server renders `loading`, whatever either side has cached, so hydration agrees. */
export function remoteSource<V extends { status: RemoteStatus }>(stream: Observable<V>, loading: V): Source<V> {
  const read = (): V => (stream as Peekable<V>).peek();
  return {
    read,
    readOnServer: () => loading,
    isLoading: () => read().status === 'loading',
    subscribe(onChange) {
      // Closing the index changes the status.
      const subscription = stream.subscribe({ next: () => onChange(), complete: onChange });
      return () => subscription.unsubscribe();
    },
  };
}
