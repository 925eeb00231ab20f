import { from, of } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { record, track } from '../support/observe.js';
import { expectError, numbered } from '../support/setup.js';
import { settle } from '../support/virtual-clock.js';
import { httpError, offline, open, opened, until } from './backend.js';

const A = { id: 'a', title: 'Old', done: false, rev: 1 };
const B = { id: 'b', title: 'Other', done: false, rev: 1 };
const MODES = [{ version: 'rev' }, {}];

describe.each(MODES)('with %o', (mode) => {
  test('a change or a load neither undoes a pending write nor hides behind it', async () => {
    const { issues, emit, loads, sends, listed } = await opened([A, B], mode);
    issues.update('a', { title: 'Mine' });
    issues.delete('b');
    issues.create({ id: 'c' });
    emit([{ put: { ...A, title: 'Theirs', done: true, rev: 2 } }, { put: { ...B, rev: 2 } }]);
    expect(listed()).toEqual([{ ...A, title: 'Mine', done: true, rev: 2 }, { id: 'c' }]);
    issues.invalidate();
    await loads[1].answer([{ ...A, title: 'Theirs', n: 1, rev: 3 }, { ...B, rev: 3 }]);
    expect(listed()).toEqual([{ ...A, title: 'Mine', n: 1, rev: 3 }, { id: 'c' }]);
    await sends[0].fail(httpError(409));
    expect(issues.get('a').title).toBe('Theirs');
  });

  test('a load removes what it lacks, and spares what arrived after it began', async () => {
    const { issues, emit, loads, sends, listed } = await opened([A, B, { ...A, id: 'c' }, { ...A, id: 'gone' }], mode);
    issues.invalidate();
    emit([{ put: { ...A, title: 'Newer', rev: 2 } }, { put: { ...A, id: 'new' } }, { delete: 'b' }]);
    issues.update('c', { done: true });
    await sends[0].answer();
    await loads[1].answer([A, { ...B, rev: 2 }, { ...A, id: 'c' }]);
    expect(listed()).toEqual([{ ...A, title: 'Newer', rev: 2 }, { ...A, id: 'c', done: true }, { ...A, id: 'new' }]);
  });

  test('an unchanged document keeps its identity and wakes nobody', async () => {
    const { issues, emit, loads, sends, clock } = await opened([{ ...A, tags: ['x'] }], mode);
    issues.update('a', { done: true }, { refresh: true });
    const doc = issues.get('a');
    const heard = [record(issues.get$('a')), record(issues.search$())];
    const events: unknown[] = [];
    for (const type of ['write', 'refresh'] as const) issues.on(type, (event) => events.push(event));
    await sends[0].answer(structuredClone(doc));
    emit({ put: structuredClone(doc) });
    issues.invalidate();
    await loads[1].answer([structuredClone(doc)]);
    await clock.pass(2000);
    expect(issues.get('a')).toBe(doc);
    expect([heard.map(({ values }) => values.length), events]).toEqual([[1, 1], []]);
  });

  test.each([['the document', { ...A, title: 'Mine', rev: 2 }], ['nothing', undefined]])(
    'a reply of %s that comes after its echo and a newer change is no news',
    async (_, reply) => {
      const { issues, emit, sends, loads, clock } = await opened([A], mode);
      issues.update('a', { title: 'Mine' });
      emit([{ put: { ...A, title: 'Mine', rev: 2 } }, { put: { ...A, title: 'Theirs', rev: 3 } }]);
      await sends[0].answer(reply);
      await clock.pass(60_000);
      expect([issues.get('a').title, loads.length]).toEqual(['Theirs', 1]);
    },
  );

  test('a document that is deleted under a pending update stays deleted', async () => {
    const { issues, emit, sends, listed } = await opened([A], mode);
    issues.update('a', { title: 'Mine' });
    emit({ delete: 'a' });
    expect(listed()).toEqual([]);
    await sends[0].answer({ ...A, title: 'Mine', rev: 2 });
    expect(listed()).toEqual([]);
  });

  test('when nothing tells whether a change or the reply is newer, a quiet load does', async () => {
    const { issues, emit, sends, loads, clock } = await opened([A], mode);
    const theirs = { ...A, title: 'Theirs', rev: 3 };
    issues.update('a', { title: 'Mine' });
    emit({ put: theirs });
    await sends[0].answer();
    expect(issues.get('a').title).toBe('Mine');
    await clock.pass(5000);
    expect(issues.status.state).toBe('fresh');
    await loads[1].answer([theirs]);
    expect(issues.get('a')).toEqual(theirs);
  });

  test('a recipe’s changes to an array merge with those of others, and its echo does not double them', async () => {
    const { issues, emit } = await opened([{ id: 'a', tags: ['x', 'y'], notes: [{ n: 1 }], list: [1], rev: 1 }], mode);
    issues.update('a', (draft) => void (draft.tags.shift(), draft.notes.push({ n: 2 })));
    issues.update('a', { list: [1, 2] });
    emit({ put: { id: 'a', tags: ['x', 'y', 'z'], notes: [{ n: 1 }, { n: 3 }], list: [1, 3], rev: 2 } });
    const merged = { id: 'a', tags: ['y', 'z'], notes: [{ n: 1 }, { n: 3 }, { n: 2 }], list: [1, 2] };
    expect(issues.get('a')).toEqual({ ...merged, rev: 2 });
    emit({ put: { ...merged, rev: 3 } });
    expect(issues.get('a')).toEqual({ ...merged, rev: 3 });
    expect(Object.isFrozen(issues.get('a').notes)).toBe(true);
  });
});

