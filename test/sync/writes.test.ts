import { createStore as createCoreStore } from 'neartime/core';
import { sync } from 'neartime/sync';
import { Observable, of, throwError } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { record, track } from '../support/observe.js';
import { expectError, expectRefusal, ids, numbered } from '../support/setup.js';
import { settle } from '../support/virtual-clock.js';
import { httpError, offline, open, opened, until } from './backend.js';

const A = { id: 'a', title: 'Old', done: false, rev: 1 };
const B = { id: 'b', title: 'Other', done: false, rev: 1 };

describe('a write', () => {
  test('shows in get at once and in searches at the next tick, and resolves when the server has it', async () => {
    const { issues, sends, clock } = await opened([A], { version: 'rev' });
    const saving = track(issues.update('a', { title: 'New' }));
    expect(issues.get('a').title).toBe('New');
    expect(issues.search().docs[0].title).toBe('Old');
    expect([issues.isPending('a'), issues.status.pending]).toEqual([true, 1]);
    await clock.pass(1000);
    expect(issues.search().docs[0].title).toBe('New');
    expect(saving.state).toBe('pending');

    await sends[0].answer({ ...A, title: 'New!', rev: 2 });
    expect(saving.value).toMatchObject({ id: 'a', result: 'updated' });
    expect(issues.get('a')).toEqual({ ...A, title: 'New!', rev: 2 });
    expect([issues.isPending('a'), issues.status.pending, sends[0].signal.aborted]).toEqual([false, 0, false]);
  });

  test('is described to send by its type, documents, changes and key', async () => {
    const { issues, sends } = await opened([A, B, { ...B, id: 'c' }]);
    issues.update('a', { title: 'New', done: false });
    issues.put({ id: 'b', title: 'Other', rev: 1, tags: ['x'] });
    issues.delete('c');
    issues.put({ id: 'd', title: 'Fresh' });
    const key = expect.any(String);
    const b = { id: 'b', title: 'Other', rev: 1, tags: ['x'] };
    const d = { id: 'd', title: 'Fresh' };
    expect(sends.map(({ write }) => write)).toStrictEqual([
      { type: 'update', id: 'a', doc: { ...A, title: 'New' }, before: A, changes: { title: 'New' }, key },
      { type: 'update', id: 'b', doc: b, before: B, changes: { done: undefined, tags: ['x'] }, key },
      { type: 'delete', id: 'c', doc: undefined, before: { ...B, id: 'c' }, changes: {}, key },
      { type: 'create', id: 'd', doc: d, before: undefined, changes: d, key },
    ]);
    expect(new Set(sends.map(({ write }) => write.key)).size).toBe(4);
  });

  test('with wait_for resolves once it is acknowledged and searchable', async () => {
    const { issues, sends, clock } = await opened([A]);
    const saving = track(issues.update('a', { title: 'New' }, { refresh: 'wait_for' }));
    await clock.pass(1000);
    await sends[0].answer({ ...A, title: 'By the server' });
    expect(saving.state).toBe('pending');
    await clock.pass(1000);
    expect([saving.state, issues.search().docs[0].title]).toEqual(['resolved', 'By the server']);
  });

  test('with refresh: true is searchable at once, and a signal gives up only the wait', async () => {
    const { issues, sends } = await opened([A]);
    const controller = new AbortController();
    const saving = track(issues.update('a', { title: 'New' }, { refresh: true, signal: controller.signal }));
    expect(issues.search().docs[0].title).toBe('New');
    controller.abort();
    await settle();
    expectError(saving.error, 'aborted');
    await sends[0].answer();
    expect(issues.get('a').title).toBe('New');
  });

  test('that changes nothing sends nothing, and waits for the earlier ones to its id', async () => {
    const { issues, sends } = await opened([A]);
    expect((await issues.update('a', { title: 'Old' })).result).toBe('noop');
    expect((await issues.delete('unknown')).result).toBe('not_found');
    issues.delete('a');
    const again = track(issues.delete('a'));
    await settle();
    expect(again.state).toBe('pending');
    await sends[0].answer();
    expect([again.value?.result, sends.length]).toEqual(['not_found', 1]);
  });

  test('deletes an id that the first load has yet to bring', async () => {
    const { issues, loads, sends, listed } = open();
    issues.delete('a');
    await sends[0].answer();
    await loads[0].answer([A, B]);
    expect(listed()).toEqual([B]);
  });

  test('is checked as on any index, and is not sent if that fails', async () => {
    const schema = z.object({ id: z.string(), title: z.string() });
    const { issues, sends, errors } = await opened([A, B], { schema, unique: ['title'] });
    const codes = [
      issues.update('a', { title: 5 }),
      issues.update('a', { title: 'Other' }),
      issues.update('missing', { title: 'x' }),
      issues.create(A),
      issues.put(A, { version: 3, versionType: 'external' } as any),
      issues.update('a', { title: 'x' }, { refersh: true } as any),
    ].map((promise) => promise.catch(({ code }) => code));
    const expected = ['invalid_document', 'unique_violation', 'document_missing', 'version_conflict'];
    expect(await Promise.all(codes)).toEqual([...expected, 'invalid_request', 'invalid_request']);
    expect([sends.length, errors.length, issues.status.pending]).toEqual([0, 6, 0]);
  });

  test('is refused without a send option', async () => {
    const { issues } = await opened([A], { send: undefined });
    expectError(await issues.delete('a').catch((error) => error), 'invalid_request', 'read-only', 'send');
    expect(issues.get('a')).toEqual(A);
  });

  test('from a subscriber is its own write', async () => {
    const { issues, sends } = await opened([A, B]);
    issues.get$('a').subscribe((doc) => doc.done && issues.update('b', { done: true }));
    const saving = track(issues.updateByQuery({ ids: { values: ['a'] } }, { done: true }));
    await sends.find(({ write }) => write.id === 'a')!.answer();
    expect([saving.value?.updated, issues.isPending('b')]).toEqual([1, true]);
  });
});

