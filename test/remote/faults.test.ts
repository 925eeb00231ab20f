import { inspect } from 'node:util';
import { RemoteError } from 'neartime/remote';
import { describe, expect, test } from 'vitest';
import { record, track } from '../support/observe.js';
import { reply } from './fake-cluster.js';
import { answer, dropReply, dropRequest, ranked, setup } from './setup.js';

const increment = (draft: any) => void draft.n++;
const counter = (options = {}) => setup([{ id: 'a', n: 0 }], options);

describe('retries', () => {
  test.each([429, 502, 503, 504])('follow status %i', async (status) => {
    const { remote, server, pass } = counter();
    server.intercept('_bulk', answer(status), 2);
    const write = track(remote.update('a', increment));
    await pass(400);
    expect([write.state, server.get('a').n, server.sent('_bulk').length]).toEqual(['resolved', 1, 3]);
  });

  test.each([[400], [401], [404], [500, 'unknown']])('do not follow status %i', async (status, outcome = undefined) => {
    const { remote, server, pass } = counter();
    server.intercept('_bulk', answer(status));
    const write = track(remote.update('a', increment));
    await pass(5000);
    expect(write.error).toBeInstanceOf(RemoteError);
    expect(write.error).toMatchObject({ code: 'remote', status, outcome });
    expect([server.sent('_bulk').length, await remote.get('a')]).toEqual([1, { id: 'a', n: 0 }]);
  });

  test('send again only the items that were turned away', async () => {
    const { remote, server, pass } = setup();
    let busy = 1;
    server.refuse = ({ id }) => (id === 'd01' && busy-- > 0 ? [429, 'rejected_execution_exception'] : undefined);
    const bulk = track(remote.bulk(ranked(3).map((put) => ({ put }))));
    await pass(100);
    expect(bulk.value.errors).toBe(false);
    expect(server.sent('_bulk')[1].body).toEqual([{ create: { _id: 'd01' } }, ranked(3)[1]]);
  });

  test('back off, heed Retry-After, and end', async () => {
    const { remote, server, pass, clock } = counter({ retries: 3 });
    const times: number[] = [];
    const busy = () => reply('', 429, times.push(clock.now()) === 1 ? { 'retry-after': '2' } : {});
    server.intercept('_bulk', busy, Infinity);
    const write = track(remote.update('a', increment));
    await pass(5000);
    expect(times).toHaveLength(4);
    expect([times[1], times[2] - times[1] >= 100, times[3] - times[2] >= 200]).toEqual([2000, true, true]);
    expect(write.error).toMatchObject({ status: 429, outcome: undefined });
    expect(clock.pending).toBe(0);
  });

  test.each([
    [{ 'retry-after': 'Thu, 01 Jan 2015 00:00:03 GMT', date: 'Thu, 01 Jan 2015 00:00:00 GMT' }],
    [{ 'retry-after': 'Thu, 01 Jan 1970 00:00:03 GMT' }],
    [{ 'retry-after': 'Thu Jan  1 00:00:03 1970' }],
  ])("heed a date in %j, by the server's clock if it is known", async (headers) => {
    const { remote, server, pass } = counter();
    server.intercept('_bulk', answer(429, headers));
    const write = track(remote.update('a', increment));
    await pass(2950);
    expect(write.state).toBe('pending');
    await pass(50);
    expect(write.state).toBe('resolved');
  });

  test('follow a 401 once if the headers can be renewed', async () => {
    const { remote, server } = counter({ headers: () => ({ authorization: `token ${server.requests.length}` }) });
    server.intercept('_bulk', answer(401), 3);
    await expect(remote.update('a', increment)).rejects.toMatchObject({ status: 401, outcome: undefined });
    await remote.update('a', increment);
    const tokens = new Set(server.sent('_bulk').map(({ headers }) => headers.authorization));
    expect([server.get('a').n, tokens.size]).toEqual([1, 4]);
  });

  test('follow a request that gets no answer in time', async () => {
    const { remote, server, pass } = counter({ timeout: '1s' });
    server.hold('_bulk');
    const write = track(remote.update('a', increment));
    await pass(1200);
    expect([write.state, server.sent('_bulk')[0].signal.aborted]).toEqual(['resolved', true]);
  });
});

