import { afterEach, describe, expect, test, vi } from 'vitest';
import { aggregated, holding, indexed } from '../search/indexed.js';
import { expectRefusal } from '../support/setup.js';

afterEach(() => vi.restoreAllMocks());

const counts = ({ buckets }: any) =>
  buckets.map((bucket: any) => [bucket.key_as_string ?? bucket.key, bucket.doc_count]);

const sales = indexed([
  { shop: 'north', n: 1, at: '2024-01-01', paid: true, note: 'red fox' },
  { shop: 'south', n: 2, at: '2024-01-02', paid: false, note: 'red' },
  { shop: 'north', n: 10, at: '2024-01-04', note: 'fox fox' },
  { n: 35, at: '2024-01-05' },
]);

describe('values as databases spell them', () => {
  const prices = holding(['9.50', '25.00', '-1e1', 4, '', null]);

  test('unmapped strings that spell numbers are numbers to every numeric aggregation', () => {
    expect(aggregated(prices, { stats: { field: 'f' } }))
      .toEqual({ count: 4, min: -10, max: 25, avg: 7.125, sum: 28.5 });
    expect(aggregated(prices, { percentiles: { field: 'f', percents: [50] } })).toEqual({ values: { '50.0': 6.75 } });
    expect(counts(aggregated(prices, { range: { field: 'f', ranges: [{ from: 5 }] } }))).toEqual([['5.0-*', 2]]);
    expect(counts(aggregated(prices, { histogram: { field: 'f', interval: 20 } })))
      .toEqual([[-20, 1], [0, 2], [20, 1]]);
    expect(counts(aggregated(prices, { terms: { field: 'f', include: ['9.50'] } }))).toEqual([['9.50', 1]]);
  });

  test('a live sum follows them', () => {
    const index = holding(['9.50']);
    const seen: object[] = [];
    index.search$({ aggs: { f: { sum: { field: 'f' } } } }).subscribe(({ aggregations }) => seen.push(aggregations.f));
    index.put({ id: 1, f: '25.00' }, { refresh: true });
    index.delete(0, { refresh: true });
    expect(seen).toEqual([{ value: 9.5 }, { value: 34.5 }, { value: 25 }]);
  });

  test('a string that could mean several numbers is skipped, with one warning that names the field', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const index = indexed([{ amount: '1,234' }, { amount: '5' }]);
    for (const kind of ['sum', 'max']) expect(aggregated(index, { [kind]: { field: 'amount' } }).value).toBe(5);
    aggregated(prices, { sum: { field: 'f' } });
    expect(warn.mock.calls).toEqual([[expect.stringContaining('"amount"')]]);
  });

  test('dates make buckets', () => {
    const index = holding(['2025-04-09 08:15:00+00', '2025-04-09 23:15:00.123456', '1744186500000']);
    const days = { field: 'f', calendar_interval: 'day', format: 'yyyy-MM-dd' };
    expect(counts(aggregated(index, { date_histogram: days }))).toEqual([['2025-04-09', 3]]);
    expect(aggregated(index, { date_range: { field: 'f', ranges: [{ from: '2025' }] } }).buckets[0].doc_count).toBe(3);
  });
});

test.each<[object, object]>([
  [{ range: { field: 'n', keyed: true, ranges: [{ to: 5 }, { from: 5, key: '__proto__' }] } },
    { buckets: { '*-5.0': { to: 5, doc_count: 2 }, ['__proto__']: { from: 5, doc_count: 2 } } }],
  [{ filters: { filters: [{ term: { n: 1 } }], other_bucket_key: 'rest' }, meta: { label: ['a'] } },
    { meta: { label: ['a'] }, buckets: [{ doc_count: 1 }, { doc_count: 3 }] }],
  [{ filters: { filters: { one: { term: { n: 1 } } }, keyed: false } }, { buckets: [{ key: 'one', doc_count: 1 }] }],
  [{ percentiles: { field: 'n', percents: [75, 1], keyed: false } },
    { values: [{ key: 1, value: 1 }, { key: 75, value: 22.5 }] }],
  [{ percentiles: { field: 'at', percents: [50] } },
    { values: { '50.0': 1704240000000, '50.0_as_string': '2024-01-03T00:00:00.000Z' } }],
  [{ composite: { sources: [{ paid: { terms: { field: 'paid', missing_bucket: true } } }], after: { paid: null } } },
    { after_key: { paid: true }, buckets: [false, true].map((paid) => ({ key: { paid }, doc_count: 1 })) }],
  [{ filter: { bool: { must: [] } }, aggs: {} }, { doc_count: 4 }],
])('%j', (aggregation, expected) => {
  expect(aggregated(sales, aggregation)).toEqual(expected);
});

test('meta comes back as a frozen copy', () => {
  const meta = { tags: ['a'] };
  expect(Object.isFrozen(aggregated(sales, { max: { field: 'n' }, meta }).meta.tags)).toBe(true);
  expect(Object.isFrozen(meta.tags)).toBe(false);
});

test('extended_stats has null where there are too few values', () => {
  expect(aggregated(holding([2, 4]), { extended_stats: { field: 'f', sigma: 3 } }))
    .toMatchObject({ variance: 1, variance_sampling: 2, std_deviation_bounds: { upper: 6, lower: 0 } });
  expect(aggregated(holding([2]), { extended_stats: { field: 'f' } }))
    .toMatchObject({ variance: 0, variance_sampling: null });
});

