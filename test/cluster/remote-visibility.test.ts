// Own writes in lists, where the server knows something that the client does not.
import { mirror } from 'neartime/remote';
import { expect, test } from 'vitest';
import { BY_RANK, ids } from '../remote/setup.js';
import { call, cluster } from './client.js';
import { setup, STALE } from './remote-setup.js';

const DOCS = [
  { id: 'a', rank: 1, title: 'cafe9', open: true },
  { id: 'b', rank: 2, title: 'tea', open: true },
];
const TITLE = { title: { type: 'text' }, open: { type: 'boolean' } };
/** This analyser cuts words after four letters, so `cafe` matches `cafe9`. No mapping shows it. */
const SHORT_WORDS = { analysis: { analyzer: { default: { type: 'standard', max_token_length: 4 } } } };
const CAFE = { match: { title: 'cafe' } };

test.each([
  ['a default analyser', CAFE, ['a'], [TITLE, SHORT_WORDS]],
  ['a default analyser under must_not', { bool: { must_not: CAFE } }, ['b'], [TITLE, SHORT_WORDS]],
  ['a field that is not indexed', { term: { open: true } }, [], [{}, {}, { dynamic: false }]],
  ['a default field', { simple_query_string: { query: 'tea' } }, [], [TITLE, { 'query.default_field': 'id' }]],
] as [string, object, string[], object[]][])(
  'an edit to another field changes neither a list nor a mirror, given %s',
  async (_, query, listed, definition) => {
    const { remote, store } = await setup(DOCS, ...definition);
    await remote.bulk(DOCS.map(({ id }) => ({ update: id, with: { rank: id === 'a' ? 0 : 5 } })));
    const result = await remote.search({ ...BY_RANK, query });
    expect([ids(result), result.status]).toEqual([listed, STALE]);
    const copy = store.createIndex<any>('copy');
    await mirror(remote, copy, { query });
    expect(copy.search(BY_RANK).docs).toEqual(result.docs);
  },
);

test('a row leaves by a clause that the client can tell, beside one that it cannot', async () => {
  const { remote } = await setup(DOCS, TITLE, SHORT_WORDS);
  await remote.update('a', { open: false });
  expect(ids(await remote.search({ query: { bool: { must: CAFE, filter: { term: { open: true } } } } }))).toEqual([]);
});

test("an alias's filter keeps an edited document out of a list, and a new one out of a mirror", async () => {
  const { client, index, store } = await setup(DOCS);
  const alias = `${index}-low`;
  await call('POST', '/_aliases', { actions: [{ add: { index, alias, filter: { range: { rank: { lt: 2 } } } } }] });
  const remote = client({ index: alias });
  await remote.update('b', { seen: true });
  expect(ids(await remote.search(BY_RANK))).toEqual(['a']);
  await remote.put({ id: 'c', rank: 3 });
  const copy = store.createIndex<any>('copy');
  await mirror(remote, copy);
  expect(ids(copy.search())).toEqual(['a']);
});

test.runIf(cluster.nodes > 1)('no connection loses sight of its write while a replica lags', async () => {
  const { client, index } = await setup([], {}, { refresh_interval: '1s' });
  const connections = Array.from({ length: 20 }, async (_, i) => {
    const remote = client();
    const found = [];
    for (const refresh of ['wait_for', true] as const) {
      await remote.put({ id: `${refresh} ${i}` }, { refresh });
      const query = { term: { id: `${refresh} ${i}` } };
      const onReplica = call('POST', `/${index}/_count?preference=_replica`, { query });
      found.push(await remote.count(query), (await onReplica).count);
    }
    const query = { term: { id: `plain ${i}` } };
    await remote.put({ id: `plain ${i}` });
    for (let status; status !== 'fresh'; ) {
      const result = await remote.search({ query });
      expect(ids(result)).toEqual([`plain ${i}`]);
      status = result.status;
    }
    return found;
  });
  expect((await Promise.all(connections)).flat()).toEqual(Array(80).fill(1));
});
