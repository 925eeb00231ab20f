import { expect, test } from 'vitest';
import { settle, VirtualClock } from '../support/virtual-clock.js';
import { serve } from './http.js';

function setup(settings: object = {}) {
  const clock = new VirtualClock();
  const { store, send } = serve({ scheduler: clock, refreshInterval: '1s' });
  void send('PUT /todos', { settings });
  const count = async () => (await send('GET /todos/_count')).body.count;
  /** Starts a request, and gives a function that tells its answer, if it has one by now. */
  const start = (...request: Parameters<typeof send>) => {
    let answer: any;
    send(...request).then(
      ({ body }) => (answer = body),
      (error) => (answer = error),
    );
    return () => settle().then(() => answer);
  };
  return { clock, store, send, count, start };
}

test('a write is readable by id at once, and searchable at the tick', async () => {
  const { clock, send, count } = setup();
  expect((await send('PUT /todos/_doc/1', { n: 1 })).body).not.toHaveProperty('forced_refresh');
  expect((await send('GET /todos/_doc/1')).status).toBe(200);
  expect((await send('GET /todos/_doc/1?realtime=false')).status).toBe(404);
  await send('POST /todos/_flush');
  clock.advance(999);
  expect(await count()).toBe(0);
  clock.advance(1);
  expect(await count()).toBe(1);
});

test('wait_for answers at the tick, even if the clock moves right after the call', async () => {
  const { clock, start } = setup();
  const first = start('PUT /todos/_doc/1?refresh=wait_for', {});
  expect(await first()).toBeUndefined();
  const second = start('POST /todos/_bulk?refresh=wait_for', [{ delete: { _id: 'unknown' } }]);
  clock.advance(1000);
  expect(await first()).toMatchObject({ result: 'created' });
  expect(await second()).toMatchObject({ errors: false });
  expect(JSON.stringify([await first(), await second()])).not.toContain('forced_refresh');
});

test('the request past max_refresh_listeners forces a refresh, and it alone is flagged', async () => {
  const { send, start } = setup({ max_refresh_listeners: 2 });
  const waiting = [1, 2].map((id) => start(`PUT /todos/_doc/${id}?refresh=wait_for`, {}));
  expect((await send('GET /todos/_stats')).body._all.total.refresh.listeners).toBe(2);
  const { body } = await send('POST /todos/_bulk?refresh=wait_for', [{ index: {} }, {}, { create: { _id: 1 } }, {}]);
  expect(body.items[0].index.forced_refresh).toBe(true);
  expect(body.items[1].create).not.toHaveProperty('forced_refresh');
  for (const answer of waiting) expect(await answer()).not.toHaveProperty('forced_refresh');
});

test('a noop neither waits nor refreshes, and a failed write still refreshes', async () => {
  const { send, count } = setup();
  await send('PUT /todos/_doc/1', { n: 1 });
  for (const refresh of ['wait_for', 'true']) {
    expect((await send(`POST /todos/_update/1?refresh=${refresh}`, { doc: { n: 1 } })).body.result).toBe('noop');
  }
  expect((await send('POST /todos/_update/2?refresh', { doc: {} })).status).toBe(404);
  expect(await count()).toBe(0);
  expect((await send('PUT /todos/_create/1?refresh', {})).status).toBe(409);
  expect(await count()).toBe(1);
});

test('a delete by query sees the last refresh, and conflicts with what changed since', async () => {
  const { send } = setup();
  await send('POST /todos/_bulk?refresh', [{ index: { _id: 1 } }, {}, { index: { _id: 2 } }, {}]);
  await send('POST /todos/_bulk', [{ index: { _id: 2 } }, {}, { index: { _id: 3 } }, {}]);
  const { status, body } = await send('POST /todos/_delete_by_query', { query: { match_all: {} } });
  expect([status, body.total, body.deleted, body.failures[0].id]).toEqual([409, 2, 1, '2']);
});

test('an interval of 0 never refreshes, and changing it releases the waiters', async () => {
  const { clock, send, start } = setup({ refresh_interval: '0' });
  const answer = start('PUT /todos/_doc/1?refresh=wait_for', {});
  await clock.pass(60_000);
  expect(await answer()).toBeUndefined();
  await send('PUT /todos/_settings', { index: { refresh_interval: null } });
  expect(await answer()).toMatchObject({ result: 'created' });
});

test('a signal ends the wait with its reason, frees the slot and keeps the write', async () => {
  const { send, start } = setup();
  const controller = new AbortController();
  const answer = start('PUT /todos/_doc/1?refresh=wait_for', {}, { signal: controller.signal });
  controller.abort('enough');
  expect(await answer()).toBe('enough');
  expect((await send('GET /todos/_stats/refresh')).body._all.total.refresh.listeners).toBe(0);
  expect((await send('GET /todos/_doc/1')).status).toBe(200);

  await expect(send('PUT /todos/_doc/2', {}, { signal: controller.signal })).rejects.toBe('enough');
  expect((await send('GET /todos/_doc/2')).status).toBe(404);
});

test("scrolls and points in time expire by the store's clock, and with their index", async () => {
  const { clock, send } = setup();
  await send('PUT /todos/_doc/1?refresh', {});
  const { _scroll_id: scroll_id } = (await send('GET /todos/_search?scroll=1m')).body;
  const pit = { id: (await send('POST /todos/_pit?keep_alive=5m')).body.id };
  const next = async () => (await send('POST /_search/scroll', { scroll_id, scroll: '1m' })).status;
  for (const [ms, status] of [
    [60_000, 200],
    [60_000, 200],
    [60_001, 404],
  ]) {
    clock.advance(ms);
    expect(await next()).toBe(status);
  }
  expect((await send('POST /_search', { pit, sort: '_shard_doc' })).body.hits.hits).toHaveLength(1);
  await send('DELETE /todos');
  expect((await send('POST /_search', { pit })).status).toBe(404);
});
