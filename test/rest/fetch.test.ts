import { gzipSync } from 'node:zlib';
import { createStore as createCoreStore } from 'neartime/core';
import { createFetch } from 'neartime/rest';
import { describe, expect, test, vi } from 'vitest';
import { sender, serve } from './http.js';

const URL_1 = 'http://local/todos/_doc/1';
const streaming = (body: ReadableStream, more?: object) => ({ method: 'PUT', body, duplex: 'half', ...more });

describe('the signature of fetch', () => {
  const body = '{"title":"Café"}';
  test.each<[string, () => Parameters<typeof fetch>]>([
    ['a path', () => ['/todos/_doc/1', { method: 'put', body }]],
    ['a URL and bytes', () => [new URL(URL_1), { method: 'PUT', body: new TextEncoder().encode(body) }]],
    ['a Request', () => [new Request(URL_1, { method: 'PUT', body })]],
    ['a Request and options over it', () => [new Request(URL_1), { method: 'PUT', body: new Blob([body]) }]],
    ['gzip', () => [URL_1, { method: 'PUT', body: gzipSync(body), headers: { 'Content-Encoding': 'gzip' } }]],
  ])('takes %s', async (_, request) => {
    const { fetch, send } = serve();
    const response = await fetch(...request());
    expect([response.status, response.headers.get('location')]).toEqual([201, '/todos/_doc/1']);
    expect((await send('GET /todos/_source/1')).text).toBe(body);
    expect(await (await fetch(new Request(URL_1, { method: 'HEAD' }))).text()).toBe('');
  });

  test("a Request's signal ends a body that never does", async () => {
    const { store, fetch } = serve();
    const controller = new AbortController();
    const pending = fetch(new Request(URL_1, streaming(new ReadableStream(), { signal: controller.signal })));
    controller.abort();
    await expect(pending).rejects.toMatchObject({ name: 'AbortError' });
    expect(store.index('todos')).toBeUndefined();
  });

  test('it works in a host that has no TextDecoder', async () => {
    const { fetch, store } = serve();
    const request = new Request(URL_1, { method: 'PUT', body });
    vi.stubGlobal('TextDecoder', undefined);
    await fetch(request).finally(vi.unstubAllGlobals);
    expect(store.index('todos')!.get(1)).toEqual({ title: 'Café' });
  });

  test('a closed store answers 503, and anything but a store is refused', async () => {
    const { store, send } = serve();
    await store.close();
    expect((await send('GET /')).status).toBe(503);
    expect(() => createFetch({} as any)).toThrow('a store from createStore');
  });
});

describe('a bad request changes nothing', () => {
  test.each<[string, unknown, string]>([
    ['PUT /todos/_doc/1', '{"title":', 'mapper_parsing_exception'],
    ['PUT /todos/_doc/1', '{"a":1,"a":2}', 'mapper_parsing_exception'],
    ['PUT /todos/_doc/1', `{"a":${'['.repeat(100_000)}${']'.repeat(100_000)}}`, 'mapper_parsing_exception'],
    ['PUT /todos/_doc/1?refresh=soon', {}, 'illegal_argument_exception'],
    ['PUT /todos/_doc/1?refesh=true', {}, 'illegal_argument_exception'],
    ['PUT /todos/_doc/%E0', {}, 'illegal_argument_exception'],
    ['POST /todos/_bulk', [{ index: {} }, {}, '{"index"', {}], 'json_e_o_f_exception'],
    ['POST /todos/_bulk', [{ index: {} }, {}, { delete: {} }], 'action_request_validation_exception'],
    ['POST /todos/_bulk', '{"index":{}}\n{}', 'illegal_argument_exception'],
    ['PUT /todos', { mappings: { properties: { a: { type: 'txet' } } } }, 'mapper_parsing_exception'],
  ])('%# %s', async (line, body, type) => {
    const { store, send } = serve();
    expect(await send(line, body)).toMatchObject({ status: 400, body: { error: { type } } });
    expect(store.index('todos')).toBeUndefined();
  });

  test('an endless body gets 413, and bytes that are not UTF-8 get 400', async () => {
    const { store, fetch } = serve();
    const spaces = new Uint8Array(1 << 22).fill(32);
    const endless = new ReadableStream({ pull: (controller) => controller.enqueue(spaces) });
    expect((await fetch(URL_1, streaming(endless))).status).toBe(413);
    expect((await fetch(URL_1, { method: 'PUT', body: Buffer.from('{"a":"é"}', 'latin1') })).status).toBe(400);
    expect(store.index('todos')).toBeUndefined();
  });

  test('a refused document leaves the mapping as it was', async () => {
    const { send } = serve();
    await send('PUT /todos/_doc/1', { n: 1 });
    expect((await send('PUT /todos/_doc/2', { added: 1, n: 'one' })).status).toBe(400);
    expect((await send('GET /todos/_mapping')).body.todos.mappings).toEqual({ properties: { n: { type: 'long' } } });
  });
});