describe('after a lost reply', () => {
  test.each([
    ['a recipe', (remote: any) => remote.update('a', increment), { result: 'updated', version: 2 }],
    ['a put', (remote: any) => remote.put({ id: 'a', n: 5 }), { result: 'updated', version: 2 }],
    ['a create', (remote: any) => remote.create({ id: 'b' }), { result: 'created', version: 1 }],
    ['a delete', (remote: any) => remote.delete('a'), { result: 'deleted', version: 2 }],
    [
      'an external version',
      (remote: any) => remote.put({ id: 'a' }, { version: 9, versionType: 'external' }),
      { version: 9 },
    ],
  ])('%s is found to be applied, and is not sent again', async (_, call, result) => {
    const { remote, server, pass } = counter();
    server.intercept('_bulk', dropReply);
    const write = track(call(remote));
    await pass(200);
    expect(write.value).toMatchObject(result);
    expect(server.sent('_bulk')).toHaveLength(1);
  });

  test('a read does not show a recipe applied twice', async () => {
    const { remote, server, pass } = counter();
    const doc = record(remote.get$('a'));
    await pass();
    server.intercept('_bulk', dropReply);
    void remote.update('a', increment);
    await pass();
    remote.invalidate();
    await pass(200);
    expect([...new Set(doc.values.map(({ doc }) => doc?.n))]).toEqual([undefined, 0, 1]);
  });

  test('wait_for still waits', async () => {
    const { remote, server, pass } = counter();
    server.intercept('_bulk', (pass, request) => (void pass(), answer(504)(pass, request)));
    const write = track(remote.update('a', increment, { refresh: 'wait_for' }));
    await pass(2000);
    expect(write.state).toBe('pending');
    server.refresh();
    await pass(1000);
    expect([write.state, server.get('a').n]).toEqual(['resolved', 1]);
  });

  test('an equal write by another client is not mistaken for this one', async () => {
    const { remote, client, server, pass } = counter();
    server.intercept('_bulk', dropRequest);
    const write = track(remote.update('a', increment));
    await pass();
    await client().update('a', increment);
    await pass(200);
    expect([write.state, server.get('a').n]).toEqual(['resolved', 2]);
  });

  test.each([dropReply, dropRequest])('what cannot be told is reported as unknown', async (drop) => {
    const { remote, server, pass } = counter();
    server.intercept('_bulk', drop);
    const write = track(remote.update('a', increment));
    await pass();
    server.put({ id: 'a', n: 1 });
    await pass(200);
    expect(write.error).toMatchObject({ code: 'remote', id: 'a', outcome: 'unknown' });
    expect([server.get('a').n, (await remote.search()).docs[0].n]).toEqual([1, 1]);
  });

  test('a server that stays away leaves the outcome unknown, unless nothing was sent', async () => {
    const { remote, server, pass } = counter({ retries: 2 });
    server.intercept('_bulk', dropRequest, Infinity);
    const writes = [track(remote.update('a', increment))];
    await pass();
    server.intercept('_mget', dropRequest, Infinity);
    writes.push(track(remote.put({ id: 'b' })));
    await pass(2000);
    expect(writes.map(({ error }) => [error.code, error.outcome])).toEqual([
      ['remote', 'unknown'],
      ['remote', undefined],
    ]);
  });
});

test('a request that arrives after its retry cannot undo a later write', async () => {
  const { remote, server, pass } = setup([], { timeout: '1s' });
  const arrive = server.hold('_bulk');
  void remote.put({ id: 'a', n: 1 });
  void remote.put({ id: 'a', n: 2 });
  await pass(1200);
  arrive();
  await pass();
  expect(await remote.entry('a')).toMatchObject({ doc: { n: 2 }, version: 2 });
});

test('a bulk that is too large is split until the one document at fault is alone', async () => {
  const { remote, server } = setup();
  server.intercept('_bulk', (pass, { text }) => (text.length > 1000 ? reply('', 413) : pass()), Infinity);
  const { items } = await remote.bulk(
    ranked(8).map((doc, i) => ({ put: { ...doc, text: 'x'.repeat(i === 5 ? 1000 : 1) } })),
  );
  expect(items.map((item: any) => item.error?.status ?? 0)).toEqual([0, 0, 0, 0, 0, 413, 0, 0]);
});