describe('writes to one id', () => {
  test('are sent in order, one at a time, each over the reply to the last', async () => {
    const { issues, sends } = await opened([A, B], { version: 'rev' });
    issues.update('a', { title: 'One' });
    issues.update('a', { done: true });
    issues.update('b', { done: true });
    expect(sends.map(({ write }) => write.id)).toEqual(['a', 'b']);
    await sends[0].answer({ ...A, title: 'One', rev: 2 });
    expect(sends[2].write).toMatchObject({ before: { rev: 2, done: false }, doc: { title: 'One', done: true } });
    expect(sends[2].write.changes).toEqual({ done: true });
  });

  test('lose only the one that is refused', async () => {
    const { issues, sends, errors } = await opened([{ ...A, tags: ['x'], meta: { a: 1 } }]);
    const first = track(issues.update('a', (draft) => void (draft.tags.push('refused'), (draft.meta.b = 2))));
    issues.update('a', (draft) => void (draft.tags.push('kept'), (draft.meta.c = 3)));
    const refusal = httpError(403);
    await sends[0].fail(refusal);
    expect([first.error, errors]).toEqual([refusal, [refusal]]);
    expect(issues.get('a')).toEqual({ ...A, tags: ['x', 'kept'], meta: { a: 1, c: 3 } });
    expect(sends[1].write.doc).toEqual(issues.get('a'));
  });

  const item = (id: unknown, done = false) => ({ id, done });
  const unnamed = (text: string, done = false) => ({ text, done });
  test.each([
    ['items with ids', [item(1), item(2)], 0, 1, [item(1), item(2, true)]],
    ['items without', [unnamed('x'), unnamed('y')], 0, 1, [unnamed('x'), unnamed('y', true)]],
    ['one item with an id', [item(1), item(2)], 0, 0, [item(1, true), item(2)]],
    ['one item without', [unnamed('x'), unnamed('y')], 0, 0, [unnamed('x', true), unnamed('y')]],
  ])('lose only the refused edit inside an array: %s', async (_, items, first, second, expected) => {
    const { issues, sends } = await opened([{ ...A, items }]);
    issues.update('a', (draft) => void (draft.items[first].refused = true));
    issues.update('a', (draft) => void (draft.items[second].done = true));
    await sends[0].fail(httpError(403));
    expect([issues.get('a').items, sends[1].write.changes]).toEqual([expected, { items: expected }]);
  });

  test('after a refused create are dropped, up to the next whole document', async () => {
    const { issues, sends } = await opened([]);
    const calls = [issues.create(A), issues.update('a', { done: true }), issues.put({ ...A, title: 'Mended' })];
    const [, update, put] = calls.map(track);
    await sends[0].fail(httpError(422));
    expectError(update.error, 'document_missing', 'refused to create');
    expect(sends[1].write).toMatchObject({ type: 'create', doc: { ...A, title: 'Mended' } });
    await sends[1].answer();
    expect([put.state, issues.get('a').title]).toEqual(['resolved', 'Mended']);
  });
});

