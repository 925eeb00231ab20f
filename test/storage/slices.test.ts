import { openDB } from 'idb';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { record, track } from '../support/observe.js';
import { settle } from '../support/virtual-clock.js';
import { databasePlace, muteTabs, PLACES } from './places.js';

/** Enough documents, and bytes, that parsing and applying them both take several slices. */
const COUNT = 9000;
const LAST = COUNT - 1;
const TEXT = 'x'.repeat(70);
const puts = (n: number, count = COUNT, text = TEXT) =>
  Array.from({ length: count }, (_, id) => ({ put: { id, n, text } }));

const totalOf = (index: any, query?: object) => index.search({ query, size: 0 }, { realtime: true }).total;

async function until(condition: () => unknown) {
  const deadline = Date.now() + 20_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error('The awaited moment never came.');
    await settle();
  }
}

/** Counts the calls of a function whose text, argument or result, is a part with many operations. */
function countParts(method: 'parse' | 'stringify') {
  const original = JSON[method] as (...args: any[]) => any;
  const parts = { count: 0 };
  const counting = (...args: any[]) => {
    const result = original(...args);
    if ((method === 'parse' ? args[0] : result)?.length > 100_000) parts.count++;
    return result;
  };
  Object.assign(JSON, { [method]: counting });
  onTestFinished(() => void Object.assign(JSON, { [method]: original }));
  return parts;
}

/** Each resolves between two slices of one step of taking in `COUNT` documents. `stats` does not disturb them. */
const STEPS: Record<string, (index: any) => Promise<void>> = {
  parsed() {
    const parts = countParts('parse');
    return until(() => parts.count > 0).then(() => expect(parts.count).toBeLessThan(4));
  },
  async applied(index) {
    await until(() => index.stats().translog.operations > 0);
    expect(index.stats().translog.operations).toBeLessThan(COUNT);
  },
  indexed: (index) => until(() => index.stats().translog.operations >= COUNT),
};

describe.each(PLACES)('with $name', ({ create }) => {
  describe.each(Object.keys(STEPS))('while a load is being %s', (step) => {
    /** An index in the middle of its load, and every total that a live search has shown since before it. */
    async function loading() {
      const place = create();
      const first = await place.open();
      first.bulk(puts(1));
      await first.close();
      const index = place.start();
      const live = record(index.search$({ size: 1 }));
      const ready = track(index.ready);
      await STEPS[step](index);
      expect([ready.state, index.search().total]).toEqual(['pending', 0]);
      return { place, index, totals: () => live.values.map(({ total }) => total) };
    }
    const seen = step === 'parsed' ? 0 : COUNT;

    test('reads and subscriptions see all of it or none', async () => {
      const { index, totals } = await loading();
      const late = record(index.search$({ size: 0 }));
      const snapshot = index.snapshot();
      expect(index.get(LAST, { realtime: false })).toBeUndefined();
      expect(index.getMany([0, LAST]).map(Boolean)).toEqual([!!seen, !!seen]);
      const watched = record(index.get$(LAST));
      expect(totalOf(index)).toBe(seen);
      await index.ready;
      expect([totals(), late.values.map(({ total }) => total)]).toEqual([[0, COUNT], [0, COUNT]]);
      expect([watched.last?.id, snapshot.search().total, index.stats().refresh.total]).toEqual([LAST, 0, 1]);
    });

    test('a forced refresh publishes all of it or none', async () => {
      const { index, totals } = await loading();
      index.refresh();
      expect(index.search().total).toBe(seen);
      await index.ready;
      expect(totals()).toEqual([0, COUNT]);
    });

    test('writes win over it, and a tick publishes all of it or none', async () => {
      const { place, index } = await loading();
      index.bulk([{ put: { id: LAST, n: 2 } }, { delete: LAST - 1 }, { put: { id: 'new' } }]);
      place.clock.advance(1000);
      expect(index.search().total).toBe(seen || 2);
      await index.ready;
      expect(index.search().total).toBe(COUNT);
      await index.close();
      for (const each of [index, await place.open()]) {
        expect(each.entry(LAST)).toMatchObject({ version: 2, doc: { n: 2 } });
        expect(each.search({ from: COUNT - 3 }).docs.map(({ id }) => id)).toEqual([LAST - 2, LAST, 'new']);
      }
    });

    test('clear voids it unseen', async () => {
      const { place, index, totals } = await loading();
      const cleared = index.clear();
      index.put({ id: 'after' });
      await Promise.all([cleared, index.ready]);
      await index.close();
      expect([totals(), totalOf(await place.open())]).toEqual([[0, 1], 1]);
    });

    test('close lets it finish, and reads go on working', async () => {
      const { index, totals } = await loading();
      await Promise.all([index.close(), index.ready]);
      expect([index.search().total, index.get(LAST).id]).toEqual([COUNT, LAST]);
      expect(totals()).toEqual(seen ? [0, COUNT] : [0]);
    });
  });

  test('what expired while the index was closed is evicted in slices, and never seen', async () => {
    const place = create();
    const first = await place.open({ ttl: '1s' });
    first.bulk(puts(1));
    await first.close();
    place.clock.advance(1000);
    const index = place.start();
    await until(() => index.stats().translog.operations > COUNT);
    expect(index.stats().translog.operations).toBeLessThan(2 * COUNT);
    expect(totalOf(index)).toBe(0);
  });

  test('a small load takes no pause', async () => {
    const place = create();
    const first = await place.open();
    first.bulk(puts(1, 400));
    await first.close();
    vi.useFakeTimers({ toFake: ['setTimeout', 'Date', 'performance'] });
    vi.stubGlobal('MessageChannel', undefined);
    onTestFinished(() => void vi.useRealTimers().unstubAllGlobals());
    expect((await place.open()).search().total).toBe(400);
  });

  const HEAVY = 'x'.repeat(50_000);
  const ACTIONS: Record<string, [(index: any) => unknown, number]> = {
    'a write': [(index) => index.bulk([{ delete: 0 }, { delete: 59 }], { refresh: true }), 58],
    clear: [(index) => index.clear(), 0],
    close: [(index) => index.close(), 60],
  };

  describe.each(['a large save', 'a commit point'])('in the middle of %s', (job) => {
    test.each(Object.keys(ACTIONS))('%s is as good as after it', async (name) => {
      const [act, total] = ACTIONS[name];
      const place = create();
      const index = await place.open();
      if (job === 'a commit point') {
        index.bulk(puts(1, 60, HEAVY + HEAVY));
        await index.flush();
      }
      index.bulk(puts(2, 60, HEAVY));
      if (job === 'a commit point') await index.flush();
      const parts = countParts('stringify');
      await until(() => parts.count > 1);
      expect(parts.count).toBeLessThan(7);
      await act(index);
      await index.close();
      expect(index.errors).toEqual([]);
      expect(await place.size()).toBeLessThan(total ? 3_200_000 : 100);
      const reopened = await place.open();
      expect([totalOf(reopened), totalOf(reopened, { term: { n: 2 } })]).toEqual([total, total]);
    });
  });
});

