import { createStore } from 'neartime';
import { connect, mirror } from 'neartime/remote';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from './http.js';

async function setup(count: number) {
  const { fetch, send } = serve();
  const docs = Array.from({ length: count }, (_, rank) => ({ id: `d${rank}`, rank, title: 'Buy milk' }));
  await send(
    'POST /todos/_bulk?refresh',
    docs.flatMap((doc) => [{ index: { _id: doc.id } }, doc]),
  );
  const store = createStore({ refreshInterval: 0 });
  onTestFinished(() => store.close());
  return { send, docs, client: () => connect<any>(store, { url: 'http://local', index: 'todos', fetch }) };
}

test('a client lists its own writes while searches on the server do not', async () => {
  const { send, client } = await setup(2);
  const todos = client();
  let ids: string[] = [];
  todos.search$({ sort: ['rank'] }).subscribe(({ hits }) => (ids = hits.map(({ id }) => id)));
  await todos.put({ id: 'new', rank: 5 });
  await todos.delete('d0');
  await expect.poll(() => ids).toEqual(['d1', 'new']);
  expect((await send('GET /todos/_search')).body.hits.hits.map(({ _id }: any) => _id)).toEqual(['d0', 'd1']);
});

test('racing updates all count, and a document that does not fit the mapping is refused', async () => {
  const { send, client } = await setup(1);
  await Promise.all([client(), client(), client()].map((todos) => todos.update('d0', (doc: any) => void doc.rank++)));
  expect((await send('GET /todos/_source/d0')).body.rank).toBe(3);
  await expect(client().put({ id: 'bad', rank: 'first' })).rejects.toThrow('mapper_parsing_exception');
});

test('a mirror copies every document through a point in time', async () => {
  const { docs, client } = await setup(25);
  const local = createStore().createIndex<any>('copy');
  await mirror(client(), local);
  expect(local.search({ sort: 'rank', size: Infinity }).docs).toEqual(docs);
});
