import { expect, test } from 'vitest';
import { record } from '../support/observe.js';
import { Random } from '../support/random.js';
import { answer, BY_RANK, ids, ranked, setup } from './setup.js';

async function watching(docs: any[], request: object, options = {}) {
  const context = setup(docs, options);
  const list = record(context.remote.search$(request));
  await context.pass();
  return { ...context, list };
}

test('a created document takes its sorted place at the next tick, and is fresh once the server shows it', async () => {
  const { remote, server, list, pass, clock } = await watching(ranked(3), BY_RANK);
  await remote.put({ id: 'new', rank: 15 });
  await pass(99);
  expect(ids(list.last)).toEqual(['d00', 'd01', 'd02']);
  await pass(1);
  expect([ids(list.last), list.last.total, list.last.status]).toEqual([['d00', 'd01', 'new', 'd02'], 4, 'stale']);
  const { docs } = list.last;
  await pass(20_000);
  expect([server.sent('_search').length, server.refreshes]).toEqual([1, 0]);
  server.refresh();
  await pass(5000);
  expect([list.last.status, list.last.docs === docs, clock.pending]).toEqual(['fresh', true, 0]);
});

test('a thousand writes are one emission', async () => {
  const { remote, list, pass } = await watching([], BY_RANK);
  await Promise.all(ranked(1000).map((doc) => remote.put(doc)));
  await pass(100);
  expect(list.values.map(({ total }) => total)).toEqual([0, 0, 1000]);
});

test('an update moves a row, or takes it out of the query', async () => {
  const { remote, list, pass } = await watching(ranked(4), { ...BY_RANK, query: { range: { rank: { lt: 100 } } } });
  await remote.bulk([
    { update: 'd00', with: { rank: 25 } },
    { update: 'd01', with: { rank: 100 } },
  ]);
  await pass(100);
  expect(list.last.hits.map(({ id, sort }) => `${id} ${sort}`)).toEqual(['d02 20', 'd00 25', 'd03 30']);
});

test('a deleted document never comes back, and its page is filled up', async () => {
  const { remote, server, list, pass } = await watching(ranked(30), { ...BY_RANK, size: 3 });
  const late = server.hold('_search', 'reply');
  remote.invalidate();
  await remote.delete('d01');
  await pass(100);
  const since = list.values.length - 1;
  server.refresh();
  await pass(1000);
  late();
  await pass(1000);
  expect(list.values.slice(since).flatMap(ids)).not.toContain('d01');
  expect([ids(list.last), list.last.total, list.last.status]).toEqual([['d00', 'd02', 'd03'], 29, 'fresh']);
});

test('a cached result stays corrected after the server has shown the write', async () => {
  const { remote, server, pass } = setup(ranked(3));
  await remote.search(BY_RANK);
  await remote.delete('d01', { refresh: true });
  for (let i = 0; i < 3; i++) await pass(20_000).then(() => remote.search({ size: 1 }));
  server.hold('_search');
  expect(ids(record(remote.search$(BY_RANK)).last)).toEqual(['d00', 'd02']);
});

test("a newer write by another client wins over this client's", async () => {
  const { remote, server, list, pass } = await watching(ranked(1), BY_RANK);
  await remote.update('d00', { rank: 1 });
  server.put({ id: 'd00', rank: 2 });
  server.refresh();
  await pass(1000);
  expect(list.last).toMatchObject({ docs: [{ rank: 2 }], status: 'fresh' });
});

test('totals and buckets of a longer listing are left as the server gave them, and marked stale', async () => {
  const { remote, list, pass } = await watching(ranked(50), {
    ...BY_RANK,
    size: 2,
    aggs: { top: { max: { field: 'rank' } } },
  });
  await remote.put({ id: 'far', rank: 9999 });
  await pass(100);
  expect(list.last).toMatchObject({ total: 50, aggregations: { top: { value: 490 } }, status: 'stale' });
});

