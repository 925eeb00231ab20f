import { afterEach, describe, expect, test, vi } from 'vitest';
import { record, track } from '../support/observe.js';
import { expectError, ids, loaded, numbered } from '../support/setup.js';
import { makeSlicesShort, nextSlice } from '../support/slices.js';

afterEach(() => vi.restoreAllMocks());

const QUERY = { query: { match: { text: 'w1' } } };

/** An index whose analyser counts its calls, which is how these tests see where work is done. */
function counted(count = 3000) {
  const work = { calls: 0 };
  const analyzer = (text) => {
    if (text === 'boom') throw new Error('cannot analyse this');
    if (text.includes(' ')) work.calls++;
    return text.split(' ');
  };
  const docs = numbered(count, (n) => ({ text: `w${n % 7} n${n}` }));
  return { work, ...loaded(docs, { mappings: { properties: { text: { type: 'text', analyzer } } } }) };
}

async function untilQuiet(work) {
  for (let quiet = 0, last = -1; quiet < 50; last = work.calls, await nextSlice()) {
    quiet = work.calls === last ? quiet + 1 : 0;
  }
}

describe('prepare', () => {
  test('builds what the request reads a little at a time, and leaves nothing to the search', async () => {
    const { index, work } = counted();
    makeSlicesShort();
    const prepared = track(index.prepare(QUERY));
    expect(work.calls).toBe(0);
    for (let last = 0; prepared.state === 'pending'; last = work.calls) {
      await nextSlice();
      expect(work.calls - last).toBeLessThan(200);
    }
    expect([prepared.state, work.calls]).toEqual(['resolved', 3000]);
    expect([index.search(QUERY).total, work.calls]).toEqual([429, 3000]);
  });

  test('publishes nothing, and needs no virtual time to pass', async () => {
    const { index, clock } = counted(10);
    index.put({ id: 'new', text: 'w1 x' });
    await index.prepare(QUERY);
    expect([index.count(), clock.now()]).toEqual([10, 0]);
  });

  test('rejects a bad request, an unknown option and an abort', async () => {
    const { index } = counted();
    expectError(await index.prepare({ query: { trem: {} } }).catch((e) => e), 'invalid_request', 'term');
    expectError(await index.prepare({}, { singal: 1 } as any).catch((e) => e), 'invalid_request', 'signal');
    const controller = new AbortController();
    const [aborted, other] = [index.prepare(QUERY, { signal: controller.signal }), index.prepare(QUERY)];
    controller.abort();
    expectError(await aborted.catch((e) => e), 'aborted');
    expectError(await index.prepare(QUERY, { signal: controller.signal }).catch((e) => e), 'aborted');
    await other;
  });

  test("leaves an analyser's error to the search that needs it", async () => {
    const { index } = counted(10);
    index.put({ id: 'bad', text: 'boom' }, { refresh: true });
    await index.prepare(QUERY);
    expect(() => index.search(QUERY)).toThrow('cannot analyse this');
  });
});

describe('a large backlog', () => {
  test('is indexed and shown to live searches before its tick', async () => {
    const { index, clock, work } = counted();
    const ranked = record(index.search$(QUERY));
    const sorted = record(index.search$({ ...QUERY, sort: [{ n: 'desc' }] }));
    for (let n = 3000; n < 5000; n++) index.put({ id: n, n, text: `w1 n${n}` });
    await untilQuiet(work);
    expect([ranked.values.length, sorted.values.length, index.count()]).toEqual([1, 1, 3000]);
    work.calls = 0;
    clock.advance(1000);
    expect([ranked.last.total, ids(sorted.last)[0], work.calls]).toEqual([2429, '4999', 0]);
  });

  test('a small one starts no background work', async () => {
    const { index, work } = counted(10);
    record(index.search$(QUERY));
    work.calls = 0;
    for (let n = 10; n < 100; n++) index.put({ id: n, text: `w1 n${n}` });
    await untilQuiet(work);
    expect(work.calls).toBe(0);
  });
});

test('a scored live search analyses nothing for updates that leave its field alone', () => {
  const { index, work } = counted();
  const live = record(index.search$(QUERY));
  work.calls = 0;
  index.bulk(numbered(3000).map(({ id }) => ({ update: id, with: { n: -1 } })), { refresh: true });
  expect([live.values.length, live.last.docs[0].n, work.calls]).toEqual([2, -1, 0]);
  expect(live.last).toEqual(index.search(QUERY));
});

test('deep pages hold the same rows as one long page, in any sort', () => {
  const { index } = loaded(numbered(20_000, (n) => ({ tied: n % 3, name: `issue ${(n * 7919) % 20_011}` })));
  index.bulk(numbered(900).map(({ n }) => ({ delete: n * 20 })), { refresh: true });
  for (const sort of [undefined, ['name'], [{ tied: 'desc' }], ['tied', { name: 'desc' }], ['absent']]) {
    const request = { query: { range: { n: { gte: 100 } } }, sort };
    const all = index.search({ ...request, size: Infinity });
    for (const from of [1000, 8190, 12_345, all.total - 3, all.total, 50_000]) {
      const page = index.search({ ...request, from, size: 7 });
      expect([page.hits, page.total]).toEqual([all.hits.slice(from, from + 7), all.total]);
      if (page.next) expect(index.search({ ...request, cursor: page.next }).hits[0]).toEqual(all.hits[from + 7]);
    }
  }
});
