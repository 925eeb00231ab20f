import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { type Interceptor, reply } from './fake-cluster.js';
import { setup } from './setup.js';

const textOf = (server: any) => server.source('a').replace(/^\{\s*/, '{');

test.each([
  ['{"10":1.0,"2":2.50,"o":{"x":1e2,"y":0}}', (d: any) => void d.o.y++, '{"10":1.0,"2":2.50,"o":{"x":1e2,"y":1}}'],
  ['{"l":[1.0,2.0,3.0]}', (d: any) => void d.l.reverse(), '{"l":[3.0,2.0,1.0]}'],
  ['{"l":[2.0,2,2.00]}', (d: any) => void (d.l[0] = 1), '{"l":[1,2,2.00]}'],
  ['{"l":[{"v":1.0},{"v":2.0,"n":0}]}', (d: any) => void (d.l.shift(), d.l[0].n++), '{"l":[{"v":2.0,"n":1}]}'],
  ['{"a":2.0,"b":1.0,"c":3.0}', (d: any) => void ((d.b = 2), delete d.c), '{"a":2.0,"b":2}'],
  ['{"s":"\\\\","t":"},\\"[:","__proto__":1.0}', { n: 1 }, '{"s":"\\\\","t":"},\\"[:","__proto__":1.0,"n":1}'],
  ['{"a":1.0,"b":2.0}', (d: any) => ({ b: d.b }), '{"b":2.0}'],
  ['{ }', { n: 1 }, '{"n":1}'],
])('an update of %s keeps the text of what it does not change', async (source, patch, expected) => {
  const { remote, server } = setup();
  server.putRaw('a', source);
  await remote.update('a', patch);
  expect(textOf(server)).toBe(expected);
});

test('whatever a document was and becomes, the server gets that JSON on one line', async () => {
  const key = fc.constantFrom('a', 'b', '"', '1', 'c\\');
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, fc.constantFrom(1, 2.5, '],', '\n"', null, true), tie('array'), tie('object')),
    array: fc.array(tie('value'), { maxLength: 4 }),
    object: fc.dictionary(key, tie('value'), { noNullPrototype: true }),
  }));
  const { remote, server } = setup();
  const property = fc.asyncProperty(object, object, fc.nat(2), async (before, after, indent) => {
    server.putRaw('a', JSON.stringify(before, null, indent));
    await remote.put(after, { id: 'a' });
    expect(server.get('a')).toEqual(after);
  });
  await fc.assert(property, { seed: 1, numRuns: import.meta.env.MODE === 'full' ? 3000 : 150 });
});

const OPTION = '_source_exclude_vectors';

test('an update asks for the vectors that Elasticsearch 9.2 leaves out', async () => {
  const { remote, server } = setup([{ id: 'a', vector: [0.5, 1] }]);
  const withoutVector: Interceptor = async (pass, { url }) => {
    const text = await (await pass()).text();
    return reply(url.searchParams.get(OPTION) === 'false' ? text : text.replace(',"vector":[0.5,1]', ''));
  };
  server.intercept('_mget', withoutVector, Infinity);
  expect(await remote.get('a')).toEqual({ id: 'a' });
  await remote.update('a', { n: 1 });
  expect(server.get('a')).toEqual({ id: 'a', vector: [0.5, 1], n: 1 });
});

test('a server that does not know how to ask for vectors is asked only once', async () => {
  const { remote, server } = setup([{ id: 'a' }]);
  const refusal = () => reply({ error: { reason: `unrecognized parameter: [${OPTION}]` } }, 400);
  server.intercept('_mget', (pass, { url }) => (url.searchParams.has(OPTION) ? refusal() : pass()), Infinity);
  await remote.update('a', { n: 1 });
  await remote.update('a', { n: 2 });
  expect(server.sent('_mget').map(({ url }) => url.searchParams.has(OPTION))).toEqual([true, false, false]);
});

test.each([
  [400, "Can't execute an update request if field or document level security is enabled", 1],
  [500, 'Update is not supported when FLS or DLS or Fieldmasking is activated', 1],
  [404, 'document missing', 0],
])('an update warns of field-level security, which the server reports as %i "%s"', async (status, reason, count) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const fetch = vi.fn(async (url: string, init: RequestInit): Promise<Response> =>
    url.includes('/_update/') ? reply({ error: { reason } }, status) : server.fetch(url, init),
  );
  const { remote, server } = setup([{ id: 'a' }, { id: 'b' }], { index: `i${status}`, fetch, headers: { key: 'k' } });
  await remote.update('a', { n: 1 });
  await remote.update('b', { n: 1 });
  expect(warn.mock.calls).toEqual(Array(count).fill([expect.stringContaining('field-level')]));
  expect(fetch.mock.calls.filter(([url]) => url.includes('/_update/'))).toHaveLength(1);
});

test('an update that an alias moved under is reported', async () => {
  const { remote, server } = setup([{ id: 'a' }]);
  const inIndex = (name: string): Interceptor => async (pass) =>
    reply((await (await pass()).text()).replace('"_version"', `"_index":"${name}","_version"`));
  server.intercept('_mget', inIndex('old'));
  server.intercept('_bulk', inIndex('new'));
  await expect(remote.update('a', { n: 1 })).rejects.toThrow('the alias moved');
});
