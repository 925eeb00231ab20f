import { runInNewContext } from 'node:vm';
import { createDraft, finishDraft } from 'immer';
import { createStore, putInto } from 'neartime';
import { asapScheduler, asyncScheduler, map, queueScheduler } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { thrown } from '../support/observe.js';

const DAY = 86_400_000;
const things = (options?, indexOptions?) => createStore(options).createIndex<any>('things', indexOptions);

afterEach(() => void vi.useRealTimers().unstubAllGlobals());

describe('other clocks', () => {
  test('fake timers drive ticks and waiters', async () => {
    vi.useFakeTimers();
    const index = things();
    const written = index.put({ id: 'a' }, { refresh: 'wait_for' });
    await vi.advanceTimersByTimeAsync(999);
    expect(index.count()).toBe(0);
    await vi.advanceTimersByTimeAsync(1);
    expect([(await written).result, index.count(), vi.getTimerCount()]).toEqual(['created', 1, 0]);
  });

  test.each([['with', true], ['without', false]])('dates stay dates at a mocked time %s fake timers', (_, timers) => {
    const before = new Date(1000);
    if (timers) vi.useFakeTimers();
    vi.setSystemTime(5000);
    const index = things();
    index.bulk([{ put: { id: 'new', at: new Date() } }, { put: { id: 'old', at: before } }], { refresh: true });
    index.update('new', { at: new Date(4000) }, { refresh: true });
    const { hits } = index.search({ query: { range: { at: { gte: before, lte: 'now' } } }, sort: 'at' });
    expect(hits.map(({ sort }) => sort)).toEqual([[1000], [4000]]);
  });

  test('a TestScheduler gives marbles', () => {
    const scheduler = new TestScheduler((actual, expected) => expect(actual).toEqual(expected));
    scheduler.run(({ cold, expectObservable }) => {
      const index = things({ scheduler, refreshInterval: 5 });
      const written = cold('-ab---c|').pipe(map((id) => ({ id })), putInto(index, { refresh: 'wait_for' }));
      expectObservable(written.pipe(map(({ id }) => id))).toBe('-----(ab)-(c|)');
      expectObservable(index.search$().pipe(map(({ total }) => `${total}`))).toBe('0----2----3');
    });
  });

  test.each(Object.entries({ queueScheduler, asapScheduler, asyncScheduler }))(
    'the interval 0 publishes after the call with the %s',
    async (_, scheduler) => {
      const index = things({ scheduler, refreshInterval: 0 });
      for (const id of [0, 1]) {
        index.put({ id });
        expect(index.count()).toBe(id);
        await index.waitFor();
        expect(index.count()).toBe(id + 1);
      }
    },
  );

  test("a delay beyond a timer's range does not fire early on a scheduler", () => {
    vi.useFakeTimers();
    const index = things({ scheduler: asyncScheduler, refreshInterval: '30d' });
    index.put({ id: 'a' });
    vi.advanceTimersByTime(30 * DAY - 1);
    expect(index.count()).toBe(0);
    vi.advanceTimersByTime(1);
    expect(index.count()).toBe(1);
  });
});