describe('a recipe’s change inside an array', () => {
  const [x, y, z] = ['x', 'y', 'z'].map((id) => ({ id, done: false }));
  const done = (item: object) => ({ ...item, done: true });
  const tick = (items: any[]) => (items[0].done = true);
  const [hi, hi1, hi2] = [{ text: 'Hi' }, { text: 'Hi', id: 1 }, { text: 'Hi', id: 2 }];
  const greet = (items: any[]) => items.push(hi);

  test.each([
    ['follows an item by its id', [x, y], tick, [z, done(y), { ...x, n: 1 }], [z, done(y), { ...done(x), n: 1 }]],
    ['keeps to its place', [0, 0], (items: any[]) => (items[0] = 1), [0, 2, 3], [1, 2, 3]],
    ['may swap items', [x, y], (items: any[]) => items.reverse(), [x, y, z], [y, x, z]],
    ['replaces the array if its item cannot be found', [x, y], tick, [z, y], [done(x), y]],
    ['never edits the item that took its place', [{ n: 1 }], tick, [{ n: 0 }, { n: 1 }], [{ n: 1, done: true }]],
    ['is not doubled by an echo with more fields', [hi1], greet, [hi1, hi2], [hi1, hi2]],
    ['does not take an older item for its echo', [hi1], greet, [{ ...hi1, n: 1 }], [{ ...hi1, n: 1 }, hi]],
  ] as [string, any[], (items: any[]) => unknown, any[], any[]][])('%s', async (_, items, edit, theirs, expected) => {
    const { issues, emit } = await opened([{ id: 'a', items }]);
    issues.update('a', (draft) => void edit(draft.items));
    for (const items of [theirs, expected]) {
      emit({ put: { id: 'a', items } });
      expect(issues.get('a').items).toEqual(expected);
    }
  });
});

