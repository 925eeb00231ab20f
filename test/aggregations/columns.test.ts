import { createStore } from 'neartime';
import { afterEach, expect, test, vi } from 'vitest';
import { aggregated, holding } from '../search/indexed.js';
import { Random } from '../support/random.js';
import { loaded, numbered } from '../support/setup.js';

afterEach(() => vi.restoreAllMocks());

test('neither a search nor the start of a live search reads a document, once the columns exist', () => {
  const mappings = { properties: { tags: { type: 'keyword', normalizer: 'lowercase' }, at: { type: 'date' } } };
  const docs = numbered(2000, (n) => ({ tags: [`T${n % 7}`, `T${n % 3}`], at: `2024-01-1${n % 10}` }));
  const { index } = loaded(docs, { mappings });
  const metrics = { stats: { stats: { field: 'at' } }, distinct: { cardinality: { field: 'tags' } } };
  const request = (tag: string): object => ({
    size: 0,
    query: { term: { tags: tag } },
    aggs: {
      wrapped: { filter: { term: { tags: 't0' } }, aggs: { tags: { terms: { field: 'tags' }, aggs: metrics } } },
      days: { date_histogram: { field: 'at', calendar_interval: 'day' } },
      late: { range: { field: 'at', ranges: [{ from: '2024-01-15' }] }, aggs: metrics },
      values: { value_count: { field: 'tags' } },
    },
  });
  // Reading a document's tag lowercases it, and reading its date matches a pattern.
  const lowercased = vi.spyOn(String.prototype, 'toLowerCase');
  const matched = vi.spyOn(RegExp.prototype, 'exec');
  const readsDuring = (action: () => unknown) => {
    vi.clearAllMocks();
    action();
    const tags = lowercased.mock.contexts.filter((text) => `${text}`.startsWith('T'));
    return [tags.length, matched.mock.calls.filter(([text]) => text === '2024-01-13').length];
  };
  expect(Math.min(...readsDuring(() => index.search(request('t1'))))).toBeGreaterThanOrEqual(200);
  expect(readsDuring(() => index.search(request('t2')))).toEqual([0, 0]);
  expect(readsDuring(() => index.search$(request('t0')).subscribe().unsubscribe())).toEqual([0, 0]);
});

test('terms are counted across segments that number them differently', () => {
  // The first segment's 40,000 terms fill a dictionary, so the second starts another.
  const { index } = loaded(numbered(9000, (n) => ({ f: [0, 1, 2, 3, 4].map((i) => `${i}-${n % 8500}`) })));
  const aggs = { total: { sum: { field: 'n' } } };
  expect(aggregated(index, { cardinality: { field: 'f' } }).value).toBe(42_500);
  expect(aggregated(index, { terms: { field: 'f', size: 2 }, aggs })).toMatchObject({
    sum_other_doc_count: 45_000 - 4,
    buckets: [8500, 8502].map((value, i) => ({ key: `0-${i}`, doc_count: 2, total: { value } })),
  });
});

test('a realtime search counts pending writes, and a plain one does not', () => {
  const { index } = loaded([{ id: 'a', f: 'x' }, { id: 'b', f: 'x' }]);
  const request = { aggs: { f: { terms: { field: 'f' } } } };
  index.search(request);
  index.update('a', { f: 'y' });
  expect(index.search(request, { realtime: true }).aggregations.f.buckets)
    .toEqual([{ key: 'x', doc_count: 1 }, { key: 'y', doc_count: 1 }]);
  expect(index.search(request).aggregations.f.buckets).toEqual([{ key: 'x', doc_count: 2 }]);
});

test('a sum from columns equals the sum that was kept up row by row, whatever the magnitudes', () => {
  const random = new Random(3);
  const index = holding([]);
  const request = { size: 0, aggs: { f: { sum: { field: 'f' } } } };
  let live: unknown;
  index.search$(request).subscribe(({ aggregations }) => (live = aggregations));
  for (const exponents of [2, 20, 300]) {
    for (let id = 0; id < 1500; id++) {
      index.put({ id, f: (random.next() - 0.5) * 10 ** random.integer(-exponents, exponents) });
    }
    index.refresh();
    expect(index.search(request).aggregations).toEqual(live);
  }
});

test('the minimum, maximum and first hit follow a queue whose oldest rows leave', () => {
  const { index } = loaded(numbered(200));
  const aggs = { stats: { stats: { field: 'n' } }, first: { top_hits: { size: 1, sort: ['n'] } } };
  let live: any;
  index.search$({ size: 0, aggs }).subscribe(({ aggregations }) => (live = aggregations));
  for (let n = 0; n < 600; n++) {
    index.bulk([{ delete: `${n}` }, { put: { id: `${n + 200}`, n: n + 200 } }], { refresh: true });
    expect([live.stats.min, live.stats.max, live.first.hits.hits[0]._id]).toEqual([n + 1, n + 200, `${n + 1}`]);
  }
});

test('a bucket that a refresh leaves alone keeps its identity, with pipelines and keys too', () => {
  const { index } = loaded(numbered(30));
  const total = { cumulative_sum: { buckets_path: '_count' } };
  const histogram = { field: 'n', interval: 10, keyed: true };
  const aggs = { tens: { histogram, aggs: { total, top: { top_hits: {} } } } };
  const seen: any[] = [];
  index.search$({ size: 0, aggs } as object).subscribe(({ aggregations }: any) => seen.push(aggregations.tens.buckets));
  index.put({ id: 'new', n: 15 }, { refresh: true });
  const [before, after] = seen;
  expect(after['0.0']).toBe(before['0.0']);
  expect(after['10.0'].top.hits.hits).toBe(before['10.0'].top.hits.hits);
  expect([before['20.0'].total.value, after['20.0'].total.value]).toEqual([30, 31]);
});

test('prepare builds the columns of sub-aggregations too', async () => {
  const mappings = { properties: { tag: { type: 'keyword', normalizer: 'lowercase' } } } as const;
  const index = createStore().createIndex<any>('things', { mappings });
  index.bulk(numbered(50, () => ({ tag: 'TAG' })).map((put) => ({ put })), { refresh: true });
  const tags = { terms: { field: 'tag' } };
  const request = { aggs: { tens: { histogram: { field: 'n', interval: 10 }, aggs: { tags } } } };
  await index.prepare(request);
  const lowercased = vi.spyOn(String.prototype, 'toLowerCase');
  expect(index.search(request).aggregations.tens.buckets[0].tags.buckets).toEqual([{ key: 'tag', doc_count: 10 }]);
  expect(lowercased.mock.contexts.map(String)).not.toContain('TAG');
});