test('stored_fields leaves out the source unless it is asked for, and with _none_ the id too', async () => {
  const { send } = serve();
  await send('PUT /todos/_doc/1?refresh=true', { n: 1 });
  const hit = async (body: object) => (await send('POST /todos/_search', body)).body.hits.hits[0];
  const bare = { _index: 'todos', _score: 1 };
  expect(await hit({ stored_fields: ['*'], _source: true })).toEqual({ ...bare, _id: '1', _source: { n: 1 } });
  expect(await hit({ stored_fields: [] })).toEqual({ ...bare, _id: '1' });
  expect(await hit({ stored_fields: '_none_' })).toEqual(bare);
  await send('PUT /todos/_mapping', { properties: { kept: { type: 'keyword', store: true } } });
  expect((await send('POST /todos/_search', { stored_fields: ['kept'] })).status).toBe(400);
});

test('empty aggs give no aggregations', async () => {
  const { send } = serve();
  await send('PUT /todos/_doc/1', { n: 1 });
  expect((await send('POST /todos/_search', { aggs: {} })).body).not.toHaveProperty('aggregations');
});

describe('what is lacking is a 400 that names it', () => {
  test.each<[string, unknown, string]>([
    ['POST /todos/_update/1', { script: 'ctx._source.n++' }, 'script'],
    ['POST /todos/_update_by_query', { script: 'ctx._source.n++' }, 'script'],
    ['PUT /todos/_doc/1?pipeline=clean', {}, 'pipeline'],
    ['PUT /todos/_alias/open', { filter: { match_all: {} } }, 'filter'],
    ['POST /todos/_search', { rescore: { window_size: 5 } }, 'rescore'],
    ['POST /todos/_search', { terminate_after: 1 }, 'terminate_after'],
    ['POST /todos/_search', { sort: { 'title.keyword': { locale: 'sv' } } }, 'locale'],
    ['POST /todos/_search?typed_keys=true', {}, 'typed_keys'],
    ['POST /_reindex', {}, '_reindex'],
    ['GET /_cat/indices', undefined, '_cat'],
    ['PUT /todos/_settings', { 'index.blocks.write': true }, 'blocks.write'],
  ])('%# %s', async (line, body, part) => {
    const { send } = serve();
    await send('PUT /todos/_doc/1', { title: 'Buy milk' });
    expect(await send(line, body)).toMatchObject({ status: 400, text: expect.stringContaining(part) });
  });

  test('a store from the core names the feature that it lacks', async () => {
    const send = sender(createFetch(createCoreStore()));
    expect((await send('PUT /todos/_doc/1', { n: 1 })).status).toBe(201);
    expect(await send('PUT /todos/_doc/1', { a: 'b' })).toMatchObject({
      status: 400,
      text: expect.stringContaining('fullText'),
    });
  });
});

test('a source comes back as it was sent, and an update keeps the spelling of its numbers', async () => {
  const { send } = serve();
  const source = '{\t"price": 2.0, "wide": 9007199254740993, "text": "1.0 \\"$&\\" \\u00e9" }';
  await send('PUT /todos/_doc/1?refresh', source);
  for (const line of ['GET /todos/_doc/1', 'GET /todos/_search?pretty'])
    expect((await send(line)).text).toContain(source);
  expect((await send('POST /todos/_update/1', '{"doc":{"price":2.00}}')).body.result).toBe('noop');
  await send('POST /todos/_update/1', { doc: { n: 1 } });
  expect((await send('GET /todos/_source/1?_source_excludes=text')).text).toBe(
    '{"price":2.0,"wide":9007199254740993,"n":1}',
  );
});

test('a total stops at 10,000 unless more is asked for', async () => {
  const { store, send } = serve();
  store.createIndex('todos').bulk(
    Array.from({ length: 10_001 }, (_, id) => ({ put: { id } })),
    { refresh: true },
  );
  expect((await send('GET /todos/_search')).body.hits.total).toEqual({ value: 10_000, relation: 'gte' });
  expect((await send('GET /todos/_search?track_total_hits=true')).body.hits.total.value).toBe(10_001);
  expect((await send('GET /todos/_search?from=9999&size=2')).status).toBe(400);
});