describe('versions', () => {
  test.each([
    ['numbers', 'rev', (n: number) => n],
    ['numbers in strings', 'rev', (n: number) => `${n + 8}`],
    ['dates', (doc: any) => doc.rev, (n: number) => new Date(n * 1000)],
    ['ISO dates', 'rev', (n: number) => new Date(n * 1000).toISOString()],
  ])('as %s make the newest win, whatever the order and however late', async (_, version, rev) => {
    const at = (n: number) => ({ id: 'a', n, rev: rev(n) });
    const { issues, emit, loads, clock } = await opened([at(1)], { version });
    emit([{ put: at(3) }, { put: at(2) }, { delete: 'a', version: rev(2) }]);
    issues.invalidate();
    await loads[1].answer([at(2)]);
    expect(issues.get('a').n).toBe(3);
    emit({ delete: 'a', version: rev(5) });
    await clock.pass(3_600_000);
    emit({ put: at(4) });
    issues.invalidate();
    await loads[2].answer([at(4)]);
    expect(issues.get('a')).toBeUndefined();
    emit({ put: at(6) });
    expect(issues.get('a').n).toBe(6);
  });

  test('are not used up by a local edit, even one that writes the version field', async () => {
    const { issues, emit, sends } = await opened([A], { version: 'rev' });
    issues.update('a', { title: 'Mine', rev: 99 });
    await sends[0].answer();
    emit({ put: A });
    expect(issues.get('a').title).toBe('Mine');
    emit({ put: { ...A, title: 'Mine!', rev: 2 } });
    expect(issues.get('a').title).toBe('Mine!');
  });

  test('let a later load bring back what an earlier one lacked', async () => {
    const { issues, loads, emit, listed } = await opened([A], { version: 'rev' });
    issues.invalidate();
    await loads[1].answer([]);
    emit({ put: A });
    expect(listed()).toEqual([]);
    issues.invalidate();
    await loads[2].answer([A]);
    expect(listed()).toEqual([A]);
  });

  test.each([undefined, null, 'soon'])('of %o never replace a document that has one', async (rev) => {
    const { issues, emit, loads, sends, errors, listed } = await opened([A, B], { version: 'rev' });
    const bad = { id: 'a', ok: true, rev };
    emit({ put: bad });
    issues.invalidate();
    await loads[1].answer([bad, B]);
    const saving = track(issues.update('a', { done: true }));
    await sends[0].answer(bad);
    expect([saving.state, listed(), errors.length]).toEqual(['resolved', [{ ...A, done: true }, B], 3]);
    for (const error of errors) expectError(error, 'invalid_document', 'version');
  });

  test('that are missing are reported once, and the documents are kept', async () => {
    const { errors, listed } = await opened([A, B], { version: 'rve' });
    expectError(errors[0], 'invalid_document', 'version');
    expect([errors.length, listed()]).toEqual([1, [A, B]]);
  });
});

describe('a load', () => {
  test.each([
    ['an array', () => [A, B]],
    ['an iterable', () => new Set([A, B]).values()],
    ['an async iterable', async function* () { yield A; yield B; }],
    ['pages', async function* () { yield [A]; yield [B]; }],
    ['an Observable of an array', () => of([A, B])],
    ['an Observable of documents', () => from([A, B])],
    ['a Response', async () => Response.json([A, B])],
  ])('may give %s, which is searchable once it is ready', async (_, load) => {
    const { issues } = open({ load });
    expect(issues.status).toEqual({ state: 'loading', error: undefined, pending: 0 });
    await issues.ready;
    expect([issues.search().docs, issues.status.state]).toEqual([[A, B], 'fresh']);
  });

  test('runs in slices', async () => {
    const { issues } = open({ load: () => numbered(5000) });
    const counts = new Set<number>();
    await until(() => counts.add(issues.count(undefined, { realtime: true })) && issues.status.state === 'fresh');
    expect([...counts].filter((count) => count > 0 && count < 5000).length).toBeGreaterThan(0);
    expect(issues.count()).toBe(5000);
  });

  test('that fails halfway removes nothing, and is tried again if the fault may pass', async () => {
    const { issues, loads, errors, listed, clock } = await opened([A, B]);
    const states = record(issues.status$);
    const fault = offline();
    issues.invalidate();
    await loads[1].answer((async function* () { yield { ...A, done: true }; throw fault; })());
    expect(listed()).toEqual([{ ...A, done: true }, B]);
    await clock.pass(100);
    await loads[2].fail(fault);
    await clock.pass(200);
    await loads[3].answer([A]);
    expect(states.values.map(({ state, error }) => [state, error])).toEqual([
      ['fresh', undefined], ['stale', undefined], ['error', fault], ['fresh', undefined],
    ]);
    expect([errors, listed()]).toEqual([[fault], [A]]);
  });

  test('that throws is reported, ends the wait for ready, and is not tried again', async () => {
    let calls = 0;
    const { issues, errors, clock } = open({ load: () => { throw httpError(401 + calls++); } });
    await issues.ready;
    await clock.pass(60_000);
    expect([issues.status.state, issues.status.error, calls]).toEqual(['error', errors[0], 1]);
  });

  test.each([[{ items: [A] }], [undefined], ['ab'], [[{ key: 1 }]]])('of %o removes nothing', async (list) => {
    const { issues, loads, listed } = await opened([A]);
    issues.invalidate();
    await loads[1].answer(list);
    expectError(issues.status.error, 'invalid_document');
    expect(listed()).toEqual([A]);
  });

  test('gives way to a later one', async () => {
    const { issues, loads, listed } = open();
    const ready = track(issues.ready);
    issues.invalidate();
    await loads[1].answer([B]);
    await loads[0].answer([A]);
    expect([loads[0].signal.aborted, listed(), ready.state]).toEqual([true, [B], 'resolved']);
  });
});

