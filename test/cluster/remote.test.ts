import { connect, mirror } from 'neartime/remote';
import { describe, expect, test } from 'vitest';
import { BY_RANK, ids, ranked } from '../remote/setup.js';
import { record, track } from '../support/observe.js';
import { call, cluster, clusterUrl, send } from './client.js';
import { eventually, HIDES_WRITES, setup } from './remote-setup.js';

const OPENSEARCH = cluster.product === 'opensearch';

describe('writes', () => {
  test.runIf(HIDES_WRITES)('reach a live search with no refresh, and it turns fresh after one', async () => {
    const { remote, refresh, stats } = await setup(ranked(20));
    const list = record(remote.search$({ ...BY_RANK, size: 4, aggs: { low: { min: { field: 'rank' } } } }));
    await eventually(() => expect(list.last.status).toBe('fresh'));
    const refreshes = (await stats()).refresh.external_total;
    await remote.bulk([{ put: { id: 'new', rank: 15 } }, { delete: 'd00' }, { update: 'd02', with: { rank: 999 } }]);
    await eventually(() => expect(ids(list.last)).toEqual(['d01', 'new', 'd03', 'd04']));
    expect([list.last.status, await remote.count({ term: { id: 'new' } })]).toEqual(['stale', 0]);
    expect((await stats()).refresh.external_total).toBe(refreshes);
    await refresh();
    await eventually(() => expect(list.last).toMatchObject({ status: 'fresh', aggregations: { low: { value: 10 } } }));
    expect(ids(list.last)).toEqual(['d01', 'new', 'd03', 'd04']);
  });

  test('with wait_for take one listener on each shard, and let a later write pass', async () => {
    const { remote, refresh, stats } = await setup();
    const waits = track(Promise.all(ranked(50).map((doc) => remote.put(doc, { refresh: 'wait_for' }))));
    await eventually(async () => expect((await stats()).refresh.listeners).toBe(3));
    expect((await remote.update('d00', { rank: 1 })).version).toBe(2);
    expect(waits.state).toBe('pending');
    await refresh();
    await eventually(() => expect(waits.state).toBe('resolved'));
    expect(await remote.count()).toBe(50);
  });

  test("with wait_for resolve at the server's own tick", async () => {
    const { remote } = await setup([], {}, { refresh_interval: '1s' });
    expect(await remote.put({ id: 'a' }, { refresh: 'wait_for' })).not.toHaveProperty('forcedRefresh');
    expect(await remote.count()).toBe(1);
    await remote.waitFor(await remote.delete('a'));
    expect(await remote.count()).toBe(0);
    expect(await remote.put({ id: 'a' }, { refresh: true })).toMatchObject({ forcedRefresh: true, version: 3 });
  });

  test('are checked item by item', async () => {
    const { remote } = await setup(ranked(1));
    const external = { version: 5, versionType: 'external' } as const;
    const { items } = await remote.bulk([
      { put: { id: 'bad', rank: 'many' } },
      { create: { id: 'd00' } },
      { put: { id: 'a/b?c#d é\n"' } },
      { put: {}, id: 'empty' },
      { delete: 'v', ...external },
      { put: { id: 'v' }, ...external },
    ]);
    expect(items.map((item: any) => item.result ?? item.error.type ?? item.error.code)).toEqual([
      ...[OPENSEARCH ? 'mapper_parsing_exception' : 'document_parsing_exception', 'version_conflict'],
      ...['created', 'created', 'not_found', 'version_conflict_engine_exception'],
    ]);
    expect(await remote.getMany(['bad', 'a/b?c#d é\n"', 'empty'])).toEqual([undefined, { id: 'a/b?c#d é\n"' }, {}]);
  });

  test('create an index that is missing', async () => {
    const { remote, index } = await setup();
    await call('DELETE', `/${index}`);
    await expect(remote.search()).rejects.toMatchObject({ status: 404, type: 'index_not_found_exception' });
    await remote.put({ id: 'a' });
    expect(ids(await remote.search())).toEqual(['a']);
  });

  test('by query find unrefreshed writes', async () => {
    const { remote, proxy, openContexts } = await setup(ranked(2500));
    void remote.put({ id: 'new', rank: 5 });
    const low = { range: { rank: { lt: 22_000 } } };
    expect(await remote.updateByQuery(low, { marked: true })).toEqual({
      total: 2201,
      updated: 2201,
      versionConflicts: 0,
    });
    expect(await remote.deleteByQuery({ term: { marked: true } }, { refresh: true })).toMatchObject({ deleted: 2201 });
    expect(await remote.count()).toBe(300);
    await eventually(async () => expect(await openContexts()).toBe(0));
    expect(proxy.requests.filter(({ path }) => path.includes('wait_for'))).toEqual([]);
  });
});

