import { createStore as createCoreStore } from 'neartime/core';
import { explain } from 'neartime/features';
import { describe, expect, test } from 'vitest';
import { expectRefusal, loaded, numbered, setup } from '../support/setup.js';
import { opened } from '../sync/backend.js';

const open = { query: { term: { done: false } }, sort: ['n'], size: 2 };
const todos = () => loaded(numbered(4, () => ({ done: false })));

test('each reason follows a document through its life', () => {
  const { index, clock } = todos();
  expect(index.explain('a', open)).toEqual({ reason: 'missing' });
  index.put({ id: 'a', n: 9, done: false });
  expect(index.explain('a', open)).toEqual({ reason: 'unrefreshed' });
  expect(index.count()).toBe(4);
  clock.advance(1000);
  expect(index.explain('a', open)).toEqual({ reason: 'off_page', position: 4 });
  index.update('a', { n: 8 });
  expect(index.explain('a', open)).toEqual({ reason: 'off_page', position: 4 });
  index.update('a', { n: 0.5 });
  expect(index.explain('a', open)).toEqual({ reason: 'unrefreshed' });
  clock.advance(1000);
  expect(index.explain('a', open)).toEqual({ reason: 'listed', position: 1 });
  index.update('a', { done: true }, { refresh: true });
  expect(index.explain('a', open)).toEqual({ reason: 'no_match', path: 'query.term' });
  expect(index.explain('a')).toEqual({ reason: 'listed', position: 4 });
});

test('an unrefreshed write leaves a listed document listed, and decides about any other', () => {
  const { index } = todos();
  index.bulk([{ delete: '0' }, { delete: '2' }]);
  for (const id of ['1', '3']) index.update(id, { done: true });
  index.put({ id: 'new', done: true });
  const reasons = [0, 1, 2, 3, 'new'].map((id) => index.explain(id, open).reason);
  expect(reasons).toEqual(['listed', 'listed', 'missing', 'no_match', 'no_match']);
});

describe('path', () => {
  const doc = { id: 'a', n: 1, title: 'red fox', parts: [{ kind: 'x', size: 1 }, { kind: 'y', size: 2 }] };
  const mappings = { properties: { title: { type: 'text' }, parts: { type: 'nested' }, none: { type: 'nested' } } };
  const [yes, no] = [{ term: { n: 1 } }, { range: { n: { gt: 5 } } }];
  const inParts = (query: object) => ({ nested: { path: 'parts', query } });
  const part = (field: string, value: unknown) => ({ term: { [`parts.${field}`]: value } });

  test.each<[string, object]>([
    ['bool.filter[1].range', { bool: { must: yes, filter: [yes, no, no] } }],
    ['bool.filter.range', { bool: { filter: no, must: no } }],
    ['bool.must[0].bool.must_not[1].term', { bool: { must: [{ bool: { must_not: [no, yes] } }] } }],
    ['bool.should', { bool: { should: [no, no] } }],
    ['bool.should', { bool: { filter: yes, should: [yes, no], minimum_should_match: 2 } }],
    ['bool.should[0].range', { bool: { should: [no] } }],
    ['bool.filter.range', { bool: { should: [no, no], filter: no } }],
    ['constant_score.filter.range', { constant_score: { filter: no } }],
    ['boosting.positive.range', { boosting: { positive: no, negative: yes, negative_boost: 0.5 } }],
    ['function_score.query.range', { function_score: { query: no, weight: 2 } }],
    ['function_score.min_score', { function_score: { weight: 2, min_score: 3 } }],
    ['dis_max', { dis_max: { queries: [no, no] } }],
    ['bool.must[1].match', { bool: { must: [{ fuzzy: { title: 'fix' } }, { match: { title: 'blue' } }] } }],
    ['nested.query.bool.must[1].term', inParts({ bool: { must: [part('kind', 'x'), part('size', 3)] } })],
    ['nested.query.bool', inParts({ bool: { must: [part('kind', 'x'), part('size', 2)] } })],
    ['nested.query.bool.must_not.exists', inParts({ bool: { must_not: { exists: { field: 'parts.kind' } } } })],
    ['nested', { nested: { path: 'none', query: { term: { 'none.kind': 'x' } } } }],
  ])('query.%s', (path, query) => {
    const { index } = loaded([doc], { mappings });
    expect(index.explain('a', { query })).toEqual({ reason: 'no_match', path: `query.${path}` });
  });

  test('names what rules a match out afterwards', () => {
    const { index } = loaded([{ id: 'first', n: 1 }, doc], { mappings });
    const query = { match: { title: 'fox' } };
    expect(index.explain('a', { query, post_filter: { bool: { must: no } } }).path).toBe('post_filter.bool.must.range');
    expect(index.explain('a', { query, post_filter: no, min_score: 50 }).path).toBe('min_score');
    expect(index.explain('a', { collapse: { field: 'n' } })).toEqual({ reason: 'no_match', path: 'collapse' });
  });
});

test('a position may lie deep, in any segment', () => {
  const { index } = loaded(numbered(20_000));
  const request = { sort: [{ n: 'desc' }], from: 15_000 };
  expect(index.explain(4990, request)).toEqual({ reason: 'listed', position: 15_009 });
  expect(index.explain(4989, request)).toEqual({ reason: 'off_page', position: 15_010 });
  expect(index.explain(19_999, request)).toEqual({ reason: 'off_page', position: 0 });
});

test('a looked-up document counts as of its own refresh', () => {
  const { store, index: users } = loaded([{ id: 'u', name: 'Ada' }]);
  const issues = store.createIndex<any>('issues', { lookups: { owner: { index: users, field: 'ownerId' } } });
  const request = { query: { term: { 'owner.name': 'Grace' } } };
  issues.put({ id: 'a', ownerId: 'u' }, { refresh: true });
  expect(issues.explain('a', request)).toEqual({ reason: 'no_match', path: 'query.term' });
  users.update('u', { name: 'Grace' });
  expect([issues.explain('a', request).reason, issues.search(request).total]).toEqual(['unrefreshed', 0]);
  users.refresh();
  expect(issues.explain('a', request)).toEqual({ reason: 'listed', position: 0 });
});

test('a synced document is explained by its old id and its new one', async () => {
  const { issues, sends, clock } = await opened([{ id: 'first' }]);
  const created = issues.create({ id: 'draft' });
  expect(issues.explain('draft').reason).toBe('unrefreshed');
  await clock.pass(1000);
  await sends[0].answer({ id: 'final' });
  await created;
  const listed = { reason: 'listed', position: 1 };
  expect([issues.explain('draft'), issues.explain('final')]).toEqual([listed, listed]);
  await clock.pass(1000);
  expect([issues.explain('draft'), issues.explain('final')]).toEqual([listed, listed]);
});

test('bad input is refused, and a core store names the import', () => {
  const { index } = setup();
  expectRefusal(() => index.explain(undefined), 'invalid_request', 'expected an id');
  expectRefusal(() => index.explain('a', { qeury: {} }), 'invalid_request', '"query"');
  expectRefusal(() => createCoreStore().createIndex('a').explain('a'), 'invalid_request', 'import { explain }');
  expect(createCoreStore({ features: [explain] }).createIndex('a').explain('a').reason).toBe('missing');
});
