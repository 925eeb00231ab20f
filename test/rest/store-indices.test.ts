import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileStorage } from 'neartime/node';
import { createFetch } from 'neartime/rest';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { sender, serve } from './http.js';

const idsOf = ({ body }: any) => body.hits.hits.map(({ _id }: any) => _id);

test("an index of the store's own keeps its fields, dates, schema and unique values", async () => {
  const { store, send } = serve();
  const schema = z.object({ mail: z.string().toLowerCase(), n: z.number().default(0), at: z.date().optional() });
  const users = store.createIndex('users', { schema, unique: ['mail'] });
  users.put({ mail: 'ann@example.com', at: new Date(0) }, { id: 'ann' });

  await send('POST /users/_update/ann', { doc: { n: 1 } });
  expect(users.get('ann')).toEqual({ mail: 'ann@example.com', n: 1, at: new Date(0) });
  expect((await send('PUT /users/_doc/bo', { mail: 1 })).status).toBe(400);
  const twin = await send('PUT /users/_doc/bo', { mail: 'ann@example.com' });
  expect([twin.status, twin.body.error.reason]).toEqual([409, expect.stringContaining('mail')]);
  await send('PUT /users/_doc/bo?refresh', '{ "mail": "BO@example.com" }');
  expect((await send('GET /users/_source/bo')).body).toEqual({ mail: 'bo@example.com', n: 0 });
  expect(idsOf(await send('POST /users/_search', { query: { term: { mail: 'bo@example.com' } }, sort: 'n' }))).toEqual([
    'bo',
  ]);
});

test('an index that a request created maps strings as the server does', async () => {
  const { send } = serve();
  await send('PUT /todos/_doc/1?refresh', { title: 'Buy milk' });
  const find = async (term: object) => idsOf(await send('POST /todos/_search', { query: { term } }));
  expect(await find({ title: 'Buy milk' })).toEqual([]);
  expect(await find({ title: 'milk' })).toEqual(['1']);
  expect(await find({ 'title.keyword': 'Buy milk' })).toEqual(['1']);
  expect((await send('POST /todos/_search', { sort: 'title' })).status).toBe(400);
});

test('both APIs see the writes of the other, also in fields that are mapped later', async () => {
  const { store, send } = serve();
  await send('PUT /todos');
  const todos = store.index('todos')!;
  const totals: number[] = [];
  todos.search$({ query: { match: { title: 'milk' } } }).subscribe(({ total }) => totals.push(total));
  await send('POST /todos/_bulk?refresh', [{ index: {} }, { title: 'Buy milk' }, { index: {} }, { title: 'milk' }]);
  expect(totals).toEqual([0, 2]);
  todos.put({ id: 'local', note: 'Call Ann' }, { refresh: true });
  expect(idsOf(await send('POST /todos/_search', { query: { match: { note: 'ann' } } }))).toEqual(['local']);
});

test('all fetches of a store share its aliases, which end with their index', async () => {
  const { store, send } = serve();
  await send('PUT /todos', { aliases: { current: {} } });
  const other = sender(createFetch(store));
  expect((await other('HEAD /current')).status).toBe(200);
  await store.index('todos')!.close();
  expect((await other('HEAD /current')).status).toBe(404);
});

test('a search of several indices follows their refreshes, and fails only for a conflicting field', async () => {
  const { send } = serve();
  await send('PUT /log-1/_doc/a?refresh', { n: 2, code: 1 });
  await send('PUT /log-2/_doc/a', { n: 1, code: 'x' });
  const indices = async () => (await send('GET /log-*/_search?sort=n')).body.hits.hits.map(({ _index }: any) => _index);
  expect(await indices()).toEqual(['log-1']);
  await send('POST /_refresh');
  expect(await indices()).toEqual(['log-2', 'log-1']);
  const { status, text } = await send('POST /_count', { query: { term: { code: 1 } } });
  expect([status, text]).toEqual([400, expect.stringContaining('not the same in all the indices')]);
});

test('a request waits for storage to load, and deleting an index empties it', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'neartime-rest-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const reopened = async (...request: [string, unknown?]) => {
    const { store, send } = serve({ storage: fileStorage(folder) });
    store.createIndex('todos');
    const answer = await send(...request);
    await store.close();
    return answer;
  };
  await reopened('PUT /todos/_doc/1', { n: 1 });
  expect((await reopened('GET /todos/_count')).body.count).toBe(1);
  await reopened('DELETE /todos');
  expect((await reopened('GET /todos/_count')).body.count).toBe(0);
});
