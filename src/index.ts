import * as features from './features/index.js';
import { assembleStore, type Store } from './store/store.js';
import type { StoreOptions } from './store/types/options.js';

export * from './common-exports.js';

/**
 * Creates a store with every feature.
 *
 * @example
 * const todos = createStore().createIndex<Todo>('todos', { refreshInterval: '200ms' });
 */
export function createStore(options?: StoreOptions): Store {
  return assembleStore(options, Object.values(features));
}