test('a clause that only the server knows passes through; rows are edited and removed but none is added', async () => {
  const { remote, server, pass } = setup(ranked(3));
  server.rewrite = () => undefined;
  const query = { geo_distance: { distance: '1km', at: [0, 0] } };
  const list = record(remote.search$({ ...BY_RANK, query } as object));
  await remote.bulk([{ put: { id: 'new', rank: 5 } }, { update: 'd00', with: { done: true } }, { delete: 'd01' }]);
  await pass(100);
  expect(server.sent('_search')[0].body.query).toEqual(query);
  expect(list.last).toMatchObject({ docs: [{ id: 'd00', done: true }, { id: 'd02' }], status: 'stale' });
});

test('a new match is given no score, and no place on a page in order of relevance', async () => {
  const docs = ranked(3).map((doc) => ({ ...doc, title: 'milk and more' }));
  const { remote } = setup(docs);
  const query = { match: { title: 'milk' } };
  await remote.put({ id: 'new', title: 'milk' });
  expect(ids(await remote.search({ query, size: 2 }))).toEqual(['d00', 'd01']);
  expect(await remote.search({ query })).toMatchObject({
    status: 'stale',
    hits: [{}, {}, {}, { id: 'new', score: null }],
  });
});

test("own writes are matched by the server's mappings", async () => {
  const { remote, server } = setup();
  server.mappings = { properties: { title: { type: 'text' } } };
  await remote.put({ id: 'a', title: 'Buy Milk' });
  const found = async (title: string) => ids(await remote.search({ query: { term: { title } } }));
  expect([await found('milk'), await found('Buy Milk'), server.sent('_mapping').length]).toEqual([['a'], [], 1]);
});

test.each([401, 500, 503])('mappings are asked for again after status %i', async (status) => {
  const { remote, server, list, pass } = await watching([], BY_RANK);
  server.mappings = { properties: { rank: { type: 'keyword' } } };
  let failing = true;
  server.intercept('_mapping', (pass, request) => (failing ? answer(status)(pass, request) : pass()), Infinity);
  await remote.bulk([{ put: { id: 'nine', rank: 9 } }, { put: { id: 'ten', rank: 10 } }]);
  await pass(100);
  failing = false;
  await pass(1000);
  expect(ids(list.last)).toEqual(['ten', 'nine']);
});

test('an edit to another field leaves a row where the server put it', async () => {
  const { remote, server, pass } = setup([
    { id: 'a', title: 'Café', rank: 1 },
    { id: 'b', title: 'cafe', rank: 2 },
  ]);
  // This server folds accents, and hides the second document.
  server.rewrite = () => ({ ids: { values: ['a'] } });
  const list = record(remote.search$({ ...BY_RANK, query: { match: { title: 'cafe' } } }));
  await pass();
  for (const n of [1, 2, 3, 4, 5, 6]) {
    await remote.bulk(['a', 'b'].map((update) => ({ update, with: { n } })));
    await pass(100);
    expect(list.last.docs).toMatchObject([{ id: 'a', n }]);
  }
});

test.each([1, 2, 3, 4, 5])(
  'live pages equal those of a local index, whenever the server refreshes (seed %i)',
  async (seed) => {
    const random = new Random(seed);
    const docs = ranked(60).map((doc) => ({ ...doc, open: random.chance(0.7) }));
    const { remote, server, store, pass } = setup(docs);
    const model = store.createIndex<any>('model');
    model.bulk(docs.map((put) => ({ put })));
    const requests = [0, 5, 20, 38].map((from) => ({
      query: { term: { open: true } },
      sort: [{ rank: 'desc' }, 'id'],
      from,
      size: 7,
    }));
    const lists = requests.map((request) => record(remote.search$(request as object)));
    for (let round = 0; round < 40; round++) {
      const ops = random.list(0, 6, (): any => {
        const id = `d${random.integer(10, 80)}`;
        const doc = { id, rank: random.integer(0, 60) * 10, open: random.chance(0.7) };
        return random.pick([{ put: doc }, { delete: id }, { update: id, with: { open: doc.open } }]);
      });
      model.bulk(ops);
      void remote.bulk(ops);
      if (random.chance(0.2)) server.refresh();
      await pass(100);
      expect(lists.map(({ last }) => last.docs)).toEqual(
        requests.map((request) => model.search(request as object).docs),
      );
    }
    server.refresh();
    await pass(5000);
    expect(lists.map(({ last }) => [last.status, last.total])).toEqual(
      lists.map(() => ['fresh', model.count(requests[0].query)]),
    );
  },
);
