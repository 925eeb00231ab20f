// What a request can add to its hits: from the server, and with own writes merged in.
import { createStore as createCoreStore } from 'neartime/core';
import { connect } from 'neartime/remote';
import { expect, onTestFinished, test } from 'vitest';
import { BY_RANK, ids } from '../remote/setup.js';
import { call, clusterUrl } from './client.js';
import { HIDES_WRITES, setup, STALE } from './remote-setup.js';

const PROPERTIES = {
  title: { type: 'text' },
  body: { type: 'text' },
  tags: { type: 'text' },
  group: { type: 'keyword' },
  at: { type: 'geo_point' },
  name: { type: 'completion' },
  notes: { type: 'nested', properties: { by: { type: 'keyword' }, stars: { type: 'long' } } },
};
const LONG = Array.from({ length: 9 }, (_, i) => `Part ${i} is about milk, and goes on for rather a long time.`);
const doc = (id: string, rank: number, title: string) => ({
  id,
  rank,
  title,
  body: `${LONG.join(' ')} ${id}`,
  tags: ['tea', ' milk & <b>honey</b> '],
  name: title,
  group: `g${rank % 20}`,
  at: { lat: rank, lon: 0 },
  notes: [{ by: 'ann', stars: rank }, { by: 'bob', stars: 0 }],
});
const DOCS = [doc('a', 10, 'milk <em>and</em> tea'), doc('b', 20, 'oat milk'), doc('c', 30, 'more milk')];

const MILK = { multi_match: { query: 'milk', fields: ['title', 'body', 'tags'] } };
const BY_ANN = { path: 'notes', query: { term: { 'notes.by': 'ann' } } };
const named = (_name: string, gte: number) => ({ range: { rank: { gte, _name } } });

/** Requests whose hits the client can work out for its own writes. */
const MERGED: Record<string, any> = {
  'a _source without the sort field': { ...BY_RANK, _source: ['title', 'notes.by'] },
  'no _source': { ...BY_RANK, _source: false, query: { range: { rank: { lt: 100 } } } },
  highlights: { ...BY_RANK, query: MILK, highlight: { fields: { title: {}, tags: {} } } },
  'escaped highlights with tags': {
    ...BY_RANK,
    query: MILK,
    highlight: {
      encoder: 'html',
      pre_tags: ['['],
      post_tags: [']'],
      fields: { title: { pre_tags: ['('], post_tags: [')'] }, tags: {} },
    },
  },
  'highlights outside the _source': { ...BY_RANK, query: MILK, _source: ['id'], highlight: { fields: { 'ti*': {} } } },
  'named clauses': { ...BY_RANK, query: { bool: { should: [named('all', 0), named('high', 25)] } } },
  fields: { ...BY_RANK, fields: ['title'], docvalue_fields: ['rank'] },
  'a sort by distance': { sort: [{ _geo_distance: { at: [0, 0], unit: 'km' } }], _source: ['id'] },
  'inner hits': { ...BY_RANK, query: { nested: { ...BY_ANN, inner_hits: { sort: ['notes.stars'] } } } },
};
const SERVER_ONLY: Record<string, any> = {
  collapse: { ...BY_RANK, collapse: { field: 'group', inner_hits: { name: 'all', sort: ['rank'], _source: ['id'] } } },
  min_score: { ...BY_RANK, query: MILK, min_score: 0.0001 },
  suggest: {
    size: 0,
    suggest: { fix: { text: 'milc', term: { field: 'title' } }, go: { prefix: 'm', completion: { field: 'name' } } },
  },
  aggregations: {
    size: 0,
    aggs: {
      top: { top_hits: { ...BY_RANK, size: 1 } },
      notes: { nested: { path: 'notes' } },
      spread: { extended_stats: { field: 'rank' } },
    },
  },
};

/** What the client's guess and the server's later answer must agree on. */
const outline = ({ hits }: any) =>
  hits.map(({ id, doc, highlight, marks, fields, matched_queries, inner_hits }: any) => ({
    ...{ id, doc, highlight, marks, fields, named: matched_queries?.toSorted() },
    inner: inner_hits?.notes.hits.hits.map(({ _source, _nested }: any) => [_source, _nested]),
  }));

