import { Readable } from 'node:stream';
import * as elastic from '@elastic/elasticsearch';
import * as opensearch from '@opensearch-project/opensearch';
import { describe, expect, test } from 'vitest';
import { serve } from './http.js';

// The two connections are those of docs/rest.md.

function openSearchClient(options: opensearch.ClientOptions = {}) {
  const { fetch } = serve({ refreshInterval: 5 });
  class InProcess extends opensearch.Connection {
    override request({ method, path, querystring, body, headers }: any, done: any): any {
      const controller = new AbortController();
      fetch(`${path}?${querystring}`, { method, body, headers, signal: controller.signal }).then(
        async (reply) => {
          const head = { statusCode: reply.status, headers: Object.fromEntries(reply.headers) };
          done(null, Object.assign(Readable.from([await reply.text()]), head));
        },
        (error) => done(error, null),
      );
      return controller;
    }
  }
  return new opensearch.Client({ node: 'http://local', Connection: InProcess, ...options });
}

function elasticsearchClient() {
  const { fetch } = serve({ refreshInterval: 5 });
  class InProcess extends elastic.BaseConnection {
    override async request({ method, path, querystring, body, headers }: any, { signal }: any): Promise<any> {
      const reply = await fetch(`${path}?${querystring}`, { method, body, headers, signal });
      const head = { ...Object.fromEntries(reply.headers), 'x-elastic-product': 'Elasticsearch' };
      return { statusCode: reply.status, headers: head, body: await reply.text() };
    }
  }
  return new elastic.Client({ node: 'http://local', Connection: InProcess });
}

const index = 'todos';
const DOCS = Array.from({ length: 250 }, (_, n) => ({ n, title: n % 5 ? 'Call Ann' : 'Buy milk' }));
const SLOW = { index, body: { settings: { refresh_interval: '-1' } } };

describe('the OpenSearch client', () => {
  test('manages an index and its documents', async () => {
    const client = openSearchClient({ compression: 'gzip' });
    expect((await client.ping()).body).toBe(true);
    expect((await client.cluster.health({ wait_for_status: 'yellow' })).body.status).toBe('green');
    expect((await client.indices.exists({ index })).body).toBe(false);
    await client.indices.create({ index, body: { aliases: { current: {} } } });
    const { body: written } = await client.index({ index: 'current', id: 'a/1', body: DOCS[0], refresh: 'wait_for' });
    const guard = { index, id: 'a/1', if_seq_no: written._seq_no, if_primary_term: written._primary_term };
    await client.update({ ...guard, body: { doc: { n: 7 } }, refresh: true });
    await expect(client.delete(guard)).rejects.toMatchObject({ statusCode: 409 });
    expect((await client.get({ index, id: 'a/1', _source_includes: ['n'] })).body._source).toEqual({ n: 7 });
    expect((await client.search({ index, q: 'title:milk AND n:>5' })).body.hits.hits).toHaveLength(1);
    expect((await client.deleteByQuery({ index, body: { query: { match_all: {} } } })).body).toMatchObject({
      deleted: 1,
    });
    await client.indices.delete({ index });
    await expect(client.count({ index })).rejects.toThrow('index_not_found_exception');
  });

  test('loads with its bulk helper and reads with its scroll and search helpers', async () => {
    const client = openSearchClient();
    await client.indices.create(SLOW);
    const dropped: unknown[] = [];
    const stats = await client.helpers.bulk<object>({
      datasource: [...DOCS, { n: 'many' }],
      onDocument: () => ({ index: { _index: index } }),
      onDrop: ({ error }) => dropped.push(error.type),
      flushBytes: 2000,
      concurrency: 1,
    });
    expect([stats.successful, stats.failed, dropped]).toEqual([250, 1, ['mapper_parsing_exception']]);
    expect((await client.count({ index })).body.count).toBe(0);
    await client.indices.refresh({ index });

    const seen = [];
    for await (const doc of client.helpers.scrollDocuments({ index, size: 60, sort: ['n:asc'] })) seen.push(doc);
    expect(seen).toEqual(DOCS);
    const found = await client.helpers.search({ index, body: { query: { match: { title: 'milk' } }, size: 2 } });
    expect(found).toEqual([DOCS[0], DOCS[5]]);
    const batch = client.helpers.msearch();
    const answers = await Promise.all([1, 2].map((n) => batch.search({ index }, { query: { term: { n } } })));
    batch.stop();
    expect(answers.map(({ body }: any) => body.hits.hits[0]._source)).toEqual([DOCS[1], DOCS[2]]);
  });
});

test('the Elasticsearch client loads, scrolls and pages through a point in time', async () => {
  const client = elasticsearchClient();
  const onDocument = () => ({ index: { _index: index } });
  const stats = await client.helpers.bulk({ datasource: DOCS, onDocument, refreshOnCompletion: index });
  expect(stats.successful).toBe(250);
  const seen = [];
  for await (const doc of client.helpers.scrollDocuments({ index, size: 60, sort: 'n' })) seen.push(doc);
  expect(seen).toEqual(DOCS);

  const { id } = await client.openPointInTime({ index, keep_alive: '1m' });
  const { hits } = await client.search({ pit: { id }, sort: 'n', search_after: [247] });
  expect(hits.hits.map(({ _source }) => _source)).toEqual(DOCS.slice(248));
  expect(await client.closePointInTime({ id })).toEqual({ succeeded: true, num_freed: 1 });
  await expect(client.get({ index, id: 'none' })).rejects.toMatchObject({ statusCode: 404 });
});
