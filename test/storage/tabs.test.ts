import { describe, expect, test } from 'vitest';
import { record, thrown } from '../support/observe.js';
import { Random } from '../support/random.js';
import { settle } from '../support/virtual-clock.js';
import { databasePlace, idsOf, muteTabs, stateOf } from './places.js';
import { randomWrite } from './samples.js';

const external = (version: number) => ({ version, versionType: 'external' }) as const;
const FILLER = 'x'.repeat(100_000);
const SEEDS = Array.from({ length: import.meta.env.MODE === 'full' ? 40 : 4 }, (_, i) => i + 1);

async function deafTabs(count: number, options = {}) {
  muteTabs();
  const place = databasePlace();
  const tabs = await Promise.all(Array.from({ length: count }, () => place.open(options)));
  /** Flushes every tab until all is said, and returns the state, which they and a new tab must agree on. */
  async function converge() {
    for (let round = 0; round < 3; round++) for (const tab of tabs) await tab.flush();
    const state = stateOf(await place.open(options));
    for (const tab of tabs) expect(stateOf(tab)).toEqual(state);
    return state;
  }
  return { place, tabs, converge };
}

test('a write reaches get in the other tab unasked, and searches at its next tick', async () => {
  const place = databasePlace();
  const [a, b] = [await place.open(), await place.open()];
  const results = record(b.search$());
  const writes: unknown[] = [];
  b.on('write', (event) => writes.push(event));
  a.put({ id: 'x', due: new Date(5) });
  await expect.poll(() => b.get('x'), { timeout: 30_000 }).toEqual({ id: 'x', due: new Date(5) });
  expect(results.last.total).toBe(0);
  place.clock.advance(1000);
  expect([results.last.total, writes]).toEqual([1, []]);
  expect(b.entry('x')).toEqual(a.entry('x'));
});

