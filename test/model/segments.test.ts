// A search skips rows by their sort value only from its second full segment on, so this needs a large index.
import fc from 'fast-check';
import { createStore } from 'neartime';
import { expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { plainSearch } from './plain-search.js';
import { outline } from './reads.js';

const ROWS = 30_000;
const seed = Number(process.env.MODEL_SEED ?? 1);
const random = new Random(seed);

/** Values that are distinct, tied, missing, rising, several and text. The strings share long prefixes. */
const docOf = (id, round) => ({
  id: `d${id}`,
  group: `g${random.integer(0, 3)}`,
  spread: random.next() * 200 - 100,
  tied: random.integer(0, 4),
  rising: id + round,
  several: [random.integer(0, 999), random.integer(0, 999)],
  name: `na${random.integer(0, 4999)}`,
  ...(random.chance(0.002) && { rare: random.next() }),
  ...(id > 9000 && { late: random.next() }),
});

const band = (field, min, max) =>
  fc.tuple(fc.integer({ min, max }), fc.integer({ min: 0, max: (max - min) / 10 }))
    .map(([from, width]) => ({ range: { [field]: { gte: from, lt: from + width } } }));
const leaves = fc.oneof(
  fc.constantFrom('g0', 'g3').map((group) => ({ term: { group } })),
  band('spread', -100, 100),
  band('rising', 0, ROWS),
  band('several', 0, 1000),
  fc.constant({ range: { tied: { gt: 1, lte: 2 } } }),
);
const sortKeys = fc
  .tuple(
    fc.constantFrom('spread', 'tied', 'rising', 'several', 'name', 'rare', 'late'),
    fc.record({ order: fc.constantFrom('asc', 'desc'), missing: fc.constantFrom('_first', '_last') }),
  )
  .map(([field, options]) => ({ [field]: options }));
const requests = fc.record({
  query: fc.oneof(leaves, fc.tuple(leaves, leaves).map((filter) => ({ bool: { filter } }))),
  sort: fc.array(sortKeys, { minLength: 1, maxLength: 2 }),
  size: fc.constantFrom(1, 7, 50),
});

/** The first page, the next, and the way back. */
function expectPages(searcher, entries, request) {
  let result = searcher.search(request);
  expect(outline(result, request)).toEqual(plainSearch(entries, request));
  for (const way of ['next', 'previous']) {
    if (!result[way]) return;
    const entry = entries.get(result.hits.at(way === 'next' ? -1 : 0).id);
    result = searcher.search({ ...request, cursor: result[way] });
    expect(outline(result, request)).toEqual(plainSearch(entries, request, { entry, way }));
  }
}

test('searches, pages, live searches and snapshots of many segments agree with the plain model', () => {
  const index = createStore().createIndex('things', { refreshInterval: -1 });
  const entries = new Map();
  let places = 0;
  const put = (doc) => {
    index.put(doc);
    entries.set(doc.id, { id: doc.id, doc, place: entries.get(doc.id)?.place ?? places++ });
  };
  for (let id = 0; id < ROWS; id++) put(docOf(id, 0));
  index.refresh();
  expect(index.stats().segments.count).toBeGreaterThan(3);
  const snapshot = index.snapshot();
  const original = new Map(entries);
  const lives = fc.sample(requests, { seed, numRuns: 8 }).map((request) => {
    const live = { request, result: undefined };
    index.search$(request).subscribe((result) => (live.result = result));
    return live;
  });

  // No writes, too few to sort the new numbers for, and enough to merge segments.
  for (const [round, writes] of [0, 200, 30_000].entries()) {
    for (let n = 0; n < writes; n++) {
      const id = random.integer(0, ROWS - 1);
      if (n % 5) put(docOf(id, round));
      else if (entries.delete(`d${id}`)) index.delete(`d${id}`);
    }
    index.refresh();
    for (const { request, result } of lives) {
      expect(outline(result, request)).toEqual(plainSearch(entries, request));
    }
    const options = { seed: seed + round, endOnFailure: true };
    fc.assert(fc.property(requests, (request) => expectPages(index, entries, request)), { ...options, numRuns: 20 });
    fc.assert(fc.property(requests, (request) => expectPages(snapshot, original, request)), { ...options, numRuns: 4 });
  }
}, 120_000);
