// A browser or proxy may send a request twice, so a conflict can be with the write's own copy.
import { describe, expect, test } from 'vitest';
import { track } from '../support/observe.js';
import type { Interceptor } from './fake-cluster.js';
import { answer, dropReply, setup } from './setup.js';

const increment = (draft: any) => void draft.n++;
const counter = (options = {}) => setup([{ id: 'a', n: 0 }], options);

/** Delivers a request twice, with `between` in between, and gives the second reply. */
const twice =
  (between: () => unknown = () => {}): Interceptor =>
  (pass) =>
    pass().then(between).then(pass);

describe('a request that is delivered twice', () => {
  test.each([
    ['a recipe', (remote: any) => remote.update('a', increment), 'updated 2'],
    ['an upsert', (remote: any) => remote.update('b', increment, { upsert: { n: 0 } }), 'created 1'],
    ['a put', (remote: any) => remote.put({ id: 'a', n: 5 }), 'updated 2'],
    ['a conditional put', (remote: any) => remote.put({ id: 'a' }, { ifSeqNo: 0 }), 'updated 2'],
    ['a put with no id', (remote: any) => remote.put({ n: 5 }), 'created 1'],
    ['a create', (remote: any) => remote.create({ id: 'b' }), 'created 1'],
    ['a delete', (remote: any) => remote.delete('a'), 'deleted 2'],
    ['a versioned delete', (remote: any) => remote.delete('a', { version: 9, versionType: 'external' }), 'deleted 9'],
  ])('applies %s once', async (_, call, expected) => {
    const { remote, server } = counter();
    server.intercept('_bulk', twice());
    const { result, version } = await call(remote);
    expect([`${result} ${version}`, server.sent('_bulk').length]).toEqual([expected, 1]);
  });

  test('applies a recipe once when the copy is turned away with a 429', async () => {
    const { remote, server, pass } = counter();
    server.intercept('_bulk', (send, request) => send().then(() => answer(429)(send, request)));
    const write = track(remote.update('a', increment));
    await pass(2000);
    expect([write.value?.version, server.get('a').n]).toEqual([2, 1]);
  });

  test('applies a recipe once when the copy is turned away and the original arrives late', async () => {
    const { remote, server, pass } = counter();
    let original;
    server.intercept('_bulk', (send, request) => ((original = send), answer(429)(send, request)));
    server.intercept('_bulk', (send) => original().then(send));
    const write = track(remote.update('a', increment));
    await pass(2000);
    expect([write.value?.version, server.get('a').n]).toEqual([2, 1]);
  });

  test('is recognised behind later writes of this library, as is one whose reply was lost', async () => {
    const { remote, client, server, pass } = counter();
    const other = client();
    const addThree = () => Promise.all([1, 2, 3].map(() => other.update('a', increment)));
    server.intercept('_bulk', twice(addThree));
    expect(await remote.update('a', increment)).toMatchObject({ version: 2 });
    server.intercept('_bulk', dropReply);
    const write = track(remote.update('a', increment));
    await pass();
    await addThree();
    await pass(200);
    expect([write.value?.version, server.get('a').n, (await remote.search()).docs[0].n]).toEqual([6, 8, 8]);
  });

  test("is not applied again when another client's write has dropped its token", async () => {
    const { remote, server } = counter();
    const touch = () => server.put({ ...server.get('a'), touched: true });
    server.intercept('_bulk', twice(touch));
    await expect(remote.update('a', increment)).rejects.toMatchObject({ code: 'remote', outcome: 'unknown' });
    server.intercept('_bulk', twice(touch));
    await remote.update('a', { done: true });
    expect(server.get('a')).toEqual({ id: 'a', n: 1, touched: true, done: true });
  });
});

describe('a race that is lost', () => {
  test('runs the recipe again, however many writes came first', async () => {
    const { remote, server } = counter();
    server.intercept('_bulk', (pass) => (server.put({ id: 'a', n: 5 }, { id: 'a', n: 10 }), pass()));
    await remote.update('a', increment);
    expect(server.get('a').n).toBe(11);
  });

  test('loses no increment among many clients', async () => {
    const { client, server, pass } = counter();
    const writes = track(Promise.all(Array.from({ length: 8 }, () => client().update('a', increment))));
    await pass(1000);
    expect([writes.state, server.get('a').n]).toEqual(['resolved', 8]);
  });

  test('fails a create, even if the documents are equal', async () => {
    const { client } = setup();
    const outcomes = await Promise.allSettled([client().create({ id: 'lock' }), client().create({ id: 'lock' })]);
    expect(outcomes).toMatchObject([{ status: 'fulfilled' }, { reason: { code: 'version_conflict' } }]);
  });
});

describe('a read that fails does not take the guard off a put', () => {
  test.each([200, 401, 500])('with status %i', async (status) => {
    const { remote, server } = counter();
    server.intercept('_mget', answer(status));
    await expect(remote.put({ id: 'a' })).rejects.toMatchObject({ status, outcome: undefined });
    expect(server.sent('_bulk')).toEqual([]);
  });

  test('with a refusal that comes once, or after reads have worked', async () => {
    const { remote, server } = counter();
    server.intercept('_mget', answer(403));
    await remote.put({ id: 'a' });
    server.intercept('_mget', answer(403), Infinity);
    await expect(remote.put({ id: 'a' })).rejects.toMatchObject({ status: 403 });
    expect(server.sent('_bulk').map(({ body }) => body[0].index.if_seq_no)).toEqual([0]);
  });
});
