import { createStore } from 'neartime';
import { describe, expect, test } from 'vitest';
import { record, thrown } from '../support/observe.js';
import { expectError, expectRefusal, loaded, numbered, setup } from '../support/setup.js';

/** Runs `action` on a small index, which must refuse it and stay as it was. */
function expectHarmless(action, code, ...words) {
  const { index } = loaded(numbered(1));
  const state = () => [index.stats(), index.entry('0')];
  const before = state();
  expectRefusal(() => action(index), code, ...words);
  expect(state()).toEqual(before);
  expect(index.put({ id: 'next' }).seqNo).toBe(1);
}

describe('settings', () => {
  test.each([['soon'], ['1000'], ['1m30s'], ['1M'], [''], [-2], [NaN], [true], [{}]])(
    'the interval %j is refused everywhere',
    (refreshInterval: any) => {
      const { store } = setup();
      expectRefusal(() => createStore({ refreshInterval }), 'invalid_setting', 'refreshInterval');
      expectRefusal(() => store.createIndex('x', { refreshInterval }), 'invalid_setting', 'refreshInterval');
      expect(store.createIndex('x').count()).toBe(0);
      expectHarmless((index) => index.configure({ refreshInterval }), 'invalid_setting', 'refreshInterval');
    },
  );

  test.each([
    ['maxRefreshListeners', -1], ['maxRefreshListeners', 1.5], ['maxDocs', 0], ['maxDocs', 'few'], ['ttl', 'long'],
    ['ttl', -5], ['id', 5], ['unique', [5]], ['schema', {}],
  ])('%s: %j is refused', (name, value) => {
    expectRefusal(() => setup({ [name]: value }), 'invalid_setting', name);
  });

  test('a misspelt option is named, with the nearest one', () => {
    expectRefusal(() => setup({ refresh_interval: '1s' }), 'invalid_setting', 'refresh_interval', 'refreshInterval');
  });

  test('configure applies all or nothing', () => {
    const { index, clock } = setup();
    expectRefusal(() => index.configure({ refreshInterval: -1, maxRefreshListeners: -1 }), 'invalid_setting');
    index.put({ id: 'a' });
    clock.advance(1000);
    expect(index.count()).toBe(1);
  });

  test.each([['things'], [''], [undefined]])('the index name %j is refused', (name) => {
    expectRefusal(() => setup().store.createIndex(name), 'invalid_setting');
  });

  test('an unknown event is refused', () => {
    expect(thrown(() => setup().index.on('refesh' as any, () => {})).message).toContain('refresh');
  });
});

describe('writes', () => {
  test.each([['waitfor'], ['yes'], [1]])('refresh: %j is refused before anything is written', (refresh) => {
    expectHarmless((index) => index.put({ id: '0' }, { refresh }), 'invalid_request', 'refresh');
    expectHarmless((index) => index.bulk([{ delete: '0' }], { refresh }), 'invalid_request', 'refresh');
    expectHarmless((index) => index.deleteByQuery({ match_all: {} }, { refresh }), 'invalid_request', 'refresh');
  });

  test('a misspelt condition is not ignored', () => {
    expectHarmless((index) => index.put({ id: '0' }, { if_seq_no: 9 }), 'invalid_request', 'ifSeqNo');
  });

  test.each([[''], [NaN], [{}], [['0']], [true]])('the id %j is refused', (id) => {
    const { index } = loaded(numbered(1));
    for (const write of [() => index.put({ id }), () => index.delete(id as any), () => index.update(id as any, {})]) {
      expect(thrown(write).code).toMatch(/^invalid_(document|request)$/);
    }
    expect(index.stats().translog.operations).toBe(0);
  });

  test.each([[null], [undefined], ['text'], [5], [[{ id: 'a' }]], [new Date(0)], [new Map()]])(
    '%j is no document',
    (doc) => expectHarmless((index) => index.put(doc), 'invalid_document', 'things'),
  );

  const cyclic: any = {};
  cyclic.again = cyclic;

  test.each([
    ['a function', () => {}], ['a Map', new Map([[1, 2]])], ['a Set', new Set([1])], ['a symbol', Symbol('x')],
    ['a RegExp', /x/], ['a promise', Promise.resolve()], ['an Error', new Error('x')],
    ['a typed array', new Uint8Array(2)], ['a cycle', cyclic],
  ])('%s in a document is refused with its path', (_, inner) => {
    const words = ['things', 'outer.inner'];
    expectHarmless((index) => index.put({ id: '0', outer: { inner } }), 'invalid_document', ...words);
    expectHarmless((index) => index.update('0', { outer: { inner } }), 'invalid_document', ...words);
    expectHarmless((index) => index.update('0', (d) => { d.outer = { inner }; }), 'invalid_document', ...words);
  });

  test('a document nested 100,000 deep is an error of ours, not a stack overflow', () => {
    let deep = {};
    for (let level = 0; level < 100_000; level++) deep = { deep };
    expect(thrown(() => setup().index.put(deep)).code).toMatch(/^(invalid_document|limit_exceeded)$/);
  });

  test('a value that does not fit its mapping is refused when written, not when searched', () => {
    const { index } = setup({ mappings: { properties: { n: { type: 'integer' }, at: { type: 'date' } } } });
    expectRefusal(() => index.put({ id: 'a', n: 'many' }), 'invalid_document', 'n');
    expectRefusal(() => index.put({ id: 'a', at: 'soon' }), 'invalid_document', 'at');
  });

  test.each([
    [{ type: 'float' }, 1e39],
    [{ type: 'scaled_float', scaling_factor: 100 }, 1e308],
  ])('a number that overflows %j is refused with either sign', (n, tooBig) => {
    const { index } = setup({ mappings: { properties: { n } } });
    expectRefusal(() => index.put({ id: 'a', n: tooBig }), 'invalid_document', 'does not fit');
    expectRefusal(() => index.put({ id: 'a', n: -tooBig }), 'invalid_document', 'does not fit');
    index.put({ id: 'a', n: -tooBig / 1000 }, { refresh: true });
    expect(index.count({ range: { n: { lt: 0 } } })).toBe(1);
  });

  test.each([[undefined], ['text'], [[]], [5]])('%j is no change for update', (change) => {
    const { index } = loaded(numbered(1));
    expect(thrown(() => index.update('0', change as any)).code).toMatch(/^invalid_(document|request)$/);
    expect(index.entry('0').version).toBe(1);
  });

  test('bulk needs a list', () => {
    expectHarmless((index) => index.bulk({ put: { id: 'a' } }), 'invalid_request');
  });
});

