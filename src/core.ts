import { assembleStore, type Store } from './store/store.js';
import type { StoreOptions } from './store/types/options.js';

export * from './common-exports.js';

/**
 * Creates a store with only the features that you name, so that a bundle holds no others.
 *
 * @example
 * const store = createStore({ features: [fullText, aggregations] });
 */
export function createStore(options?: StoreOptions): Store {
  return assembleStore(options, []);
}
