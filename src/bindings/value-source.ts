import type { Snapshot } from '../store/types/reads.js';

/** One changing value that a view shows. Making or reading a source leaves nothing to clean up. */
export interface Source<V> {
  /** The value now: the same object for as long as nothing in it changes. Throws if there is none. */
  read(): V;
  /** The value that a server renders, and that hydration must therefore start from. */
  readOnServer(snapshot?: Snapshot): V;
  /** Calls `onChange` whenever `read` may give something else. Returns the function that ends this. */
  subscribe(onChange: () => void): () => void;
  /** Whether a subscription still waits for its first answer. Only a source that has a server has this. */
  isLoading?(): boolean;
}

/** A source that never changes. */
export function constant<V>(value: V): Source<V> {
  return { read: () => value, readOnServer: () => value, subscribe: () => () => {} };
}
