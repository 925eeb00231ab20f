import { engineOf } from '../store/index-front.js';
import { LOADING_DOC, LOADING_RESULT } from '../remote/contract/loading.js';
import type { Index } from '../store/types/index-api.js';
import type { RemoteDoc, RemoteResult } from '../remote/contract/remote-index.js';
import type { Id } from '../store/types/writes.js';
import { LocalSearch } from './local-search.js';
import { isRemote, remoteSource } from './remote-source.js';
import { constant, type Source } from './value-source.js';

const NO_REMOTE_DOC: RemoteDoc = /* @__PURE__ */ Object.freeze({ doc: undefined, status: 'fresh', error: undefined });

/** The source of a request's result. */
export function searchSource(index: unknown, request: unknown): Source<unknown> {
  if (isRemote(index)) return remoteSource<RemoteResult<unknown>>(index.search$(request as object), LOADING_RESULT);
  return new LocalSearch(index as Index, request);
}

/** The source of one document. No document has an empty id, so a blank form field counts as no id. */
export function docSource(index: unknown, id: Id | null | undefined): Source<unknown> {
  const missing = id == null || id === '';
  if (isRemote(index)) return missing ? constant(NO_REMOTE_DOC) : remoteSource(index.get$(id), LOADING_DOC);
  // This refuses what is no index, whether or not there is an id.
  engineOf(index);
  return missing ? constant(undefined) : localDoc(index as Index, id);
}

function localDoc(index: Index, id: Id): Source<unknown> {
  const docs = index.get$(id);
  return {
    read: () => index.get(id),
    readOnServer: (snapshot) => (snapshot ?? index).get(id),
    subscribe(onChange) {
      const subscription = docs.subscribe(() => onChange());
      return () => subscription.unsubscribe();
    },
  };
}
