// A search skips rows by their sort value only from its second full segment on, so this needs a large index.
import fc from 'fast-check';
import { createStore } from 'neartime';
import { expect, test } from 'vitest';
import { plainSearch } from './plain-search.js';

const ROWS = 30_000;
const seed = Number(process.env.MODEL_SEED ?? 1);

const scatter = (n, salt) => (Math.imul(n + salt, 0x9e3779b1) >>> 8) / 2 ** 24;

/** Values that are distinct, tied, missing, rising, several and text. The strings share long prefixes. */
const docOf = (id, salt) => ({
  id: `d${id}`,
  group: `g${Math.floor(scatter(id, salt + 1) * 4)}`,
  spread: scatter(id * 7, salt) * 200 - 100,
  tied: Math.floor(scatter(id * 11, salt) * 5),
  rising: id + salt,
  several: [scatter(id * 13, salt), scatter(id * 17, salt)].map((value) => Math.floor(value * 1000)),
  name: `na${Math.floor(scatter(id * 19, salt) * 5000)}`,
  ...(scatter(id * 23, salt) < 0.002 && { rare: scatter(id * 29, salt) }),
  ...(id > 9000 && { late: scatter(id * 31, salt) }),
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

const shown = ({ hits, total }) => ({ hits: hits.map(({ id, doc }) => ({ id, doc })), total });

/** The first page, the next, and the way back. */
function expectPages(searcher, entries, request) {
  let result = searcher.search(request);
  expect(shown(result)).toEqual(plainSearch(entries, request));
  for (const way of ['next', 'previous']) {
    if (!result[way]) return;
    const entry = entries.get(result.hits.at(way === 'next' ? -1 : 0).id);
    result = searcher.search({ ...request, cursor: result[way] });
    expect(shown(result)).toEqual(plainSearch(entries, request, { entry, way }));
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
  for (const [round, writes] of [0, 200, 20_000].entries()) {
    for (let n = 0; n < writes; n++) {
      const id = Math.floor(scatter(n, round * ROWS) * ROWS);
      if (n % 5) put(docOf(id, round));
      else if (entries.delete(`d${id}`)) index.delete(`d${id}`);
    }
    index.refresh();
    for (const { request, result } of lives) expect(shown(result)).toEqual(plainSearch(entries, request));
    const options = { seed: seed + round, endOnFailure: true };
    fc.assert(fc.property(requests, (request) => expectPages(index, entries, request)), { ...options, numRuns: 20 });
    fc.assert(fc.property(requests, (request) => expectPages(snapshot, original, request)), { ...options, numRuns: 4 });
  }
}, 120_000);
