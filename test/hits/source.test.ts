import { expect, test } from 'vitest';
import { indexed } from '../search/indexed.js';
import { record, thrown } from '../support/observe.js';

const DOC = {
  title: 'Tea',
  due: new Date(0),
  owner: { name: 'Ann', address: { city: 'Oslo', zip: null } },
  steps: [{ what: 'boil', minutes: 3 }, { what: 'pour' }],
  'a.b': 1,
};

test.each([
  [false, {}],
  ['title', { title: 'Tea' }],
  [['due', 'owner.name', 'absent'], { due: DOC.due, owner: { name: 'Ann' } }],
  ['steps.minutes', { steps: [{ minutes: 3 }] }],
  ['a', { 'a.b': 1 }],
  ['*.ad*.zip', { owner: { address: { zip: null } } }],
  [{ includes: 'owner', excludes: ['*.city'] }, { owner: { name: 'Ann', address: { zip: null } } }],
  [{ include: ['owner'], exclude: 'owner.*' }, { owner: {} }],
  ['title.keyword', {}],
])('_source %j', (_source, expected) => {
  const { docs, hits } = indexed([DOC]).search({ _source } as object);
  expect(docs).toEqual([expected]);
  expect(hits[0].doc).toBe(docs[0]);
});

test('a projection is frozen throughout, and a filter that drops nothing gives the document itself', () => {
  const index = indexed([DOC]);
  const [{ steps, owner }] = index.search({ _source: ['steps.what', 'owner.address'] }).docs;
  expect([steps, steps[0], owner].map(Object.isFrozen)).toEqual([true, true, true]);
  expect(owner.address).toBe(index.get(0).owner.address);
  for (const _source of [true, [], {}]) expect(index.search({ _source }).docs[0]).toBe(index.get(0));
});

test('a field named __proto__ stays a field', () => {
  const [doc] = indexed([JSON.parse('{"__proto__":{"a":1,"b":2}}')]).search({ _source: '__proto__.a' }).docs;
  expect(JSON.stringify(doc)).toBe('{"__proto__":{"a":1}}');
});

test('a live search is silent about other fields, and keeps the projections that did not change', () => {
  const index = indexed([DOC, DOC]);
  const live = record(index.search$({ _source: ['title', 'due'] }));
  index.update(0, { owner: { name: 'Bo' } }, { refresh: true });
  index.put({ ...DOC, id: 1, more: 1 }, { refresh: true });
  expect(live.values).toHaveLength(1);
  index.update(1, { due: new Date(5) }, { refresh: true });
  expect(live.values).toHaveLength(2);
  expect(live.last.docs[1].due).toEqual(new Date(5));
  expect(live.last.hits[0]).toBe(live.values[0].hits[0]);
});

test('fields and docvalue_fields give values as the mapping reads them', () => {
  const index = indexed([{ tags: ['b', 'A', 'b'], weight: 0.1, day: '2024-03-15', at: new Date(0), free: { n: 1 } }], {
    tags: { type: 'keyword', normalizer: 'lowercase' },
    weight: { type: 'float' },
    day: { type: 'date' },
  });
  const fields = ['tags', 'weight', { field: 'day', format: 'yyyy' }, 'at', 'fr*', 'absent'];
  expect(index.search({ fields }).hits[0].fields).toEqual({
    tags: ['b', 'a', 'b'], weight: [0.1], day: ['2024'], at: ['1970-01-01T00:00:00.000Z'], 'free.n': [1],
  });
  expect(index.search({ fields: ['day'], docvalue_fields: ['tags'] }).hits[0].fields).toEqual({
    day: ['2024-03-15T00:00:00.000Z'], tags: ['a', 'b'],
  });
});

test('a hit has only the members that were asked for', () => {
  const result = indexed([DOC]).search({ timeout: '1s', version: true, stats: ['a'], explain: false });
  expect(Object.keys(result.hits[0])).toEqual(['id', 'doc', 'score', 'sort']);
  expect(result).not.toHaveProperty('suggest');
});

test.each([
  [{ _source: 7 }, '_source'],
  [{ _source: { includs: [] } }, '_source.includs'],
  [{ explain: true }, 'explain'],
  [{ script_fields: { a: { script: '1' } } }, 'script_fields'],
  [{ fields: [{ field: 'due', format: 'nonsense!' }] }, 'fields[0].format'],
])('%j is refused', (request, path) => {
  expect(thrown(() => indexed([]).search(request as object))).toMatchObject({ code: 'invalid_request', path });
});