describe('reads', () => {
  async function walk(remote: any, request: object, first = {}) {
    const pages = [await remote.search({ ...request, ...first })];
    while (pages.at(-1).next) pages.push(await remote.search({ ...request, cursor: pages.at(-1).next }));
    return pages;
  }

  test('fetch only the rows that are missing', async () => {
    const { remote, proxy } = await setup(ranked(40));
    await remote.search(BY_RANK);
    expect((await remote.search({ ...BY_RANK, from: 5 })).docs).toEqual(ranked(15).slice(5));
    expect(JSON.parse(proxy.requests[1].body)).toMatchObject({ from: 10, size: 5 });
  });

  test.each([
    ['ties', ['group']],
    ['64-bit numbers', ['big']],
    ['missing dates', [{ due: 'desc' }, 'id']],
    ['missing numbers', ['price', 'id']],
    ['missing and long keywords', ['code', 'id']],
  ])('follow cursors over %s', async (_, sort) => {
    const types = { group: 'integer', big: 'long', due: 'date', price: 'double', code: 'keyword' };
    const { remote, index, refresh } = await setup(
      [],
      Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }])),
    );
    const big = (i: number) => String(9007199254740990n + BigInt(i));
    const sparse = (i: number) => (i % 2 ? {} : { due: new Date(i * 1e9), price: i / 3, code: big(i + 1) });
    await remote.bulk(
      ranked(30).map(({ id }, i) => ({ put: { id, group: Math.floor(i / 7), big: big(i), ...sparse(i) } })),
    );
    await refresh();
    const all = ids(await remote.search({ sort, size: 30 } as object));
    expect(all.toSorted()).toEqual(ranked(30).map(({ id }) => id));
    expect((await walk(remote, { sort, size: 4 })).flatMap(ids)).toEqual(all);
    const { hits } = await call('POST', `/${index}/_search`, { sort, size: 30 });
    expect(hits.hits.map(({ _id }: any) => _id)).toEqual(all);
  });

  test.runIf(HIDES_WRITES)('pass on what only the server understands', async () => {
    const { remote } = await setup(ranked(12));
    await remote.delete('d01');
    const request = {
      ...BY_RANK,
      query: { regexp: { id: 'd0[0-2]' } },
      aggs: { p: { percentiles: { field: 'rank', percents: [50] } } },
    };
    const result = await remote.search(request as object);
    expect([ids(result), result.status, result.aggregations]).toEqual([
      ['d00', 'd02'],
      'stale',
      { p: { values: { '50.0': 10 } } },
    ]);
  });

  test('show a failure as a status, and go on', async () => {
    const { remote, spoil } = await setup(ranked(1));
    spoil('_search', '503');
    const list = record(remote.search$());
    await eventually(() => expect(list.values.map(({ status }) => status)).toEqual(['loading', 'error', 'fresh']));
  });

  test('escape the name of the index', async () => {
    const { store, index } = await setup();
    const alias = `${index}+é%2f`;
    await call('POST', '/_aliases', { actions: [{ add: { index, alias } }] });
    await connect(store, { url: clusterUrl, index: alias }).put({ id: 'a' });
    expect((await send('GET', `/${index}/_doc/a`)).status).toBe(200);
  });

  test('go past the window of 10,000: by cursor, and by mirror through faults and other writes', async () => {
    const { remote, client, store, proxy, openContexts } = await setup(ranked(12_500));
    const request = { ...BY_RANK, size: 500 };
    const pages = await walk(remote, request, { from: 9000 });
    expect(pages.flatMap(({ docs }) => docs)).toEqual(ranked(12_500).slice(9000));
    for (let i = pages.length - 1; i > 0; i--) {
      expect(ids(await remote.search({ ...request, cursor: pages[i].previous }))).toEqual(ids(pages[i - 1]));
    }

    const local = store.createIndex<any>('copy');
    const other = client();
    let searches = 0;
    proxy.choose = (path) => (path.startsWith('/_search?') && ++searches % 4 === 0 ? 'drop reply' : undefined);
    const onProgress = ({ count }: any) =>
      void other.bulk([{ delete: `d${12_500 - count}` }, { put: { rank: 1 } }], { refresh: true });
    expect(await mirror(remote, local, { onProgress })).toEqual({ count: 12_500, total: 12_500 });
    expect(local.search({ ...BY_RANK, size: Infinity }).docs).toEqual(ranked(12_500));

    const controller = new AbortController();
    const aborted = mirror(remote, local, { signal: controller.signal, onProgress: () => controller.abort() });
    await expect(aborted).rejects.toMatchObject({ code: 'aborted' });
    await eventually(async () => expect(await openContexts()).toBe(0));
  });
});