test("every part of the server's answer comes through", async () => {
  const { remote, index } = await setup(DOCS, PROPERTIES, { number_of_shards: 1 });
  for (const [name, request] of Object.entries({ ...MERGED, ...SERVER_ONLY })) {
    const { hits, suggest, aggregations } = await call('POST', `/${index}/_search`, request);
    const result: any = await remote.search(request);
    const asHit = ({ _id, _source = {}, _score, _index, ...rest }: any) =>
      ({ id: _id, doc: _source, score: _score, ...rest });
    expect(result.hits.map((hit: any) => ({ ...hit, marks: undefined })), name).toEqual(hits.hits.map(asHit));
    expect([result.suggest, result.aggregations], name).toMatchObject([suggest, aggregations]);
  }
});

test('marks are those of a local index: whole fields, with markup as text', async () => {
  const { remote, store } = await setup(DOCS, PROPERTIES);
  const local = store.createIndex<any>('local', { mappings: { properties: PROPERTIES } as any });
  local.bulk(DOCS.map((put) => ({ put })), { refresh: true });
  const fields = { title: {}, body: {}, tags: {}, group: {} };
  for (const options of [{}, { encoder: 'html' }, { number_of_fragments: 1, fragment_size: 20, no_match_size: 5 }]) {
    for (const _source of [true, ['id']]) {
      const request: any = { ...BY_RANK, query: MILK, _source, highlight: { ...options, fields } };
      const marks = (await remote.search(request)).hits.map((hit) => hit.marks);
      expect(marks).toEqual(local.search(request).hits.map((hit) => hit.marks));
      expect(marks[0]!.title).toEqual([{ text: 'milk', match: true }, { text: ' <em>and</em> tea', match: false }]);
    }
  }
});

test('own writes look as they will once the server shows them', async () => {
  const { remote, refresh } = await setup(DOCS, PROPERTIES);
  await remote.bulk([
    { put: doc('new', 25, 'new <i>milk</i>') },
    { update: 'a', with: doc('a', 40, 'tea, then milk') },
    { update: 'b', with: { seen: true } },
  ]);
  const search = () => Promise.all(Object.values(MERGED).map((request) => remote.search(request)));
  const guessed = await search();
  await refresh();
  const answers = await search();
  for (const [i, name] of Object.keys(MERGED).entries()) {
    expect([guessed[i].status, answers[i].status], name).toEqual([STALE, 'fresh']);
    expect(ids(guessed[i]), name).toEqual(['b', 'new', 'c', 'a']);
    expect(outline(guessed[i]), name).toEqual(outline(answers[i]));
  }
});

test('a deleted document leaves groups and completions', async () => {
  const { remote } = await setup(DOCS, PROPERTIES);
  await remote.delete('c');
  const { hits } = await remote.search(SERVER_ONLY.collapse);
  expect([hits[0].fields, hits[0].inner_hits!.all.hits.hits]).toMatchObject([{ group: ['g10'] }, [{ _id: 'a' }]]);
  expect((await remote.search(SERVER_ONLY.suggest)).suggest!.go[0].options).toMatchObject([{ _id: 'a' }]);
});

test('a projection is never taken for the document', async () => {
  const { remote, textOf } = await setup(DOCS, PROPERTIES);
  await remote.search({ _source: ['id'] });
  const write = remote.update('a', { seen: true });
  expect(await remote.get('a')).toEqual({ ...DOCS[0], seen: true });
  await write;
  expect(JSON.parse(await textOf('a'))).toEqual({ ...DOCS[0], seen: true });
});

test.runIf(HIDES_WRITES)('a store without features leaves to the server what it cannot do', async () => {
  const { index } = await setup(DOCS, PROPERTIES);
  const store = createCoreStore();
  onTestFinished(() => store.close());
  const remote = connect<any>(store, { url: clusterUrl, index });
  await remote.bulk([{ put: doc('new', 25, 'milk') }, { update: 'b', with: { title: 'soy milk' } }, { delete: 'c' }]);
  expect(ids(await remote.search(BY_RANK))).toEqual(['a', 'b', 'new']);
  expect((await remote.search({ ...BY_RANK, _source: ['id'] })).docs).toEqual([{ id: 'a' }, { id: 'b' }]);
  const { hits } = await remote.search(MERGED.highlights);
  expect(hits.map(({ marks }) => marks!.title.length)).toEqual([2, 1]);
  expect(hits[1].marks).toMatchObject({ title: [{ text: 'soy milk' }], tags: hits[0].marks!.tags });
});
