import type { Index } from './types/index-api.js';

/**
 * An index with one document and one live search, to be kept for good. When the last instance of a class is
 * collected, V8 drops all the code that it has optimised for that class. Without a specimen of each, that would
 * happen to the parts of a request between any two searches, and to everything between two short-lived stores.
 */
export function specimenIn(store: { createIndex(name: string, options: object): Index }): Index {
  const index = store.createIndex('specimen', { refreshInterval: -1 });
  const query = { bool: { filter: [{ term: { id: 'a' } }, { range: { n: { gt: 0 } } }] } };
  index.put({ id: 'a', n: 0.5 }, { refresh: true });
  index.search$({ query, sort: 'n' }).subscribe();
  return index;
}