describe('a failed send', () => {
  test('that is refused brings back the very document, in its place', async () => {
    const { issues, sends, listed } = await opened([A, B]);
    const before = issues.get('a');
    issues.delete('a', { refresh: true });
    await sends[0].fail(new Error('No'));
    expect(listed()).toEqual([A, B]);
    expect(issues.get('a')).toBe(before);
  });

  test.each([
    ...[0, 408, 429, 502, 503, 504].map((status) => [`status ${status}`, httpError(status)]),
    ...['Failed to fetch', 'fetch failed', 'Load failed', 'NetworkError when attempting to fetch resource.'].map(
      (message) => [message, new TypeError(message)],
    ),
    ['a timeout', new DOMException('', 'TimeoutError')],
    ['a closed socket', Object.assign(new Error('read'), { code: 'ECONNRESET' })],
    ['a status in the response', { response: { status: 503 } }],
    ['a wrapped fault', new Error('Query failed', { cause: offline() })],
  ] as [string, unknown][])('is retried for as long as it takes: %s', async (_, error) => {
    const { issues, sends, clock, errors } = await opened([A]);
    const saving = track(issues.update('a', { title: 'New' }));
    for (let i = 0; i < 12; i++) {
      await sends[i].fail(error);
      await clock.pass(49);
      expect(sends).toHaveLength(i + 1);
      await clock.pass(5000);
    }
    await sends[12].answer();
    expect([saving.state, new Set(sends.map(({ write }) => write.key)).size, errors]).toEqual(['resolved', 1, []]);
  });

  test.each([
    ...[400, 401, 404, 409, 500].map((status) => [`status ${status}`, httpError(status)]),
    ['a mistake in the callback', new TypeError("Cannot read properties of undefined (reading 'save')")],
    ['a missing function', new TypeError('api.save is not a function')],
    ['a string', 'no'],
    ['nothing', undefined],
  ] as [string, unknown][])('is rolled back: %s', async (_, error) => {
    const { issues, sends } = await opened([A]);
    const saving = track(issues.update('a', { title: 'New' }));
    await sends[0].fail(error);
    expect([saving.state, saving.error, issues.get('a')]).toEqual(['rejected', error, A]);
  });

  test('follows shouldRetry, or the default if that has no answer or throws', async () => {
    const broken = new Error('Broken');
    const shouldRetry = ({ status }: any) => {
      if (status === 502) throw broken;
      return { 401: true, 503: false }[status as 401];
    };
    const { issues, sends, clock, errors } = await opened([A], { shouldRetry });
    const saving = track(issues.update('a', { title: 'New' }));
    for (const status of [401, 429, 502, 503]) {
      await sends.at(-1)!.fail(httpError(status));
      await clock.pass(5000);
    }
    expect([sends.length, saving.error.status, errors]).toEqual([4, 503, [broken, saving.error]]);
  });

  test('is retried over the newest document, and at once after a load', async () => {
    const { issues, sends, loads } = await opened([A]);
    issues.update('a', { title: 'New' });
    await sends[0].fail(offline());
    issues.invalidate();
    await loads[1].answer([{ ...A, done: true }]);
    expect(sends[1].write).toMatchObject({ doc: { title: 'New', done: true }, changes: { title: 'New' } });
  });

  test('that nobody awaits is no unhandled rejection, and goes to the console if nobody listens', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    const refusal = httpError(400);
    const issues = sync(createCoreStore(), 'issues', { load: () => [A], send: () => Promise.reject(refusal) });
    await issues.ready;
    issues.update('a', { title: 'New' });
    await issues.flush();
    await settle();
    expect(logged.mock.calls).toEqual([[refusal]]);
    logged.mockRestore();
  });
});

