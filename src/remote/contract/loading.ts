// Shared by src/remote and src/bindings, which may not import each other. The core's entry point does not reach it.
import type { RemoteDoc, RemoteResult } from './remote-index.js';

const NONE = /* @__PURE__ */ Object.freeze([]);

/** What a remote index gives for a request of which nothing is known yet. */
export const LOADING_RESULT: RemoteResult<unknown, undefined> = /* @__PURE__ */ Object.freeze({
  docs: NONE,
  hits: NONE,
  total: 0,
  aggregations: undefined,
  next: undefined,
  previous: undefined,
  status: 'loading',
  error: undefined,
});

export const LOADING_DOC: RemoteDoc = /* @__PURE__ */ Object.freeze({
  doc: undefined,
  status: 'loading',
  error: undefined,
});
