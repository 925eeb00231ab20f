import { describe, expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { call, cluster } from './client.js';
import { FAULTS } from './fault-proxy.js';
import { SERVERS } from './node/servers.js';
import { EVERYTHING, type Fate, SHARED } from './remote-app.js';
import { HOSTS } from './remote-hosts.js';
import { eventually, setup } from './remote-setup.js';

const SEED = Number(process.env.NEARTIME_SEED ?? 1);
const FAULT_RATE = 0.2;
const WRITES_IN_ROUND = 2500;

const byId = (docs: readonly any[]) => docs.toSorted((a, b) => (a.id < b.id ? -1 : 1));

describe.each(HOSTS)('from $host', ({ host, open }) => {
  async function start(docs: any[] = []) {
    const context = await setup(docs);
    return { ...context, run: await open(context.proxy.url, context.index) };
  }

  test('writes apply once through each fault', async () => {
    const { run, proxy, spoil, remote } = await start([{ id: 'a', n: 0 }, ...FAULTS.map((id) => ({ id }))]);
    for (const [i, fault] of FAULTS.entries()) {
      spoil('_bulk', fault);
      const results = await run(async ({ remote }, id) => {
        const { items } = await remote.bulk([
          { update: 'a', with: (draft: any) => void draft.n++ },
          { delete: id },
          { create: { id: `new ${id}` } },
          { put: { title: 'no id' } },
          { put: { id: `versioned ${id}` }, version: 7, versionType: 'external' },
        ]);
        return items.map((item: any) => item.error?.message ?? `${item.result} ${item.version}`);
      }, fault as string);
      await proxy.drain();
      expect(results, fault).toEqual([`updated ${i + 2}`, 'deleted 2', 'created 1', 'created 1', 'created 7']);
      expect([await remote.get('a'), proxy.counts[fault]], fault).toEqual([{ id: 'a', n: i + 1 }, 1]);
    }
  });

  test.runIf(host === 'Chromium')('a bulk that the browser itself repeats applies once', async () => {
    const { run, proxy, spoil, remote } = await start([{ id: 'a', n: 0 }]);
    spoil('_bulk', 'drop reply');
    await run((app) => app.remote.update('a', (draft: any) => void draft.n++));
    const endpoints = proxy.requests.map(({ path }) => /_\w+/.exec(path)?.[0]);
    expect([endpoints.slice(-3), (await remote.get('a')).n]).toEqual([['_bulk', '_bulk', '_mget'], 1]);
  });

  test('a bulk is split when a 413 has no CORS headers', async () => {
    const { run, proxy, remote, refresh } = await start();
    proxy.maxBody = 1_000_000;
    const errors = await run(async (app) => {
      const ops = Array.from({ length: 600 }, (_, id) => ({ put: { id, text: 'x'.repeat(2000) } }));
      return (await app.remote.bulk(ops)).errors;
    });
    await refresh();
    expect([errors, await remote.count()]).toEqual([false, 600]);
  });

  test('a redirect works if it keeps the body, and is named if it does not', async () => {
    const { run } = await start([{ id: 'a', rank: 1 }]);
    for (const status of [301, 302, 303, 307, 308]) {
      const outcomes = await run(async (app, status) => {
        const remote = app.connect({ url: `${app.url}/${status}` });
        const query = { term: { rank: 2 } };
        const calls = [remote.search({ query }), remote.count(query), remote.get('a'), remote.put({ id: 'b' })];
        return Promise.all(calls.map((each) => each.then(() => 'done', (error) => error.message)));
      }, status);
      expect(outcomes, `${status}`).toEqual(Array(4).fill(status < 307 ? expect.stringContaining('redirect') : 'done'));
    }
  });

  test('a token that has expired is renewed', async () => {
    const { run, proxy } = await start([{ id: 'a', n: 0 }]);
    proxy.token = 'new';
    const doc = await run(async (app) => {
      let asked = 0;
      const remote = app.connect({ headers: () => ({ authorization: asked++ % 2 ? 'new' : 'old' }) });
      await remote.update('a', { n: 1 });
      return remote.get('a');
    });
    expect(doc).toEqual({ id: 'a', n: 1 });
  });

  /** The seed fixes the writes and the sequence of faults. Which request meets which fault depends on timing. */
  test('of many writes from two clients through faults, none that was acknowledged is lost or doubled', async () => {
    const rounds = cluster.name === SERVERS[0].name ? 4 : 2;
    const shared = Array.from({ length: SHARED }, (_, i) => ({ id: `shared${i}`, rank: i, n: 0, log: [] }));
    const settings = { refresh_interval: '5s', gc_deletes: '1h' };
    const { index, proxy, refresh } = await setup(shared, { log: { type: 'integer' } }, settings);
    const run = await open(proxy.url, index);
    await run((app, seed) => app.startWorkload(seed), SEED);
    const dice = new Random(SEED + 1);
    proxy.choose = () => (dice.chance(FAULT_RATE) ? dice.pick(FAULTS) : undefined);

    const ownDocs = () => run(({ workload }) => [...workload.own]);
    const listOf = (by: number) => run(({ workload }, by) => workload.lists[by].last, by);
    for (let round = 0; round < rounds; round++) {
      await run(({ workload }, [round, count]) => workload.round(round, count), [round, WRITES_IN_ROUND]);
      await proxy.drain();
      // Whatever the server has refreshed by now, each client's list shows its own documents as it left them.
      for (const by of [0, 1]) {
        const mine = (docs: readonly any[]) => byId(docs.filter((doc) => doc?.id.startsWith(`own${by}`)));
        const expected = mine((await ownDocs()).map(([, { doc }]) => doc));
        const found = await run(({ workload }, by) => workload.search(by), by);
        expect(mine(found.docs)).toEqual(expected);
        await eventually(async () => expect(mine((await listOf(by)).docs)).toEqual(expected));
      }
    }

    proxy.choose = () => undefined;
    await refresh();
    const answer = await call('POST', `/${index}/_search`, { ...EVERYTHING, version: true });
    const server = new Map<string, any>(answer.hits.hits.map((hit: any) => [hit._id, hit]));
    const writes = await run(({ workload }) => workload.writes);

    const failed = writes.filter(({ kind, fate }) => (kind === 'own' ? fate !== 'acknowledged' : fate === 'refused'));
    expect(failed).toEqual([]);
    for (const [id, { doc, writes: count }] of await ownDocs()) {
      expect(server.get(id)?._source, id).toEqual(doc);
      if (doc) expect(server.get(id)._version, id).toBe(count);
    }
    for (const { id } of shared) {
      const { _source: doc, _version: version } = server.get(id);
      const toDoc = writes.filter((each) => each.id === id);
      const of = (kind: string, ...fates: Fate[]) =>
        toDoc.filter((each) => each.kind === kind && fates.includes(each.fate!)).map(({ token }) => token);
      const possible = of('append', 'acknowledged', 'unknown');
      expect(doc.log, id).toEqual(expect.arrayContaining(of('append', 'acknowledged')));
      for (const by of [0, 1]) {
        const inOrder = possible.filter((token) => token % 2 === by && doc.log.includes(token));
        expect(doc.log.filter((token: number) => token % 2 === by), id).toEqual(inOrder);
      }
      expect(doc.n, id).toBeGreaterThanOrEqual(of('add', 'acknowledged').length);
      expect(doc.n, id).toBeLessThanOrEqual(of('add', 'acknowledged', 'unknown').length);
      expect(version, id).toBe(1 + doc.n + doc.log.length);
    }

    const docs = [...server.values()].map(({ _source }) => _source);
    for (const by of [0, 1]) {
      await run(({ workload }, by) => workload.clients[by].invalidate(), by);
      await eventually(async () => expect((await listOf(by)).status).toBe('fresh'));
      expect(await listOf(by)).toMatchObject({ docs, total: docs.length, aggregations: answer.aggregations });
      const ids = [...server.keys()];
      expect(await run(({ workload }, { by, ids }) => workload.clients[by].getMany(ids), { by, ids })).toEqual(docs);
    }

    const unknown = writes.filter(({ fate }) => fate === 'unknown').length;
    const faults = Object.values(proxy.counts).reduce((a, b) => a + b);
    console.log(`seed ${SEED}: ${writes.length} writes, ${unknown} unknown, ${faults} faults`);
    expect([writes.length, faults > 20, unknown < writes.length / 100]).toEqual([rounds * WRITES_IN_ROUND, true, true]);
  });
});