describe.each(['parsed', 'applied'])("while another tab's bulk is being %s", (step) => {
  test('it is seen whole or not at all, and a write made meanwhile wins', async () => {
    muteTabs();
    const place = databasePlace();
    const [a, b] = [await place.open(), await place.open()];
    const live = record(b.search$({ size: 0 }));
    a.bulk(puts(1));
    await a.flush();
    const caughtUp = b.flush();
    await STEPS[step](b);
    b.put({ id: LAST, n: 2 }, { refresh: true });
    await caughtUp;
    await b.flush();
    await a.flush();
    place.clock.advance(1000);
    expect(live.values.map(({ total }) => total)).toEqual(step === 'parsed' ? [0, 1, COUNT] : [0, COUNT]);
    for (const tab of [a, b]) expect(tab.entry(LAST)).toMatchObject({ version: 2, doc: { n: 2 } });
  });
});

describe('while one tab stores a commit point in IndexedDB', () => {
  const HEAVY = 'x'.repeat(100_000);

  /** Resolves when `a` has stored the first pieces of a commit point. `b` has read everything before it. */
  async function compacting() {
    muteTabs();
    const place = databasePlace();
    const [a, b] = [await place.open(), await place.open()];
    for (const n of [1, 2]) {
      a.bulk(puts(n, 60, HEAVY));
      await a.flush();
    }
    await b.flush();
    const add = vi.spyOn(IDBObjectStore.prototype, 'add');
    onTestFinished(() => add.mockRestore());
    a.bulk([...puts(3, 5, HEAVY), { delete: 59 }]);
    await until(() => add.mock.calls.filter(([, key]) => key !== undefined).length > 1);
    return { place, a, b, add };
  }
  const summary = (tab: any) => [totalOf(tab), totalOf(tab, { term: { n: 3 } }), tab.entry(0)?.version];

  test('others load, write and store their own, and all agree', async () => {
    const { place, a, b } = await compacting();
    const late = place.start();
    b.delete(58);
    await b.flush();
    await late.ready;
    for (const tab of [a, b, late, a, b, late]) await tab.flush();
    for (const tab of [a, b, late, await place.open()]) expect(summary(tab)).toEqual([58, 5, 3]);
    expect([a, b, late].flatMap(({ errors }) => errors)).toEqual([]);
    expect(await place.size()).toBeLessThan(6_200_000);
  });

  test('a clear in another tab leaves nothing of it', async () => {
    const { place, a, b } = await compacting();
    await b.clear();
    await a.flush();
    expect([totalOf(a), totalOf(await place.open())]).toEqual([0, 0]);
    expect(await place.size()).toBeLessThan(100);
  });

  test('a full quota is reported, loses nothing, and leaves no piece behind', async () => {
    const { place, a, add } = await compacting();
    add.mockImplementation(() => {
      throw new DOMException('The quota has been exceeded.', 'QuotaExceededError');
    });
    await a.close();
    expect(a.errors).toMatchObject([{ message: expect.stringContaining('could not be compacted') }]);
    const connection = await openDB(place.database);
    expect((await connection.getAllKeys('log')).every(Number.isInteger)).toBe(true);
    connection.close();
    add.mockRestore();
    expect(summary(await place.open())).toEqual([59, 5, 3]);
  });
});