describe('send', () => {
  test('may return an Observable, which is unsubscribed after its first value or at a close', async () => {
    let subscribed = 0;
    const endless = (doc?: unknown) =>
      new Observable((subscriber) => (subscribed++, doc && subscriber.next(doc), () => subscribed--));
    const replies = [endless({ ...A, rev: 2 }), of(), throwError(() => httpError(400)), endless()];
    const { issues } = await opened([A], { send: () => replies.shift() });
    await issues.update('a', { title: 'One' });
    await issues.update('a', { done: true });
    await expect(issues.update('a', { title: 'Three' })).rejects.toMatchObject({ status: 400 });
    expect([issues.get('a'), subscribed]).toEqual([{ ...A, rev: 2, done: true }, 0]);
    issues.delete('a');
    expect(subscribed).toBe(1);
    await issues.close();
    await until(() => !subscribed);
  });

  test('may pass on the Response of a fetch', async () => {
    const replies = [Response.json({ ...A, rev: 2 }), ...[204, 403].map((status) => new Response(null, { status }))];
    const { issues } = await opened([A], { send: async () => replies.shift() });
    await issues.update('a', { title: 'One' });
    await issues.update('a', { done: true });
    await expect(issues.update('a', { title: 'Three' })).rejects.toMatchObject({ status: 403 });
    expect(issues.get('a')).toEqual({ ...A, rev: 2, done: true });
  });

  test.each([{ version: 'rev' }, {}])('may answer with the id alone, with %o', async (mode) => {
    const schema = z.object({ id: z.any(), title: z.string(), rev: z.number() });
    const { issues, sends, errors, emit, listed } = await opened([], { ...mode, schema });
    issues.create({ id: 'tmp', title: 'One', rev: 9 });
    issues.update('tmp', { title: 'Two' });
    await sends[0].answer({ id: 7 });
    await sends[1].answer({ id: 7 });
    expect([sends[1].write.id, listed()]).toEqual(['7', [{ id: 7, title: 'Two', rev: 9 }]]);
    emit({ put: { id: 7, title: 'Two', rev: 2 } });
    issues.create({ id: 'tmp2', title: 'Echoed first', rev: 0 });
    emit({ put: { id: 8, title: 'Echoed first', rev: 1 } });
    await sends[2].answer({ id: 8 });
    expect([listed().map(({ id, rev }) => [id, rev]), errors]).toEqual([[[7, 2], [8, 1]], []]);
  });

  test.each([[{ ok: 1 }], [{ ...A, id: 'b' }], [{ ...A, n: NaN }]])('reports the reply %o', async (reply) => {
    const { issues, sends, errors, listed } = await opened([A]);
    const saving = track(issues.update('a', { title: 'New' }));
    await sends[0].answer(reply);
    expectError(errors[0], 'invalid_document');
    expect([saving.state, listed()]).toEqual(['resolved', [{ ...A, title: 'New' }]]);
  });
});

describe('many writes', () => {
  test('in a bulk are sent one by one, and a refusal is in its item', async () => {
    const { issues, sends, listed } = await opened([A, B]);
    const ops = [{ update: 'a', with: { done: true } }, { delete: 'b' }, { create: A }, { put: { id: 'c' } }];
    const saving = track(issues.bulk(ops));
    const refusal = httpError(403);
    await Promise.all([sends[0].answer(), sends[1].fail(refusal), sends[2].answer({ id: 7 })]);
    expect(saving.value).toMatchObject({
      errors: true,
      items: [
        { id: 'a', result: 'updated' },
        { id: 'b', error: { code: 'remote', cause: refusal } },
        { id: 'a', error: { code: 'version_conflict' } },
        { id: '7', result: 'created' },
      ],
    });
    expect(listed()).toEqual([{ ...A, done: true }, B, { id: 7 }]);
  });

  test('in an atomic bulk are not sent if one fails its check', async () => {
    const { issues, sends } = await opened([A]);
    const ops = [{ update: 'a', with: { n: 1 } }, { update: 'a', with: { m: 2 } }];
    await expect(issues.bulk([...ops, { create: A }], { atomic: true })).rejects.toThrow('exists already');
    expect(sends).toEqual([]);
    issues.bulk(ops, { atomic: true });
    await sends[0].fail(httpError(400));
    expect(issues.get('a')).toEqual({ ...A, m: 2 });
  });

  test('by query reject if the server refuses one, and keep the others', async () => {
    const { issues, sends, listed } = await opened([A, B]);
    const updating = track(issues.updateByQuery({ term: { done: false } }, { done: true }));
    await Promise.all([sends[0].answer(), sends[1].answer()]);
    expect(updating.value).toEqual({ total: 2, updated: 2, versionConflicts: 0 });
    const deleting = track(issues.deleteByQuery({ match_all: {} }));
    await Promise.all([sends[2].fail(httpError(403)), sends[3].answer()]);
    expect([deleting.error.status, listed()]).toEqual([403, [{ ...A, done: true }]]);
  });

  test('go out a thousand at a time, and have a limit', async () => {
    const { issues, sends } = await opened([]);
    issues.bulk(numbered(100_000).map((put) => ({ put })));
    expectError(await issues.put({ id: 'more' }).catch((error) => error), 'limit_exceeded', '100000', 'flush');
    expect([sends.length, issues.get('more')]).toEqual([1000, undefined]);
    await sends[5].answer();
    expect(sends.slice(1000).map(({ write }) => write.id)).toEqual(['1000']);
  });

  test('are awaited by flush, but not those that come after it', async () => {
    const { issues, sends } = await opened([A, B]);
    issues.update('a', { done: true });
    issues.update('a', { title: 'New' });
    const flushing = track(issues.flush());
    issues.delete('b');
    await sends[0].answer();
    expect(flushing.state).toBe('pending');
    await sends[2].fail(httpError(400));
    expect(flushing.state).toBe('resolved');
  });
});

