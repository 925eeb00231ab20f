import { createStore } from 'neartime';
import { describe, expect, test } from 'vitest';
import { found, indexed } from '../search/indexed.js';
import { record, thrown } from '../support/observe.js';

const DOCS = [
  { offers: [{ colour: 'red', price: 9 }, { colour: 'blue', price: 2 }] },
  { offers: [{ colour: 'red', price: 3 }, null, { colour: 'red', price: 1 }] },
  { offers: { colour: 'blue', price: 5 } },
  {},
];
const OFFERS = { type: 'nested', properties: { colour: { type: 'keyword' }, price: { type: 'long' } } };
const red = { term: { 'offers.colour': 'red' } };
const cheapRed = { bool: { filter: [red, { range: { 'offers.price': { lt: 5 } } }] } };

describe.each([['mapped', { offers: OFFERS }], ['unmapped', undefined]])('%s', (_, properties) => {
  const index = indexed(DOCS, properties);

  test('one and the same object must match', () => {
    expect(found(index, { nested: { path: 'offers', query: cheapRed } })).toEqual([1]);
    expect(found(index, { nested: { path: 'offers', query: { bool: { must_not: red } } } })).toEqual([0, 2]);
  });

  test('a sort reads the objects that its filter lets through', () => {
    const sort = { 'offers.price': { order: 'desc', nested: { path: 'offers', filter: red }, mode: 'sum' } } as const;
    expect(index.search({ sort }).hits.map((hit) => hit.sort![0])).toEqual([9, 4, null, null]);
  });

  test('inner hits say which objects matched', () => {
    const inner_hits = { sort: ['offers.price'], from: 1 };
    const [hit] = index.search({ query: { nested: { path: 'offers', query: cheapRed, inner_hits } } }).hits;
    expect(hit.inner_hits!.offers.hits).toEqual({
      total: { value: 2, relation: 'eq' },
      max_score: null,
      hits: [{
        _index: 'things',
        _id: '1',
        _nested: { field: 'offers', offset: 0 },
        _score: null,
        _source: { colour: 'red', price: 3 },
        sort: [3],
      }],
    });
  });
});

test.each([['avg', 2], ['sum', 4], ['max', 3], ['min', 1], ['none', 0]] as const)('score_mode %s', (mode, score) => {
  const priced = (price: number) => ({ constant_score: { filter: { term: { 'offers.price': price } }, boost: price } });
  const query = { nested: { path: 'offers', score_mode: mode, query: { bool: { should: [priced(1), priced(3)] } } } };
  expect(indexed(DOCS, { offers: OFFERS }).search({ query }).hits.map((hit) => hit.score)).toEqual([score]);
});

test('the fields of a mapped object are seen outside a nested clause only with include_in_parent', () => {
  expect(found(indexed(DOCS, { offers: OFFERS }), red)).toEqual([]);
  expect(found(indexed(DOCS, { offers: { ...OFFERS, include_in_parent: true } }), cheapRed)).toEqual([0, 1]);
});

test('realtime searches, snapshots and writes by query see the objects of their own moment', () => {
  const index = indexed(DOCS, { offers: OFFERS });
  const query = { nested: { path: 'offers', query: red } };
  const snapshot = index.snapshot();
  expect(index.count(query)).toBe(2);
  index.put({ id: 9, offers: [{ colour: 'red' }] });
  expect(index.deleteByQuery({ nested: { path: 'offers', query: cheapRed } }).deleted).toBe(1);
  index.delete(0);
  expect([index.count(query), index.count(query, { realtime: true })]).toEqual([2, 1]);
  index.refresh();
  expect([snapshot.count(query), index.count(query)]).toEqual([2, 1]);
});

test('a live search follows a change that moves values between objects', () => {
  const index = indexed(DOCS, { offers: OFFERS });
  const query = { nested: { path: 'offers', query: { bool: { must: [red, cheapRed] } } } };
  const live = record(index.search$({ query }));
  index.update(0, { offers: [{ colour: 'red', price: 2 }, { colour: 'blue', price: 9 }] }, { refresh: true });
  expect(live.values.map(({ total }) => total)).toEqual([1, 2]);
});

test('prepare indexes the objects, so that the search analyses only its own text', async () => {
  const analysed: string[] = [];
  const analyzer = (text: string) => (analysed.push(text), [text]);
  const properties = { offers: { type: 'nested', properties: { colour: { type: 'text', analyzer } } } };
  const index = createStore().createIndex<any>('things', { mappings: { properties } });
  index.bulk(DOCS.map((doc) => ({ put: doc })), { refresh: true });
  const query = { nested: { path: 'offers', query: { match: { 'offers.colour': 'red' } } } };
  await index.prepare({ query });
  analysed.length = 0;
  expect(index.count(query)).toBe(2);
  expect(analysed).not.toContain('blue');
});

test('a path that is mapped otherwise is refused, unless that is to be ignored', () => {
  const index = indexed(DOCS, { offers: { properties: OFFERS.properties } });
  expect(thrown(() => index.count({ nested: { path: 'offers', query: red } })).message).toContain('type nested');
  expect(index.count({ nested: { path: 'offers', query: red, ignore_unmapped: true } })).toBe(0);
});

test('two inner_hits of one name are refused', () => {
  const clause = { nested: { path: 'offers', query: red, inner_hits: {} } };
  expect(thrown(() => indexed(DOCS).search({ query: { bool: { must: [clause, clause] } } })).message).toContain('name');
});