test('a bad document is reported, and leaves its row and its neighbours', async () => {
  const title = z.string().transform((text) => `${text}!`);
  const schema = z.object({ id: z.string(), title, n: z.any().optional() });
  const mappings = { properties: { n: { type: 'long' } } };
  const { issues, loads, emit, errors, listed } = await opened([A], { schema, mappings });
  emit([{ put: { id: 'a', title: 1 } }, { put: { ...A, n: 'x' } }, null, { upsert: A }, { delete: {} }, { put: B }]);
  issues.invalidate();
  await loads[1].answer([{ id: 'a' }, 7, B]);
  expect(errors.map(({ code }) => code.slice(8))).toEqual(
    ['document', 'document', 'request', 'request', 'request', 'document', 'document'],
  );
  expect(listed()).toEqual([{ id: 'a', title: 'Old!' }, { id: 'b', title: 'Other!' }]);
  expect(issues.status.state).toBe('fresh');
});

test('the server’s documents are not held to unique, as their changes may arrive in any order', async () => {
  const { emit, errors, listed } = await opened([A, B], { unique: ['title'] });
  emit([{ put: { ...A, title: 'Other' } }, { put: { ...B, title: 'Old' } }]);
  expect([errors, listed().map(({ title }) => title)]).toEqual([[], ['Other', 'Old']]);
});

test('a load renews a ttl, and a row does not expire under a pending write', async () => {
  const { issues, loads, clock, listed, sends } = await opened([A, B], { ttl: '10s' });
  await clock.pass(9000);
  issues.invalidate();
  await loads[1].answer([A, B]);
  issues.update('b', { done: true });
  await clock.pass(9000);
  expect(listed()).toHaveLength(2);
  await clock.pass(9000);
  expect(listed()).toEqual([{ ...B, done: true }]);
  await sends[0].answer();
  await clock.pass(10_000);
  expect(listed()).toEqual([]);
});

describe('a stream of changes', () => {
  test('that fails is subscribed to again, and a load follows', async () => {
    const { issues, stream, loads, clock, errors, listed, emit } = await opened([A]);
    const fault = new Error('Closed');
    stream.subscriber!.error(fault);
    await settle();
    expect([issues.status, errors]).toEqual([{ state: 'stale', error: fault, pending: 0 }, [fault]]);
    await clock.pass(100);
    expect([stream.subscriptions, loads.length, issues.status.state]).toEqual([2, 2, 'stale']);
    emit({ put: B });
    await loads[1].answer([]);
    expect([listed(), issues.status.state]).toEqual([[B], 'fresh']);
  });

  test('that keeps failing lets a slow load finish', async () => {
    const { issues, stream, loads, clock, listed } = open();
    for (let i = 0; i < 5; i++) {
      stream.subscriber!.error(new Error('Closed'));
      await clock.pass(5000);
    }
    await loads[0].answer([A]);
    expect([listed(), loads.length, issues.status.state]).toEqual([[A], 2, 'stale']);
  });

  test('that completes is left so', async () => {
    const { issues, loads, clock, listed } = open({ changes: of({ put: B }) });
    expect(listed()).toEqual([B]);
    await loads[0].answer([A, B]);
    await clock.pass(60_000);
    expect([listed(), loads.length, issues.status.state]).toEqual([[B, A], 1, 'fresh']);
  });
});

test('a server’s document with a field that a lookup would hide is reported', async () => {
  const { issues, emit, errors } = await opened([A], { lookups: { parent: { index: 'issues', field: 'parentId' } } });
  emit([{ put: { ...B, parentId: 'a' } }, { put: { id: 'c', parent: 'a' } }]);
  const { hits } = issues.search({ query: { term: { 'parent.title': 'Old' } } }, { realtime: true });
  expect([hits.map(({ id }) => id), issues.get('c')]).toEqual([['b'], undefined]);
  expectError(errors[0], 'invalid_document', 'parent');
});
