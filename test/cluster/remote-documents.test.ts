// A field that the caller did not change must reach the server as the server had it.
import { randomUUID } from 'node:crypto';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BY_RANK, ids } from '../remote/setup.js';
import { record } from '../support/observe.js';
import { call, cluster, load, replicated } from './client.js';
import { eventually, setup } from './remote-setup.js';

const increment = (draft: any) => void draft.n++;

// The other servers start without the module that has the processors.
const HAS_PIPELINES = cluster.version.startsWith('2.');

/** Defines a pipeline that gives `created` to each document that lacks it, and returns the settings that use it. */
async function stampWith(value: string, name = `neartime-${randomUUID()}`) {
  const processors = [{ set: { field: 'created', value, override: false } }];
  await call('PUT', `/_ingest/pipeline/${name}`, { processors });
  return { default_pipeline: name };
}

describe('after an alias has moved to an index with the same sequence numbers', () => {
  async function beforeMove() {
    const [old, next] = [await setup([{ id: 'a', price: 1 }]), await setup([{ id: 'a', price: 99 }])];
    const alias = `${old.index}-alias`;
    await call('POST', '/_aliases', { actions: [{ add: { index: old.index, alias } }] });
    const actions = [{ remove: { index: old.index, alias } }, { add: { index: next.index, alias } }];
    return { remote: old.client({ index: alias }), next, move: () => call('POST', '/_aliases', { actions }) };
  }

  test('an update changes the new document, whatever was cached', async () => {
    const { remote, next, move } = await beforeMove();
    await Promise.all([remote.search(), remote.get('a')]);
    await move();
    await remote.update('a', { seen: true });
    expect(await next.textOf('a')).toBe('{"id":"a","price":99,"seen":true}');
  });

  test('ifSeqNo from the old index is a conflict, and an own write to it leaves the list', async () => {
    const { remote, move } = await beforeMove();
    const { seqNo } = (await remote.entry('a'))!;
    await remote.put({ id: 'b' });
    await move();
    await expect(remote.put({ id: 'a' }, { ifSeqNo: seqNo })).rejects.toMatchObject({ code: 'version_conflict' });
    expect(await remote.search()).toMatchObject({ docs: [{ price: 99 }], status: 'fresh' });
  });
});

test('an index that was made anew under its name is not overwritten from the cache', async () => {
  const { remote, index, textOf } = await setup([{ id: 'a', price: 1 }]);
  await remote.get('a');
  await call('DELETE', `/${index}`);
  await load(index, [{ id: 'a', price: 99 } as any]);
  await remote.update('a', { seen: true });
  expect(await textOf('a')).toBe('{"id":"a","price":99,"seen":true}');
});

test('values that an update leaves alone keep their spelling, and their terms', async () => {
  const { remote, putText, textOf, refresh } = await setup([], { release: { type: 'keyword' } });
  const kept = '"release":2.0,"rank":9223372036854775807,"pi":3.14159265358979323846,"k":1E3,"z":-0.0,"e":"\\u00e9"';
  await putText('a', `{\n  ${kept},\r\n  "n":0\n}`);
  await remote.update('a', increment);
  await refresh();
  await remote.updateByQuery({ term: { release: '2.0' } }, increment);
  await remote.put({ ...(await remote.get('a')), done: true }, { id: 'a' });
  expect(await textOf('a')).toBe(`{${kept},"n":2,"done":true}`);
});

test.runIf(cluster.product === 'elasticsearch')('an update keeps a vector', async () => {
  const { remote } = await setup([{ id: 'a', n: 0, v: [0.5, 1] }], { v: { type: 'dense_vector', dims: 2 } });
  await remote.update('a', increment);
  expect(await remote.get('a')).toEqual({ id: 'a', n: 1, v: [0.5, 1] });
});

test.runIf(HAS_PIPELINES)('a field that a pipeline added is shown and kept', async () => {
  const settings = await stampWith('Monday');
  const { remote } = await setup([], {}, settings);
  const watched = record(remote.get$('a'));
  await remote.put({ id: 'a', n: 0 });
  await eventually(() => expect(watched.last.doc).toHaveProperty('created'));
  await stampWith('Tuesday', settings.default_pipeline);
  await remote.update('a', increment);
  expect(await remote.get('a')).toEqual({ id: 'a', n: 1, created: 'Monday' });
});

test.runIf(HAS_PIPELINES)('where a pipeline drops the token, a repeated update is not applied twice', async () => {
  const { remote, spoil } = await setup([{ id: 'a', n: 0 }], {}, await stampWith('Monday'));
  spoil('_bulk', 'deliver twice');
  const { items } = await remote.bulk([{ update: 'a', with: increment }, { put: { id: 'b' } }, { put: { n: 5 } }]);
  expect(items.map((item: any) => item.error?.outcome ?? 'written')).toEqual(['unknown', 'written', 'written']);
  expect((await remote.get('a')).n).toBe(1);
});

test("another kind of client's equal write is a lost race, not a copy of this one", async () => {
  const { client, putText, textOf } = await setup([{ id: 'a', n: 0 }]);
  let raced = false;
  const racing = async (url: string, init: RequestInit) => {
    if (url.includes('_bulk') && !raced && (raced = true)) await putText('a', '{"id":"a","n":1}');
    return fetch(url, init);
  };
  await client({ fetch: racing }).update('a', increment);
  expect(await textOf('a')).toBe('{"id":"a","n":2}');
});

test('an update warns once if the mapping keeps fields out of _source', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { remote } = await setup([{ id: 'a', n: 0, secret: 'x' }], {}, {}, { _source: { excludes: ['secret'] } });
  await remote.update('a', increment);
  await remote.update('a', increment);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('_source.excludes ["secret"]')]]);
});

test.each([false, true])('every verb uses the routing of a document (required: %s)', async (required) => {
  const { remote, client, index, refresh } = await setup([], {}, {}, { _routing: { required } });
  const names = Array.from({ length: 12 }, (_, i) => `d${i}`);
  const lines = names.flatMap((id, rank) => [{ index: { _id: id, routing: 'tenant' } }, { id, rank, n: 0 }]);
  await call('POST', `/${index}/_bulk?refresh=true`, lines);
  await replicated(index);
  // Only the first four are listed. The routing of the others must be looked up.
  await remote.search({ ...BY_RANK, size: 4 });
  const { errors } = await remote.bulk(
    names.map((id, rank) => [{ put: { id, rank, n: 1 } }, { update: id, with: increment }, { delete: id }][rank % 3]),
  );
  const left = names.filter((_, i) => i % 3 < 2);
  expect([errors, ids(await remote.search(BY_RANK))]).toEqual([false, left]);
  await Promise.all([remote.waitFor(), refresh()]);
  expect(await client().updateByQuery({ match_all: {} }, increment)).toMatchObject({ updated: 8 });
  expect(await remote.getMany(left)).toMatchObject(left.map((id) => ({ id, n: 2 })));
  await refresh();
  const { hits } = await call('POST', `/${index}/_search`, { ...BY_RANK, size: 20 });
  expect(hits.hits).toMatchObject(left.map((id) => ({ _id: id, _routing: 'tenant' })));
});