describe('timers that stand still', () => {
  const HOUR = 3_600_000;

  test.each([[undefined], [asyncScheduler]])('what expires during sleep leaves the searches', (scheduler) => {
    vi.useFakeTimers();
    const index = things({ scheduler }, { ttl: '1h' });
    index.put({ id: 'a' }, { refresh: true });
    vi.advanceTimersByTime(60_000);
    vi.setSystemTime(Date.now() + 8 * HOUR);
    vi.advanceTimersByTime(1500);
    expect([index.count(), vi.getTimerCount()]).toEqual([0, 0]);
  });

  test('after the clock is set back, get and searches agree on what has expired', () => {
    vi.useFakeTimers();
    const index = things({}, { ttl: '5s' });
    index.put({ id: 'old' });
    vi.setSystemTime(Date.now() - HOUR);
    index.put({ id: 'new' });
    vi.advanceTimersByTime(6000);
    expect([index.search().docs, index.getMany(['old', 'new'])]).toEqual([[{ id: 'old' }], [{ id: 'old' }, undefined]]);
  });

  test('running all fake timers ends, however long the ttl', () => {
    vi.useFakeTimers();
    const index = things({}, { ttl: '30d' });
    index.put({ id: 'a' }, { refresh: true });
    vi.runAllTimers();
    expect(index.count()).toBe(0);
  });

  describe.each([20, 'frame'])('with the interval %s', (refreshInterval) => {
    test.each<[string, (index: any) => unknown]>([
      ['a write', (index) => index.put({ id: 'b' }, { refresh: 'wait_for' })],
      ['waitFor', (index) => index.waitFor()],
      ['a search', (index) => vi.waitUntil(() => index.count(), 10_000)],
    ])('%s revives a tick that was set on fake timers', async (_, wait) => {
      vi.useFakeTimers({ now: 0 });
      const index = things({ refreshInterval });
      index.put({ id: 'a' });
      vi.useRealTimers();
      await wait(index);
      expect(index.count({ term: { id: 'a' } })).toBe(1);
    });
  });

  test('fake timers drive a tick that was set on real ones', () => {
    const index = things();
    index.put({ id: 'a' });
    vi.useFakeTimers({ now: 0 });
    index.put({ id: 'b' });
    vi.advanceTimersByTime(1000);
    expect(index.count()).toBe(2);
  });
});

test('ids are generated without crypto', async () => {
  vi.stubGlobal('crypto', undefined).resetModules();
  const index = (await import('neartime')).createStore().createIndex('things');
  expect(new Set([index.put({}).id, index.put({}).id]).size).toBe(2);
}, 60_000);

describe('values from another realm', () => {
  test('a request with dates finds the same as a local one, live too', () => {
    const index = things();
    index.bulk(runInNewContext('[1, 2, 3].map((id) => ({ put: { id, at: new Date(id) } }))'), { refresh: true });
    const request = runInNewContext(`({
      query: { bool: { filter: [{ range: { at: { gte: new Date(1) } } }], must_not: { term: { at: new Date(3) } } } },
      sort: ['at'],
      search_after: [new Date(1)],
    })`);
    const results = [index.search(request)];
    index.search$(request).subscribe((result) => results.push(result)).unsubscribe();
    expect(results.map(({ hits }) => hits.map(({ id }) => id))).toEqual([['2'], ['2']]);
  });

  test('a recipe may assign a date, and its error keeps its message', () => {
    const index = things();
    index.put({ id: 'a' });
    const recipes = runInNewContext('[(draft) => (draft.at = new Date(5)), () => { throw new Error("oops"); }]');
    const { items }: any = index.bulk(recipes.map((recipe) => ({ update: 'a', with: recipe })));
    expect([+index.get('a').at, items[1].error.message]).toEqual([5, expect.stringMatching(/threw: oops$/)]);
  });
});

describe('arguments as applications bring them', () => {
  test('null stands for a request or for options that are left out', async () => {
    const index = things(null, null);
    index.put({ id: 'a' }, null);
    index.refresh();
    await index.waitFor(null, null);
    expect(index.get('a', null)).toEqual({ id: 'a' });
    expect([index.search(null, null).total, index.count(null, null)]).toEqual([1, 1]);
    expect([...index.scroll(null, null)]).toHaveLength(1);
    expect(things({}, { mappings: null }).count()).toBe(0);
  });

  test.each([[null], [{ bool: null }], [{ match_all: null }]])('%j deletes nothing', (query) => {
    expect(thrown(() => things().deleteByQuery(query)).code).toBe('invalid_request');
  });

  test('proxies are read at the call, and may change or be revoked later', () => {
    const index = things();
    const draft = createDraft({ doc: { id: 'a', tags: ['x'] }, request: { query: { terms: { tags: ['x'] } } } });
    const totals: number[] = [];
    const results = index.search$(draft.request);
    index.put(draft.doc);
    draft.doc.tags[0] = draft.request.query.terms.tags[0] = 'y';
    finishDraft(draft);
    results.subscribe(({ total }) => totals.push(total));
    index.refresh();
    expect([index.get('a'), totals]).toEqual([{ id: 'a', tags: ['x'] }, [0, 1]]);
  });

  test('an object as fuzziness is refused', () => {
    const query = { match: { title: { query: 'a', fuzziness: {} } } };
    expect(thrown(() => things().count(query as object)).code).toBe('invalid_request');
  });
});
