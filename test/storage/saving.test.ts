import { bulkInto, ingest, putInto, waitFor } from 'neartime';
import { firstValueFrom, of, Subject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { record, track } from '../support/observe.js';
import { settle } from '../support/virtual-clock.js';
import { docsOf, idsOf, PLACES, stateOf } from './places.js';

const FILLER = 'x'.repeat(10_000);

describe.each(PLACES)('saving with $name', ({ create }) => {
  test('writes are saved unasked, with no timer, and saving publishes nothing', async () => {
    const place = create();
    const index = await place.open({ refreshInterval: -1 });
    const empty = await place.size();
    index.put({ id: 'a' });
    expect(place.clock.pending).toBe(0);
    await expect.poll(place.size, { timeout: 30_000 }).toBeGreaterThan(empty);
    await index.flush();
    expect(index.search().total).toBe(0);
    expect(index.stats().refresh.total).toBe(0);
    expect(place.clock.pending).toBe(0);
  });

  test('a burst is one record, with only the last version of each document', async () => {
    const place = create();
    const index = await place.open();
    for (let n = 0; n < 1000; n++) index.put({ id: n % 2, n });
    await index.flush();
    expect(await place.size()).toBeLessThan(300);
  });

  test('storage follows the live data, through rewrites, deletes, expiry and a cap', async () => {
    const place = create();
    const index = await place.open({ refreshInterval: -1, maxDocs: 100 });
    const write = async (ids: (n: number) => number, options = {}) => {
      for (let n = 0; n < 600; n++) {
        index.put({ id: ids(n), n, FILLER }, options);
        if (n % 10 === 9) await index.flush();
      }
    };
    const expectAtMost = async (bytes: number) => {
      await index.flush();
      await index.flush();
      expect(await place.size()).toBeLessThan(bytes + 300_000);
    };
    await write((n) => n % 10);
    await expectAtMost(2 * 10 * FILLER.length);
    await write((n) => n);
    await expectAtMost(2.1 * 100 * FILLER.length);
    index.deleteByQuery({ match_all: {} });
    await expectAtMost(0);
    await write((n) => n, { ttl: '1s' });
    index.put({ id: 'last' });
    place.clock.advance(1000);
    await expectAtMost(0);
    expect(index.stats().refresh.total).toBe(0);
    await index.close();
    expect(stateOf(await place.open())).toEqual([{ id: 'last', version: 1, doc: { id: 'last' } }]);
  });

  test('a full storage rejects flush and raises error; memory works, and a later flush saves all', async () => {
    const place = create();
    const index = await place.open();
    for (const id of ['a', 'b', 'c']) index.put({ id });
    await index.flush();
    const free = await place.fill();
    index.delete('a');
    index.put({ id: 'd', FILLER });
    const refused = index.flush();
    await settle();
    index.put({ id: 'a' });
    await expect(refused).rejects.toMatchObject({ code: 'storage', index: 'docs' });
    await expect(refused).rejects.toThrow(/ENOSPC|Quota/);
    expect(index.errors[0]).toBe(await refused.catch((error) => error));
    index.update('b', { n: 1 });
    index.put({ id: 'd' });
    await expect(index.flush()).rejects.toMatchObject({ code: 'storage' });
    index.refresh();
    expect(index.search().hits.map(({ id }) => id)).toEqual(['b', 'c', 'd', 'a']);
    free();
    await index.flush();
    await index.close();
    expect(stateOf(await place.open())).toEqual(stateOf(index));
  });

  async function failedOnce() {
    const place = create();
    const index = await place.open({ refreshInterval: -1 });
    const free = await place.fill();
    index.put({ id: 'a' });
    await index.flush().catch(() => {});
    return { place, index, free };
  }

  test('after a failure, writes share one retry a second later, and no timer stays', async () => {
    const { place, index, free } = await failedOnce();
    expect(place.clock.pending).toBe(0);
    for (let id = 0; id < 5; id++) {
      index.put({ id });
      await settle();
    }
    expect([index.errors.length, place.clock.pending]).toEqual([1, 1]);
    free();
    index.put({ id: 'big', FILLER });
    place.clock.advance(1000);
    await expect.poll(place.size, { timeout: 30_000 }).toBeGreaterThan(FILLER.length);
    expect(place.clock.pending).toBe(0);
  });

  test('a write made during the flush that ends a failure does not wait for a retry', async () => {
    const { place, index, free } = await failedOnce();
    free();
    const flushed = index.flush();
    await settle();
    index.put({ id: 'big', FILLER });
    await flushed;
    await expect.poll(place.size, { timeout: 30_000 }).toBeGreaterThan(FILLER.length);
    expect(place.clock.pending).toBe(0);
  });

  test('close rejects if it cannot save, and lets go of the storage', async () => {
    const place = create();
    const index = await place.open();
    index.put({ id: 'a' });
    await index.flush();
    const free = await place.fill();
    index.put({ id: 'b' });
    await expect(index.close()).rejects.toMatchObject({ code: 'storage' });
    await expect(index.flush()).rejects.toMatchObject({ code: 'storage' });
    free();
    expect(idsOf(await place.open())).toEqual(['a']);
  });

  test('wait_for means searchable and durable; waitFor means searchable', async () => {
    const place = create();
    const index = await place.open();
    const waited = track(index.put({ id: 'a' }, { refresh: 'wait_for' }));
    await index.flush();
    expect(waited.state).toBe('pending');
    await place.clock.pass(1000);
    expect(waited.state).toBe('resolved');

    await place.fill();
    const calls = [
      index.put({ id: 'b' }, { refresh: 'wait_for' }),
      index.update('b', {}, { refresh: 'wait_for' }),
      firstValueFrom(of({ id: 'c' }).pipe(putInto(index, { refresh: 'wait_for' }))),
      firstValueFrom(of([{ put: { id: 'd' } }]).pipe(bulkInto(index, { refresh: 'wait_for' }))),
    ];
    const visible = [index.waitFor(), firstValueFrom(of(1).pipe(waitFor(index)))];
    const saved = index.update('a', {}, { refresh: 'wait_for' });
    place.clock.advance(1000);
    expect(await Promise.allSettled(calls)).toMatchObject(calls.map(() => ({ reason: { code: 'storage' } })));
    await Promise.all([...visible, saved]);
    expect(index.search().total).toBe(4);
  });

  test('a stream with wait_for emits in order, each result once it is durable', async () => {
    const place = create();
    const index = await place.open();
    const feed = new Subject<object>();
    const results = record(feed.pipe(putInto(index, { refresh: 'wait_for' })));
    feed.next({ id: 'a' });
    await index.flush();
    feed.next({ id: 'b' });
    index.refresh();
    expect(results.values.map(({ id }) => id)).toEqual(['a']);
    feed.complete();
    await index.flush();
    await settle();
    expect([results.values.map(({ id }) => id), results.completed]).toEqual([['a', 'b'], true]);
  });

  test('a signal also aborts the wait for the save', async () => {
    const index = await create().open();
    const controller = new AbortController();
    const waited = index.put({ id: 'a' }, { refresh: 'wait_for', signal: controller.signal });
    index.refresh();
    controller.abort();
    await expect(waited).rejects.toMatchObject({ code: 'aborted' });
  });

  test('close releases a waiter once its write is saved', async () => {
    const place = create();
    const index = await place.open({ refreshInterval: -1 });
    const waited = index.put({ id: 'a' }, { refresh: 'wait_for' });
    index.close();
    await waited;
    expect(await place.size()).toBeGreaterThan(50);
  });

  test.each([0, 1, 3])('clear voids writes that have been on their way for %i turns', async (turns) => {
    const place = create();
    const index = await place.open();
    index.put({ id: 'saved', FILLER });
    await index.flush();
    index.put({ id: 'sent', FILLER });
    for (let i = 0; i < turns; i++) await settle();
    index.put({ id: 'waiting', FILLER });
    index.delete('gone', { version: 5, versionType: 'external' });
    const cleared = index.clear();
    index.put({ id: 'after' });
    await cleared;
    expect(await place.size()).toBeLessThan(500);
    await index.close();
    const reopened = await place.open();
    expect(docsOf(reopened)).toEqual([{ id: 'after' }]);
    expect(reopened.put({ id: 'gone' }).version).toBe(1);
  });

  test('a clear that could not be saved is saved before later writes', async () => {
    const place = create();
    const index = await place.open();
    index.put({ id: 'old' });
    await index.flush();
    const free = await place.fill('UnknownError');
    await expect(index.clear()).rejects.toMatchObject({ code: 'storage' });
    index.put({ id: 'new' });
    free();
    await index.close();
    expect(idsOf(await place.open())).toEqual(['new']);
  });

  test('ingest waits for the load, and saves records of many parts', async () => {
    const place = create();
    const index = place.start();
    await ingest(index, Array.from({ length: 2500 }, (_, id) => ({ id, text: 'é'.repeat(500) })));
    await index.close();
    expect(docsOf(await place.open())).toEqual(docsOf(index));
  });
});