test.each(['only>top', 'only>spread.max', 'only>shares[100]', 'only>shares.100.0'])('ordering by %s', (path) => {
  const n = { field: 'n' };
  const below = { top: { max: n }, spread: { extended_stats: n }, shares: { percentiles: { ...n, percents: [100] } } };
  const aggs = { only: { filter: { range: { n: { lt: 5 } } }, aggs: below } };
  expect(counts(aggregated(sales, { terms: { field: 'shop', order: { [path]: 'desc' } }, aggs })))
    .toEqual([['south', 1], ['north', 2]]);
});

test('a pipeline may read one that is written after it, and skips the gaps of empty buckets', () => {
  const aggs = {
    rate: { derivative: { buckets_path: 'total', unit: '12h' } },
    total: { cumulative_sum: { buckets_path: 'sold' } },
    sold: { sum: { field: 'n' } },
  };
  const { buckets } = aggregated(sales, { date_histogram: { field: 'at', calendar_interval: 'day' }, aggs });
  expect(buckets.map(({ total, rate }: any) => [total.value, rate?.value, rate?.normalized_value]))
    .toEqual([[1, undefined, undefined], [3, 2, 1], [3, null, null], [13, null, null], [48, 35, 17.5]]);
});

test('top_hits ranks by the score of the query, live too, and marks its matches', () => {
  const index = indexed([{ note: 'red fox' }, { note: 'fox fox' }]);
  const query = { match: { note: 'fox' } };
  const top = { top_hits: { _source: false, highlight: { fields: { note: {} } } } };
  let hits: any[] = [];
  index.search$({ query, size: 0, aggs: { top } } as object)
    .subscribe(({ aggregations }: any) => (hits = aggregations.top.hits.hits));
  index.put({ id: 2, note: 'no match, but other statistics' }, { refresh: true });
  expect(hits.map(({ _id, _score }) => [_id, _score]))
    .toEqual(index.search({ query }).hits.map(({ id, score }) => [id, score]));
  expect(hits[1].highlight).toEqual({ note: ['red <em>fox</em>'] });
});

test('a live top_hits shows a change to a Date alone', () => {
  const index = holding([new Date(1)]);
  const seen: number[] = [];
  index.search$({ size: 0, aggs: { top: { top_hits: {} } } })
    .subscribe(({ aggregations }) => seen.push(+aggregations.top.hits.hits[0]._source.f));
  index.update(0, { f: new Date(2) }, { refresh: true });
  expect(seen).toEqual([1, 2]);
});

test('what builders emit by default changes nothing', () => {
  const defaults = {
    size: 10, min_doc_count: 1, shard_min_doc_count: 0, show_term_doc_count_error: false, execution_hint: 'map',
    collect_mode: 'breadth_first', value_type: 'string', order: [{ _count: 'desc' }, { _term: 'asc' }],
  };
  expect(aggregated(sales, { terms: { field: 'shop', ...defaults } }))
    .toEqual(aggregated(sales, { terms: { field: 'shop' } }));
  expect(aggregated(sales, { date_histogram: { field: 'at', interval: 'week', offset: 0, keyed: false } }))
    .toEqual(aggregated(sales, { date_histogram: { field: 'at', calendar_interval: 'week' } }));
});

const belowHistogram = (aggs: object) => ({ histogram: { field: 'n', interval: 1 }, aggs });
const source = { a: { terms: { field: 'n' } } };

test.each<[object, string]>([
  [{ filter: { match_all: {} }, aggs: { all: { global: {} } } }, 'top-level'],
  [{ reverse_nested: {} }, 'inside a nested'],
  [{ cumulative_sum: { buckets_path: '_count' } }, 'below histogram or date_histogram'],
  [belowHistogram({ sold: { sum: { field: 'n' } }, b: { derivative: { buckets_path: 'sald' } } }), '"sold"'],
  [belowHistogram({ a: { derivative: { buckets_path: 'b' } }, b: { derivative: { buckets_path: 'a' } } }), 'itself'],
  [belowHistogram({ key: { cumulative_sum: { buckets_path: '_count' } } }), 'rename'],
  [{ histogram: { field: 'n', interval: 1, hard_bounds: { min: 0 }, extended_bounds: { min: -1 } } }, 'inside hard'],
  [{ percentiles: { field: 'n', percents: [101] } }, '0 to 100'],
  [{ composite: { sources: [source, source] } }, 'same name'],
  [{ composite: { sources: [source], after: {} } }, 'after_key'],
  [{ terms: { field: 'shop', include: { partition: 0, num_partitions: 2 } } }, 'a regular expression'],
  [{ filters: { filters: {} } }, 'at least one query'],
  [{ max: { field: 'n' }, meta: { call() {} } }, 'plain data'],
])('%j is refused', (aggregation, words) => {
  expectRefusal(() => aggregated(sales, aggregation), 'invalid_request', words);
});

test('combinations that multiply meet a limit', () => {
  const index = holding([Array.from({ length: 30 }, (_, n) => n)]);
  const sources = [...'abcdef'].map((name) => ({ [name]: { terms: { field: 'f' } } }));
  expectRefusal(() => aggregated(index, { composite: { sources } }), 'limit_exceeded', 'buckets');
  const filters = { filters: Array.from({ length: 100 }, () => ({ match_all: {} })) };
  const deep = [1, 2, 3].reduce((a: object) => ({ filters, aggs: { a } }), { filters });
  expectRefusal(() => aggregated(index, deep), 'limit_exceeded', 'buckets');
});
