import { describe, expect, test } from 'vitest';
import { thrown } from '../support/observe.js';
import { aggregated, found, holding, indexed } from './indexed.js';

describe('without a mapping', () => {
  test('a path goes through objects, arrays and keys that hold dots or spaces', () => {
    const index = indexed([{ a: { 'b c': 1 } }, { a: [{ 'b c': 2 }, { 'b c': [[1]] }] }, { 'a.b c': 1 }, { a: 1 }]);
    expect(found(index, { term: { 'a.b c': 1 } })).toEqual([0, 1, 2]);
  });

  test('null, an empty array and an empty object are no value; zero, false and the empty string are', () => {
    const index = holding([undefined, null, [], [null], {}, 0, false, '', [null, 1], { g: 1 }]);
    expect(found(index, { exists: { field: 'f' } })).toEqual([5, 6, 7, 8, 9]);
  });

  test('a key with dots makes each object on its way exist', () => {
    const index = indexed([
      { 'owner.home.city': 'Oslo' },
      { owner: [{ 'home.city': 'Oslo' }] },
      { 'owner.name': 'Ann', 'owner.homeland': 'Norway' },
      { 'owner.home.city': null, 'owners.home': 1 },
    ]);
    expect(found(index, { exists: { field: 'owner' } })).toEqual([0, 1, 2]);
    expect(found(index, { exists: { field: 'owner.home' } })).toEqual([0, 1]);
    expect(found(index, { query_string: { query: '_exists_:owner.home' } })).toEqual([0, 1]);
    expect(aggregated(index, { missing: { field: 'owner' } }).doc_count).toBe(1);
  });

  test.each([
    { exists: { field: 'owner' } },
    { range: { owner: {} } },
    { query_string: { query: '_exists_:owner' } },
    { query_string: { query: 'owner:*' } },
  ])('a scored live search with %j sees an object come and go', (filter) => {
    const index = indexed([{ title: 'tea' }]);
    const totals: number[] = [];
    const query = { bool: { must: { match: { title: 'tea' } }, filter } };
    const subscription = index.search$({ query } as object).subscribe(({ total }) => totals.push(total));
    for (const owner of [{ owner: { city: 'Oslo' } }, { owner: {} }, { 'owner.city': 'Oslo' }, {}]) {
      index.put({ id: 0, title: 'tea', ...owner }, { refresh: true });
    }
    subscription.unsubscribe();
    expect(totals).toEqual([0, 1, 0, 1, 0]);
  });

  test('a string is exact for term and analysed for match, and .keyword is always exact', () => {
    const index = holding(['Oat Milk', 'milk']);
    expect(found(index, { term: { f: 'milk' } })).toEqual([1]);
    expect(found(index, { match: { f: 'milk' } })).toEqual([0, 1]);
    expect(found(index, { term: { 'f.keyword': 'Oat Milk' } })).toEqual([0]);
    expect(found(index, { match: { 'f.keyword': 'milk' } })).toEqual([1]);
  });

  test('a field may hold numbers in some documents and strings in others', () => {
    const index = holding([300, '300', 'Alien', 21, '0300']);
    expect(found(index, { term: { f: 300 } })).toEqual([0, 1]);
    expect(found(index, { match: { f: '300' } })).toEqual([0, 1]);
    expect(found(index, { range: { f: { gt: 100 } } })).toEqual([0]);
    expect(found(index, { range: { f: { gte: 'A' } } })).toEqual([2]);
    expect(index.search({ sort: 'f' }).docs.map(({ f }) => f)).toEqual([21, 300, '0300', '300', 'Alien']);
    expect(aggregated(index, { sum: { field: 'f' } }).value).toBe(921);
  });

  test('a number or boolean may be spelled as a string, as it comes from a URL', () => {
    const index = holding([5, 50, true, false]);
    expect(found(index, { terms: { f: ['5', 'true'] } })).toEqual([0, 2]);
    expect(found(index, { range: { f: { gt: '6' } } })).toEqual([1]);
    expect(found(index, { range: { f: { gt: 'false' } } })).toEqual([2]);
  });

  test.each(['constructor', '__proto__', 'toString'])('%s is an ordinary field, word and key', (word) => {
    const index = indexed([{ [word]: word }, {}]);
    expect(found(index, { exists: { field: word } })).toEqual([0]);
    expect(found(index, { match: { [word]: word } })).toEqual([0]);
    expect(aggregated(index, { terms: { field: word } }).buckets).toEqual([{ key: word, doc_count: 1 }]);
  });
});

