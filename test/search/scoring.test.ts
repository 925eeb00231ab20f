import { expect, test } from 'vitest';
import { thrown } from '../support/observe.js';
import { VirtualClock } from '../support/virtual-clock.js';
import { holding, indexed, ranked, scores } from './indexed.js';

const numbers = holding([0, 10, 20]);
const is = (f: number, boost = 1) => ({ term: { f: { value: f, boost } } });
const near = (expected: number[]) => expected.map((score) => expect.closeTo(score, 2));

test.each<[object, number[]]>([
  [{ dis_max: { queries: [is(0, 4), is(0, 2), is(10)], tie_breaker: 0.5 } }, [5, 1]],
  [{ boosting: { positive: { match_all: {} }, negative: is(0), negative_boost: 0.25 } }, [1, 1, 0.25]],
  [{ function_score: { field_value_factor: { field: 'f', factor: 0.9, modifier: 'log1p' } } }, [1.279, 1, 0]],
  [{ function_score: { gauss: { f: { origin: 0, scale: 10 } } } }, [1, 0.5, 0.0625]],
  [{ function_score: { exp: { f: { origin: 0, scale: 10 } } } }, [1, 0.5, 0.25]],
  [{ function_score: { linear: { f: { origin: 0, scale: 10, offset: 10, decay: 0.2 } } } }, [1, 1, 0.2]],
  [{ function_score: { functions: [{ weight: 2 }, { filter: is(0), weight: 3 }], score_mode: 'sum' } }, [5, 2, 2]],
  [{ function_score: { field_value_factor: { field: 'f' }, max_boost: 15, min_score: 1 } }, [15, 10]],
])('%j', (query, expected) => {
  expect(scores(numbers, query)).toEqual(near(expected));
});

test('decay follows dates from now, and distances from a point', () => {
  const dates = holding(['2024-03-01', '2024-03-08'], undefined, new VirtualClock(Date.parse('2024-03-08')));
  expect(scores(dates, { function_score: { exp: { f: { scale: '7d' } } } })).toEqual([1, 0.5]);
  const places = holding([{ lat: 1, lon: 0 }, { lat: 0, lon: 0 }], { type: 'geo_point' });
  const gauss = { f: { origin: '0,0', scale: '111.2km', offset: '0km' } };
  expect(scores(places, { function_score: { gauss } })).toEqual(near([1, 0.5]));
});

test('a document that lacks the factor is named, unless it is deleted or ruled out', () => {
  const index = holding([2, null]);
  const query = { function_score: { field_value_factor: { field: 'f' } } };
  expect(thrown(() => scores(index, query)).message).toMatch(/document "1" has no number in "f".*missing/);
  expect(scores(index, { bool: { must: query, filter: { exists: { field: 'f' } } } })).toEqual([2]);
  index.delete(1, { refresh: true });
  expect(scores(index, query)).toEqual([2]);
});

test('random_score keeps its order for a seed', () => {
  const index = holding(Array.from({ length: 20 }, (_, at) => at));
  const order = (seed: number) => ranked(index, { function_score: { random_score: { seed } } });
  expect(order(1)).toEqual(order(1));
  expect(order(1)).not.toEqual(order(2));
});

test('min_score narrows the hits and the aggregations, also beside a sort and a post_filter', () => {
  const query = { function_score: { field_value_factor: { field: 'f' } } };
  const aggs = { n: { value_count: { field: 'f' } } };
  const result = numbers.search({ query, min_score: 10, sort: 'f', post_filter: { range: { f: { lt: 15 } } }, aggs });
  expect([result.docs.map(({ f }) => f), result.aggregations.n.value]).toEqual([[10], 2]);
});

test('matched_queries lists the named clauses that each hit matches', () => {
  const should = [
    { match: { t: { query: 'tee', fuzziness: 1, _name: 'words' } } },
    { terms: { n: [1, 2], _name: 'small' } },
  ];
  const index = indexed([{ t: 'tea', n: 1 }, { n: 2 }, { n: 3 }]);
  const { hits } = index.search({ query: { bool: { filter: { match_all: {} }, should } } });
  expect(hits.map((hit) => hit.matched_queries)).toEqual([['words', 'small'], ['small'], undefined]);
});

test('parameters that builders emit with their defaults are accepted', () => {
  const match = { query: '10', operator: 'OR', zero_terms_query: 'NONE', auto_generate_synonyms_phrase_query: true };
  const must = [{ match: { f: match } }, { range: { f: { gte: 0, relation: 'intersects' } } }];
  expect(ranked(numbers, { bool: { must, adjust_pure_negative: true, boost: 1 } })).toEqual([1]);
});