describe('a create that is answered with another id', () => {
  const draft = { id: 'tmp', title: 'Crash on start', status: 'open' };
  const saved = { ...draft, id: 42, rev: 1 };
  const old = { id: 1, title: 'First', status: 'open', rev: 1 };

  test('keeps its place and key, is found by both ids, and takes later writes', async () => {
    const { issues, sends, emit, listed, clock } = await opened([old], { version: 'rev' });
    const creating = track(issues.create(draft, { refresh: true }));
    const watched = record(issues.get$('tmp'));
    const lists = record(issues.search$());
    emit({ put: { ...old, id: 2 } });
    issues.update('tmp', { status: 'done' });
    await sends[0].answer(saved);
    expect(creating.value).toMatchObject({ id: '42', result: 'created' });
    expect(sends[1].write).toMatchObject({ id: '42', doc: { id: 42, status: 'done' } });
    expect(issues.get('tmp', { realtime: false })).toEqual(draft);
    await clock.pass(1000);

    expect(lists.values.map(ids)).toEqual([['1', 'tmp'], ['1', '42', '2']]);
    expect([issues.keyOf('tmp'), issues.keyOf(42), issues.keyOf(1)]).toEqual(['tmp', 'tmp', '1']);
    expect([issues.getMany(['tmp'])[0].id, issues.entry('tmp')?.id, issues.isPending('tmp')]).toEqual([42, '42', true]);
    issues.put({ ...draft, title: 'By put' });
    issues.update('tmp', { ...draft, title: 'By a whole patch' });
    expect(listed().map(({ id }) => id)).toEqual([1, 42, 2]);
    await expect(issues.create(draft)).rejects.toMatchObject({ code: 'version_conflict' });
    issues.delete('tmp');
    expect(watched.values.map((doc) => doc && `${doc.id} ${doc.title} ${doc.status}`)).toEqual([
      'tmp Crash on start open',
      'tmp Crash on start done',
      '42 Crash on start done',
      '42 By put open',
      '42 By a whole patch open',
      undefined,
    ]);
  });

  test.each([
    ['as it was sent', saved],
    ['trimmed and in another case', { ...saved, title: ' CRASH on start' }],
    ['with other fields rewritten', { ...saved, status: 'triage', createdAt: '2025-01-01' }],
  ])('is listed once if its echo comes first, %s', async (_, echo) => {
    const { issues, sends, emit, listed } = await opened([old], { version: 'rev' });
    const theirs = { id: 41, title: 'Another crash', status: 'open', rev: 1 };
    issues.create(draft);
    emit([{ put: theirs }, { put: echo }, { put: { ...echo, title: 'Edited at once', rev: 2 } }]);
    expect(listed()).toEqual([old, draft, theirs]);
    await sends[0].answer(echo);
    expect(listed()).toEqual([old, { ...echo, title: 'Edited at once', rev: 2 }, theirs]);
  });

  test.each([{}, { title: '', tags: [], due: null }])('is listed once if the server fills in %o', async (blank) => {
    const { issues, sends, emit, listed } = await opened([old]);
    issues.create({ id: 'tmp', ...blank });
    const echo = { ...saved, tags: ['new'], due: 1 };
    emit([{ put: echo }, { put: { ...echo, id: 43 } }]);
    expect(listed().map(({ id }) => id)).toEqual([1, 'tmp', 43]);
    await sends[0].answer(echo);
    expect(listed().map(({ id }) => id)).toEqual([1, 42, 43]);
  });

  test('is listed once if a load brings it while the reply is lost', async () => {
    const { issues, sends, loads, listed } = await opened([old]);
    issues.create(draft);
    await sends[0].fail(offline());
    issues.invalidate();
    await loads[1].answer([old, saved]);
    expect(listed()).toEqual([old, draft]);
    await sends[1].answer(saved);
    expect(listed()).toEqual([old, saved]);
  });

  test('withholds at most one lookalike, and only until the answer', async () => {
    const { issues, sends, emit, listed } = await opened([]);
    issues.create(draft);
    issues.create({ ...draft, id: 'tmp2' });
    emit([42, 43, 44].map((id) => ({ put: { ...saved, id } })));
    expect(listed().map(({ id }) => id)).toEqual(['tmp', 'tmp2', 44]);
    await sends[0].answer({ ...saved, id: 43 });
    expect(listed().map(({ id }) => id)).toEqual([43, 'tmp2', 44]);
    await sends[1].fail(httpError(400));
    expect(listed().map(({ id }) => id)).toEqual([43, 44, 42]);
  });

  test('needs no id of its own, and stays deleted if that news beats the reply', async () => {
    const { issues, sends, emit, listed } = await opened([]);
    issues.create({ x: 1, y: 2 });
    emit({ put: { id: 5, x: 1, y: 2 } });
    expect(listed()).toEqual([{ x: 1, y: 2 }]);
    emit({ delete: 5 });
    await sends[0].answer({ id: 5, x: 1, y: 2 });
    expect(listed()).toEqual([]);
  });
});

