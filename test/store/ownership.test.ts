import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { record } from '../support/observe.js';
import { expectRefusal, loaded, numbered, setup } from '../support/setup.js';

function expectDeeplyFrozen(value, path = 'result') {
  if (typeof value !== 'object' || !value) return;
  expect(Object.isFrozen(value), path).toBe(true);
  for (const [key, child] of Object.entries(value)) expectDeeplyFrozen(child, `${path}.${key}`);
}

function attempt(change) {
  try {
    change();
  } catch {
    // Refusing loudly and changing a private copy both leave the store as it was.
  }
}

describe('what goes in', () => {
  test.each([
    ['put', (index, part) => index.put({ id: 'a', part })],
    ['a document frozen at the top', (index, part) => index.put(Object.freeze({ id: 'a', part }))],
    ['a partial', (index, part) => index.update('a', { part })],
    ['an assignment in a recipe', (index, part) => index.update('a', (draft) => { draft.part = part; })],
    ['the result of a recipe', (index, part) => index.update('a', () => ({ id: 'a', part }))],
    ['an upsert', (index, part) => index.bulk([{ delete: 'a' }, { update: 'a', with: {}, upsert: { id: 'a', part } }])],
    ['updateByQuery', (index, part) => index.updateByQuery({ match_all: {} }, { part })],
  ])('%s is copied, and the caller’s object stays the caller’s', (_, write) => {
    const { index } = loaded([{ id: 'a' }]);
    const part = { list: [{ n: 1 }], at: new Date(5) };
    write(index, part);
    part.list[0].n = 2;
    part.list.push({ n: 3 });
    part.at.setTime(6);
    expect(index.get('a')).toEqual({ id: 'a', part: { list: [{ n: 1 }], at: new Date(5) } });
    expectDeeplyFrozen(index.get('a'));
  });

  test('a generated id does not land in the caller’s object', () => {
    const doc = { n: 1 };
    setup().index.put(doc);
    expect(doc).toStrictEqual({ n: 1 });
  });

  test('a class instance is stored as its plain data', () => {
    class Point {
      constructor(public x: number) {}
      norm() { return this.x; }
    }
    expect(loaded([{ id: 'a', point: new Point(3) }]).index.get('a')).toStrictEqual({ id: 'a', point: { x: 3 } });
  });

  test('values from another realm, or without a prototype, are ordinary', () => {
    const foreign = runInNewContext('({ id: "a", list: [1], at: new Date(5), bare: Object.create(null) })');
    expect(loaded([foreign]).index.get('a')).toEqual({ id: 'a', list: [1], at: new Date(5), bare: {} });
  });

  test('an object used twice is not a cycle', () => {
    const shared = { n: 1 };
    expect(loaded([{ id: 'a', list: [shared, shared] }]).index.get('a').list).toEqual([shared, shared]);
  });

  test('a __proto__ key stays a key', () => {
    const text = '{"id":"a","__proto__":{"admin":true}}';
    const doc = loaded([JSON.parse(text)]).index.get('a');
    expect([JSON.stringify(doc), doc.admin]).toEqual([text, undefined]);
  });

  test.each([[NaN], [Infinity], [-0], [10n], [[1, undefined]], [new Date(NaN)], [new Set([1])]])(
    '%o is kept exactly or refused with its path',
    (value) => {
      const { index } = loaded([{ id: 'a', odd: 0 }]);
      const [item]: any = index.bulk([{ put: { id: 'a', odd: value } }]).items;
      if (item.error) expect(item.error.message).toContain('odd');
      else expect(index.get('a').odd).toEqual(value);
    },
  );

  test('changing a request after subscribing changes nothing', () => {
    const { index } = loaded(numbered(3));
    const request = { query: { terms: { n: [1] } }, size: 5 };
    const live = record(index.search$(request));
    request.query.terms.n.push(2);
    request.size = 0;
    index.bulk([{ put: { id: 'a', n: 1 } }, { put: { id: 'b', n: 2 } }], { refresh: true });
    expect(live.last.docs.map((doc) => doc.id)).toEqual(['1', 'a']);
  });
});