describe('with a mapping', () => {
  test.each<[object, unknown[], object, number[]]>([
    [{ type: 'text' }, ['Oat Milk'], { term: { f: 'milk' } }, [0]],
    [{ type: 'keyword' }, ['Oat Milk', 'milk'], { match: { f: 'milk' } }, [1]],
    [{ type: 'keyword' }, [9, 10], { range: { f: { gt: '5' } } }, [0]],
    [{ type: 'keyword', normalizer: 'lowercase' }, ['Milk'], { term: { f: 'MILK' } }, [0]],
    [{ type: 'keyword', normalizer: 'lowercase' }, ['Milk'], { fuzzy: { f: 'MILC' } }, [0]],
    [{ type: 'keyword', ignore_above: 3 }, ['oat', 'milk'], { exists: { field: 'f' } }, [0]],
    [{ type: 'keyword', null_value: 'none' }, [null, undefined], { term: { f: 'none' } }, [0]],
    [{ type: 'integer' }, ['7', 7.9, 8], { term: { f: 7 } }, [0, 1]],
    [{ type: 'integer', ignore_malformed: true }, ['many', 2], { exists: { field: 'f' } }, [1]],
    [{ type: 'float' }, [0.1], { range: { f: { lte: 0.1 } } }, [0]],
    [{ type: 'scaled_float', scaling_factor: 10 }, [1.26], { term: { f: 1.3 } }, [0]],
    [{ type: 'boolean' }, ['true', false], { term: { f: true } }, [0]],
    [{ type: 'text', fields: { raw: { type: 'keyword' } } }, ['Oat Milk', 'oat'], { prefix: { 'f.raw': 'Oat ' } }, [0]],
  ])('%j on %j: %j', (mapping, values, query, expected) => {
    expect(found(holding(values, mapping), query)).toEqual(expected);
  });

  test('copy_to gathers several fields into one', () => {
    const copied = { type: 'text', copy_to: 'all' };
    const index = indexed([{ a: 'oat', b: 'milk' }, { a: 'oat' }], { a: copied, b: copied, all: { type: 'text' } });
    expect(found(index, { match: { all: { query: 'oat milk', operator: 'and' } } })).toEqual([0]);
  });

  test.each([['integer', 'many'], ['byte', 128], ['date', '2023-02-29'], ['boolean', 1], ['keyword', { a: 1 }]])(
    'a %s field refuses %j, and nothing is written',
    (type, f) => {
      const index = holding([], { type });
      expect(thrown(() => index.put({ id: 'a', f }))).toMatchObject({ code: 'invalid_document', path: 'f', id: 'a' });
      expect(index.get('a')).toBeUndefined();
    },
  );

  test('what only a server has fails when it is queried, and not before', () => {
    const index = indexed([{ name: 'a', at: { lat: 1, lon: 2 }, parts: [{ size: 1 }], body: 'running' }], {
      name: { type: 'keyword', doc_values: true, eager_global_ordinals: true },
      at: { type: 'geo_shape' },
      parts: { type: 'flattened' },
      body: { type: 'text', analyzer: 'kuromoji' },
    });
    expect(found(index, { term: { name: 'a' } })).toEqual([0]);
    for (const [field, cause] of [['at', 'geo_shape'], ['parts.size', 'flattened'], ['body', 'kuromoji']]) {
      expect(thrown(() => index.count({ match: { [field]: 1 } })).message).toContain(cause);
    }
  });
});
