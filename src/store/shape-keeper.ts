import type { Index } from './types/index-api.js';

/**
 * Makes an index with one document and one live search, to be kept for as long as the library is loaded.
 *
 * When a garbage collection frees the last instance of a class, V8 drops all the optimised code that knows its shape.
 * This index holds an instance of each. Without it, searches after a collection run at less than half their speed
 * until they have been optimised again, also when no collection is forced.
 */
export function shapeKeeperIn(store: { createIndex(name: string, options: object): Index }): Index {
  const index = store.createIndex('shapes', { refreshInterval: -1 });
  const query = { bool: { filter: [{ term: { id: 'a' } }, { range: { n: { gt: 0 } } }] } };
  index.put({ id: 'a', n: 0.5 }, { refresh: true });
  index.search$({ query, sort: 'n' }).subscribe();
  return index;
}