test('a client that may not read can still put and delete', async () => {
  const { remote, server } = counter();
  server.intercept('_mget', answer(403), Infinity);
  expect([(await remote.put({ id: 'a' })).result, (await remote.delete('a')).result]).toEqual(['updated', 'deleted']);
  await expect(remote.update('b', increment)).rejects.toMatchObject({ status: 403 });
});

test('a redirect that fetch does not follow is named, without its query', async () => {
  const { remote, server } = counter();
  server.intercept('_search', answer(301, { location: 'https://new.invalid/todos/_search?key=secret' }));
  await expect(remote.search()).rejects.toThrow('redirect to https://new.invalid/todos/_search;');
});

test("a proxy's page is not taken for success", async () => {
  const { remote, server, pass } = counter();
  server.intercept('_bulk', answer(200));
  const write = track(remote.put({ id: 'b' }));
  await pass(200);
  expect(write.error.message).toContain('not that of a cluster');
});

describe('credentials', () => {
  test('are sent, but are in no error', async () => {
    let round = 0;
    const url = 'https://ann:s3cret%2Fpass@fake.invalid/es/?key=query-secret';
    const { remote, server } = setup([], {
      url,
      retries: 0,
      headers: async () => ({ 'X-Token': `Bearer token-${round++}-x` }),
    });
    const echo = (request: any) => `${request.url} ${JSON.stringify(request.headers)} s3cret/pass`;
    server.intercept('_search', (_, request) => Promise.reject(Object.assign(new Error(echo(request)), { request })));
    server.intercept('_search', (_, request) => reply({ error: { reason: echo(request) } }, 401), 2);
    const errors = [await remote.search().catch((error) => error), await remote.search().catch((error) => error)];
    const basic = btoa('ann:s3cret/pass');
    expect(server.requests[1].headers).toMatchObject({
      authorization: `Basic ${basic}`,
      'x-token': 'Bearer token-1-x',
    });
    expect(server.requests[1].url.href).toMatch(/^https:\/\/fake.invalid\/es\/todos\/_search\?.*&key=query-secret$/);
    expect(errors.map(({ status }) => status)).toEqual([undefined, 401]);
    expect(inspect([errors, remote], { depth: null })).not.toMatch(
      new RegExp(`s3cret|query-secret|token-\\d|${basic}`),
    );
  });

  test.each([
    { url: 'htp://ann:s3cret@x' },
    { url: 'http://ann:s3cret@' },
    { headers: { key: 's3cret\nx' } },
    { headers: 's3cret' },
  ])('are not quoted when an option is wrong', (options) => {
    expect(() => setup([], options)).toThrow(expect.objectContaining({ code: 'invalid_setting' }));
    expect(() => setup([], options)).not.toThrow(/s3cret/);
  });
});

test('an index name is escaped, and ids stay out of URLs', async () => {
  const { remote, server } = setup([], { url: '/api', index: 'a/b?c#d' });
  await remote.put({ id: '../x?y\n' });
  expect(await remote.get('../x?y\n')).toEqual({ id: '../x?y\n' });
  expect(new Set(server.requests.map(({ url }) => url.pathname.replace(/\/_\w+$/, '')))).toEqual(
    new Set(['/api/a%2Fb%3Fc%23d']),
  );
  expect(() => setup([], { index: '..' })).toThrow('the name of an index');
});

test('options that are misspelt or only local are named', async () => {
  const { remote } = setup();
  expect(() => setup([], { pollIntervall: 1 })).toThrow('"pollInterval"');
  expect(() => remote.search$({ higlight: {} } as any)).toThrow('"highlight"');
  expect(() => remote.search$({ size: Infinity })).toThrow('mirror');
  expect(() => remote.search$({ sort: [{ name: { locale: 'sv' } }] })).toThrow(/sort\[0].name.locale.*icu_collation/);
  await expect(remote.deleteByQuery({ range: { n: { lt: undefined } } })).rejects.toThrow('undefined');
  await expect(remote.bulk([], { atomic: true } as any)).rejects.toThrow('only a local index');
  await expect(remote.put({}, { ttl: 5 } as any)).rejects.toThrow('only a local index');
});
