import { describe, expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { setup } from '../support/setup.js';
import { aggregations, document, MAPPINGS, query } from './generated.js';
import { itemOf, matches, naive } from './naive.js';

const FULL = import.meta.env.MODE === 'full';

/** An index with live searches, beside a plain map of the same documents. */
function start(random: Random, size: number, requests: any[]) {
  const { index, store } = setup({ mappings: MAPPINGS, refreshInterval: -1 });
  const items = new Map<string, ReturnType<typeof itemOf>>();
  const put = (id: number) => {
    const doc = document(random, id);
    index.put(doc);
    items.set(doc.id, itemOf(doc));
  };
  for (let id = 0; id < size; id++) put(id);
  index.refresh();
  const live: unknown[] = [];

  return {
    index,
    close: () => store.close(),
    subscribe: () => requests.forEach((request, i) => index.search$(request).subscribe({
      next: (result) => (live[i] = result.aggregations),
      error: (error) => (live[i] = error),
    })),
    write(count: number, deleting: number) {
      for (let done = 0; done < count; done++) {
        const id = random.integer(0, size + 5);
        if (!random.chance(deleting)) put(id);
        else if (items.has(`d${id}`)) {
          // Without the refresh, an id that came back at once might keep its place in the order of insertion.
          index.delete(`d${id}`, { refresh: count < 100 });
          items.delete(`d${id}`);
        }
      }
      index.refresh();
    },
    check() {
      const all = [...items.values()];
      return requests.map((request, i) => {
        const fresh = index.search(request).aggregations;
        const found = all.filter((item) => matches(item, request.query));
        expect(fresh, JSON.stringify(request)).toMatchObject(naive(request.aggs, found, all));
        expect(live[i], JSON.stringify(request)).toEqual(fresh);
        return fresh;
      });
    },
  };
}

const requestsFor = (random: Random, count: number, depth: number) =>
  random.list(count, count, () => ({ size: 0, query: query(random), aggs: aggregations(random, depth) }));

describe('live and fresh aggregations equal the naive model', () => {
  test.each(Array.from({ length: FULL ? 150 : 8 }, (_, seed) => seed))('in a small index, seed %i', (seed) => {
    const random = new Random(seed);
    const run = start(random, random.pick([3, 25, 60]), requestsFor(random, 8, 3));
    run.subscribe();
    for (const deleting of [0.2, 0.2, 0.9, 0.1]) {
      run.check();
      run.write(random.pick([1, 10, 90]), deleting);
    }
    run.check();
    run.close();
  });

  test.each(FULL ? [1, 2, 3, 4, 5] : [1])('in several segments, with merges and a snapshot, seed %i', (seed) => {
    const random = new Random(1000 + seed);
    const below = (scope: string) => ({
      terms: { field: `${scope}word`, size: 2, missing: 'oak' },
      aggs: aggregations(random, 0, scope),
    });
    const back = { ...below('items.'), aggs: { a0: { reverse_nested: {} } } };
    const aggs = { a0: below(''), a1: { nested: { path: 'items' }, aggs: { a0: back } } };
    const fixed = { size: 0, query: { match_all: {} }, aggs };
    const requests = [fixed, ...requestsFor(random, FULL ? 12 : 4, 1)];
    const run = start(random, 9000, requests);
    run.write(1500, 0);
    run.subscribe();
    const snapshot = run.index.snapshot();
    const before = requests.map((request) => run.index.search(request).aggregations);
    run.write(4000, 1);
    run.write(4000, 0);
    run.check();
    expect(requests.map((request) => snapshot.search(request).aggregations)).toEqual(before);
    run.close();
  }, 120_000);
});