describe('tabs that write without having heard of each other', () => {
  test('keep both their documents, in the order of saving', async () => {
    const { tabs: [a, b], converge } = await deafTabs(2);
    for (const id of ['a1', 'a2']) a.put({ id });
    await a.flush();
    const first = b.put({ id: 'b1' });
    b.put({ id: 'b2' });
    const doc = b.get('b1');
    expect((await converge()).map(({ id }: any) => id)).toEqual(['a1', 'a2', 'b1', 'b2']);
    expect(b.get('b1')).toBe(doc);
    expect(b.update('b1', { n: 1 }, { ifSeqNo: first.seqNo }).result).toBe('updated');
  });

  test('agree on the later write to one id, with the first place and a higher version', async () => {
    const { tabs: [a, b], converge } = await deafTabs(2);
    a.put({ id: 'x', by: 'a' });
    const seen = a.put({ id: 'x', by: 'a', again: true });
    await a.flush();
    b.put({ id: 'y' });
    b.create({ id: 'x', by: 'b' });
    expect(await converge()).toMatchObject([{ version: 3, doc: { id: 'x', by: 'b' } }, { id: 'y' }]);
    expect(thrown(() => a.put({ id: 'x' }, { ifSeqNo: seen.seqNo })).code).toBe('version_conflict');
  });

  test('keep the highest external version, whoever saves last', async () => {
    const { tabs: [a, b], converge } = await deafTabs(2);
    a.put({ id: 'x', at: 9 }, external(9));
    a.put({ id: 'same', at: 5 }, external(5));
    a.delete('gone', external(7));
    await a.flush();
    const stale = b.put({ id: 'x', at: 8 }, external(8));
    b.put({ id: 'same', at: 5 }, external(5));
    b.put({ id: 'gone' }, external(6));
    expect(await converge()).toMatchObject([{ version: 9, doc: { at: 9 } }, { id: 'same', version: 5 }]);
    expect(thrown(() => b.put({ id: 'x' }, { ifSeqNo: stale.seqNo })).code).toBe('version_conflict');
    expect(thrown(() => b.put({ id: 'gone' }, external(7))).code).toBe('version_conflict');
  });

  test('may both take a unique value; both documents stay and no third can take it', async () => {
    const { tabs: [a, b], converge } = await deafTabs(2, { unique: ['mail'] });
    a.put({ id: 'a', mail: 'm' });
    b.put({ id: 'b', mail: 'm' });
    expect(await converge()).toHaveLength(2);
    expect(thrown(() => a.put({ id: 'c', mail: 'm' })).code).toBe('unique_violation');
  });

  test.each(['on time', 'late'])('do not expire what the other has renewed, with a timer that is %s', async (timer) => {
    const { place, tabs: [a, b], converge } = await deafTabs(2);
    a.put({ id: 'x' }, { ttl: '1s' });
    await converge();
    b.update('x', {}, { ttl: '1h' });
    await b.flush();
    if (timer === 'late') place.clock.frame += 1000;
    else place.clock.advance(1000);
    expect(await converge()).toMatchObject([{ id: 'x', version: 2 }]);
  });

  test('catch up after the log was trimmed, and keep unchanged documents as they are', async () => {
    const { place, tabs: [a, b], converge } = await deafTabs(2);
    for (const id of ['kept', 'deleted', 'changed']) a.put({ id, part: { n: 1 } });
    await converge();
    const [kept, changed] = b.getMany(['kept', 'changed']);
    a.delete('deleted');
    a.update('changed', { more: 1 });
    await a.flush();
    place.clock.advance(120_000);
    for (let n = 0; n < 10; n++) {
      a.put({ id: 'heavy', n, FILLER });
      await a.flush();
    }
    expect(await place.text()).not.toContain('deleted');
    b.put({ id: 'mine' });
    expect((await converge()).map(({ id }: any) => id)).toEqual(['kept', 'changed', 'heavy', 'mine']);
    expect(b.get('kept')).toBe(kept);
    expect(b.get('changed').part).toBe(changed.part);
  });

  test.each([0, 10])('lose to a clear what they wrote before hearing of it, %i records later', async (later) => {
    const { place, tabs: [a, b], converge } = await deafTabs(2, { refreshInterval: -1 });
    b.put({ id: 'secret-old' }, { refresh: true });
    await converge();
    const snapshot = b.snapshot();
    await a.clear();
    for (let n = 0; n <= later; n++) {
      a.put({ id: 'new', n, FILLER });
      await a.flush();
    }
    b.update('secret-old', { edited: true });
    const sent = b.flush();
    await settle();
    b.put({ id: 'secret-late' });
    await sent;
    expect([b.search().total, thrown(() => snapshot.search()).code]).toEqual([0, 'expired']);
    b.put({ id: 'after' });
    expect((await converge()).map(({ id }: any) => id)).toEqual(['new', 'after']);
    expect(await place.text()).not.toContain('secret');
  });

  test.each(SEEDS)('converge after random writes, failures and clears (seed %i)', async (seed) => {
    const random = new Random(seed);
    const { place, tabs, converge } = await deafTabs(3, seed % 2 ? {} : { maxDocs: 7 });
    const live = tabs.map((tab) => record(tab.search$({ size: 5 })));
    for (let step = 1; step <= 200; step++) {
      const tab = random.pick(tabs);
      // With every third seed, documents are so large that groups and commit points are stored in pieces.
      (seed % 3 ? randomWrite(random, step) : randomWrite(random, step, 0.7, 270_000))(tab);
      if (random.chance(0.01)) tab.clear().catch(() => {});
      if (random.chance(0.05)) place.clock.advance(random.pick([500, 1000, 40_000]));
      if (random.chance(0.03)) {
        const free = await place.fill();
        await tab.flush().catch(() => {});
        free();
      }
      for (let turns = random.pick([0, 0, 1, 2, 5]); turns--; ) await settle();
      const orders = tab.search({ size: Infinity, sort: '_doc' }, { realtime: true }).hits.map(({ sort }) => sort[0]);
      expect(new Set(orders).size).toBe(orders.length);
      if (step % 50) continue;
      const top = (await converge()).slice(0, 5).map(({ doc }: any) => doc);
      for (const each of tabs) each.refresh();
      expect(live.map(({ last }) => last.docs)).toEqual([top, top, top]);
    }
    for (const error of tabs.flatMap(({ errors }) => errors)) expect(error.cause.name).toBe('QuotaExceededError');
  });

  test('lose nothing when each writes its own documents', async () => {
    const random = new Random(7);
    const { tabs, converge } = await deafTabs(3);
    const written = tabs.map((): string[] => []);
    for (let step = 0; step < 300; step++) {
      const at = random.integer(0, 2);
      written[at].push(tabs[at].put({ id: `${at}-${step}` }).id);
      if (random.chance(0.1)) tabs[at].put({ id: 'heavy', step, FILLER });
      if (random.chance(0.5)) await settle();
    }
    await converge();
    written.forEach((ids, at) => expect(idsOf(tabs[0]).filter((id: string) => id.startsWith(`${at}-`))).toEqual(ids));
  });
});