describe('recipes', () => {
  test.each([
    ['throws', (draft) => { draft.n = 5; throw new Error('oops'); }, /oops/],
    ['is async', async (draft) => { draft.n = 5; }, /async|synchronous/],
    ['is async and edits nothing yet', async () => {}, /async|synchronous/],
    ['edits its draft and returns another document', (draft) => ({ n: ++draft.n }), /either/],
  ])('one that %s changes nothing', (_, recipe, message) => {
    const { index } = loaded(numbered(1));
    expect(() => index.update('0', recipe as any)).toThrow(message);
    expect(index.entry('0')).toMatchObject({ doc: { n: 0 }, version: 1 });
  });

  test('one that writes to the same document loses no write in silence', () => {
    const { index } = loaded(numbered(1));
    const [item]: any = index.bulk([{
      update: '0',
      with: (draft) => { index.update('0', { inner: true }); draft.outer = true; },
    }]).items;
    if (item.error) expect(index.get('0').outer).toBeUndefined();
    else expect(index.get('0')).toMatchObject({ inner: true, outer: true });
  });

  test('one that refreshes inside a failing atomic bulk publishes no half of it', () => {
    const { index } = loaded(numbered(1));
    const ops = [{ put: { id: 'half' } }, { update: '0', with: () => { index.refresh(); } }, { create: { id: '0' } }];
    expect(() => index.bulk(ops, { atomic: true })).toThrow();
    expect([index.get('half'), index.count()]).toEqual([undefined, 1]);
  });
});

describe('requests', () => {
  test.each([
    [{ qeury: {} }, ['qeury', 'query']],
    [{ query: { trem: { n: 1 } } }, ['trem', 'term']],
    [{ query: { range: { n: { gtee: 1 } } } }, ['gtee', 'gte']],
    [{ aggs: { x: { avrg: { field: 'n' } } } }, ['avrg', 'avg']],
    [{ aggs: { x: { terms: { field: 'n', szie: 1 } } } }, ['szie', 'size']],
    [{ sort: [{ n: 'down' }] }, ['down']],
    [{ size: -1 }, ['size']],
    [{ size: 1.5 }, ['size']],
    [{ from: -1 }, ['from']],
    [{ sort: ['n'], search_after: [1, 2] }, ['search_after']],
    ['text', []],
  ])('%j is refused by search and search$', (request: any, words) => {
    expectHarmless((index) => index.search(request), 'invalid_request', 'things', ...words);
    expectError(thrown(() => { throw record(setup().index.search$(request)).error; }), 'invalid_request', ...words);
  });
});