describe('the end', () => {
  test('close does not wait for the network, and says what it could not keep', async () => {
    const { issues, sends, errors, stream, clock } = await opened([A]);
    const waits = [issues.update('a', { title: 'New' }), issues.flush()].map(track);
    const statuses = record(issues.status$);
    await issues.close();
    await sends[0].answer({ ...A, title: 'Late' });
    for (const error of [...waits.map(({ error }) => error), errors[0]]) expectError(error, 'closed', 'no storage');
    expect([sends[0].signal.aborted, stream.subscriber!.closed, statuses.completed]).toEqual([true, true, true]);
    expect([issues.get('a').title, clock.pending]).toEqual(['New', 0]);
    await expect(issues.delete('a')).rejects.toMatchObject({ code: 'closed' });
    expectRefusal(() => issues.invalidate(), 'closed');
  });

  test('clear leaves nothing, and lets nothing late back in until invalidate', async () => {
    const { issues, sends, loads, emit, listed, stream, clock } = await opened([A, B]);
    const saving = track(issues.update('a', { title: 'New' }));
    issues.update('b', { done: true });
    await sends[1].fail(offline());
    issues.invalidate();
    await issues.clear();
    await Promise.all([sends[0].answer(A), loads[1].answer([A, B])]);
    emit({ put: A });
    await clock.pass(60_000);
    expectError(saving.error, 'aborted', 'cleared');
    expect([listed(), issues.status, sends.length]).toEqual([[], { state: 'stale', error: undefined, pending: 0 }, 2]);

    issues.invalidate();
    expect([issues.status.state, stream.subscriptions]).toEqual(['loading', 2]);
    await loads[2].answer([B]);
    expect([listed(), issues.status.state]).toEqual([[B], 'fresh']);
  });
});

test.each([
  [undefined, 'load'],
  [{ load: [] }, 'load'],
  [{ load: () => [], send: 1 }, 'send'],
  [{ load: () => [], changes: [] }, 'an Observable'],
  [{ load: () => [], version: 1 }, 'version'],
  [{ load: () => [], chnages: 1 }, 'changes'],
  [{ load: () => [], mapings: {} }, 'mappings'],
])('bad options are refused, and leave the name free: %o', (options, word) => {
  const store = createCoreStore();
  expectRefusal(() => sync(store, 'issues', options as any), 'invalid_setting', word);
  expect(store.createIndex('issues').name).toBe('issues');
});

test('the store lists a synced index, and reuse returns it without loading again', async () => {
  const { issues, store, loads } = await opened([A]);
  expect(store.index('issues')).toBe(issues);
  expect(sync(store, 'issues', { load: () => [], reuse: true })).toBe(issues);
  expectRefusal(() => sync(store, 'issues', { load: () => [] }), 'invalid_setting', 'in use');
  store.createIndex('plain');
  expectRefusal(() => sync(store, 'plain', { load: () => [], reuse: true }), 'invalid_setting', 'not synced');
  expect([loads.length, issues.count()]).toEqual([1, 1]);
});