describe('what comes out', () => {
  test('results are frozen throughout', () => {
    const { index } = loaded(numbered(3, (n) => ({ tags: [`t${n}`] })));
    const aggs = { tags: { terms: { field: 'tags' }, aggs: { n: { stats: { field: 'n' } } } } };
    const request = { sort: ['n'], aggs };
    const live = record(index.search$(request));
    index.update('0', { n: 9 }, { refresh: true });
    for (const result of [index.search(request), ...live.values]) expectDeeplyFrozen(result);
  });

  test('changing an entry or a write’s result does not reach the store', () => {
    const { index } = setup();
    const result: any = index.put({ id: 'a' });
    attempt(() => (result.version = 50));
    attempt(() => ((index.entry('a') as any).version = 60));
    attempt(() => ((index.stats().docs as any).count = 70));
    expect([index.put({ id: 'a' }).version, index.stats().docs.count]).toEqual([2, 0]);
  });

  test('a Date cannot be changed, and is still a Date', () => {
    const { index } = loaded([{ id: 'a', at: new Date(5) }]);
    const setters = Object.getOwnPropertyNames(Date.prototype).filter((name) => name.startsWith('set'));
    for (const setter of setters) attempt(() => index.get('a').at[setter](7));
    const { at } = index.get('a');
    expect(at).toBeInstanceOf(Date);
    expect([at, structuredClone(at), new Date(at)]).toEqual([new Date(5), new Date(5), new Date(5)]);
    expect(JSON.stringify(at)).toBe('"1970-01-01T00:00:00.005Z"');
  });

  test('a recipe cannot change the Date of an earlier version', () => {
    const { index } = loaded([{ id: 'a', at: new Date(5) }]);
    attempt(() => index.update('a', (draft) => { draft.at.setTime(6); }));
    expect(+index.search().docs[0].at).toBe(5);
  });

  test('a refused document is left unfrozen', () => {
    const doc = { id: 'a', part: {}, run() {} };
    expectRefusal(() => setup().index.put(doc), 'invalid_document');
    expect([doc, doc.part].some(Object.isFrozen)).toBe(false);
  });
});

describe('identity', () => {
  const make = () => ({ id: 'a', n: 1, owner: { name: 'Ann' }, list: [{ n: 1 }, { n: 2 }], at: new Date(5) });

  test('every read gives the same object, also after an equal copy is put and after a merge', () => {
    const { index } = loaded([make()]);
    const doc = index.get('a');
    index.put(make(), { refresh: true });
    index.merge();
    const { docs, hits } = index.search();
    for (const read of [index.get('a'), index.entry('a').doc, docs[0], hits[0].doc]) expect(read).toBe(doc);
  });

  test.each([
    ['put', (index) => index.put({ ...make(), list: [{ n: 1 }, { n: 3 }] })],
    ['a partial', (index) => index.update('a', { list: [{ n: 1 }, { n: 3 }] })],
    ['a recipe', (index) => index.update('a', (draft) => { draft.list[1].n = 3; })],
  ])('%s keeps the unchanged subtrees', (_, write) => {
    const { index } = loaded([make()]);
    const before = index.get('a');
    write(index);
    const after = index.get('a');
    expect([before.list[1].n, after.list[1].n]).toEqual([2, 3]);
    expect(after.owner).toBe(before.owner);
    expect(after.at).toBe(before.at);
    expect(after.list[0]).toBe(before.list[0]);
  });

  test('subtrees keep their identity when a recipe moves them', () => {
    const { index } = loaded([make()]);
    const { list } = index.get('a');
    index.update('a', (draft) => { draft.list.unshift({ n: 0 }); });
    expect(index.get('a').list[1]).toBe(list[0]);
    expect(index.get('a').list[2]).toBe(list[1]);
  });

  test.each([
    [{ a: 1, b: 2 }, { a: 1 }],
    [{ a: undefined }, { b: 1 }],
    [{ a: 1, b: 2 }, { a: 1, c: undefined }],
    [[1, 2], [1]],
    [[], {}],
    [{}, []],
    [{ 0: 'x' }, ['x']],
    [new Date(5), {}],
    [{}, new Date(5)],
    [{}, null],
  ])('%j is not mistaken for %j', (first, second) => {
    const { index } = loaded([{ id: 'a', value: first }]);
    index.put({ id: 'a', value: second });
    expect(JSON.stringify(index.get('a').value)).toBe(JSON.stringify(second));
  });
});
