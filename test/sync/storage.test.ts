import { copyFileSync } from 'node:fs';
import { createStore } from 'neartime';
import { fileStorage } from 'neartime/node';
import { sync } from 'neartime/sync';
import { describe, expect, test, vi } from 'vitest';
import { temporaryDirectory } from '../storage/places.js';
import { record, track } from '../support/observe.js';
import { expectError } from '../support/setup.js';
import { VirtualClock } from '../support/virtual-clock.js';
import { httpError, offline, open, opened, until } from './backend.js';
import { browserTabs } from './browser-tabs.js';

const A = { id: 'a', title: 'Old', due: new Date(5), rev: 1 };
const B = { id: 'b', title: 'Other', rev: 1 };

describe.each([
  ['files', () => fileStorage(temporaryDirectory())],
  ['IndexedDB', () => { const { newStorage, newTab } = browserTabs(); newTab(); return newStorage(); }],
])('in %s', (_, makeStorage) => {
  test('a page that opens offline shows documents and pending writes, and sends them with the same keys', async () => {
    const storage = makeStorage();
    const first = await opened([A, B], { version: 'rev' }, { storage });
    const saving = track(first.issues.update('a', { title: 'New' }));
    await until(() => first.sends.length);
    first.issues.update('a', (draft) => void (draft.tags = ['x']));
    first.issues.delete('b');
    first.issues.create({ id: 'c' });
    await first.issues.close();
    expectError(saving.error, 'closed', 'is saved');

    const { issues, loads, sends, errors } = open({ version: 'rev' }, { storage });
    await issues.ready;
    expect(issues.search().docs).toEqual([{ ...A, title: 'New', tags: ['x'] }, { id: 'c' }]);
    expect(issues.status).toEqual({ state: 'stale', error: undefined, pending: 4 });
    await loads[0].fail(offline());
    await until(() => sends.length === 3);
    expect(sends[0].write).toStrictEqual(first.sends[0].write);
    await sends[1].fail(httpError(403));
    expect([issues.get('b'), errors.length, first.errors]).toEqual([B, 2, []]);
  });

  test('an answered write is not sent again, and later ones follow the id that the server gave', async () => {
    const storage = makeStorage();
    const first = await opened([], {}, { storage });
    first.issues.create({ id: 'tmp', title: 'New' });
    first.issues.update('tmp', { done: true });
    await until(() => first.sends.length);
    await first.sends[0].answer({ id: 42, title: 'New' });
    await first.issues.close();

    const second = open({}, { storage });
    await until(() => second.sends.length);
    expect(second.sends[0].write).toMatchObject({ type: 'update', id: '42', doc: { id: 42, done: true } });
    await second.sends[0].answer();
    await second.issues.close();

    const third = open({}, { storage });
    await third.issues.ready;
    expect([third.issues.get('tmp'), third.issues.status.pending]).toEqual([{ id: 42, title: 'New', done: true }, 0]);
    third.issues.put({ id: 'tmp', title: 'Next' });
    expect(third.listed().map(({ title }) => title)).toEqual(['New', 'Next']);
  });

  test('writes that are made before storage is read come after what it holds', async () => {
    const storage = makeStorage();
    const first = await opened([A, B], {}, { storage });
    first.issues.update('a', { title: 'Earlier' });
    await first.issues.close();

    const { issues, sends, listed } = open({}, { storage });
    issues.put({ ...B, title: 'Put' });
    expect(issues.get('b').title).toBe('Put');
    issues.update('a', { title: 'Later' });
    await until(() => sends.length === 2);
    expect(sends.map(({ write }) => [write.type, write.changes]).sort((a, b) => a[1].title.localeCompare(b[1].title)))
      .toEqual([['update', { title: 'Earlier' }], ['update', { title: 'Put' }]]);
    expect(listed().map(({ title }) => title).sort()).toEqual(['Later', 'Put']);
  });

  test('what a load removed, clear dropped or storage: false never kept is gone after a reload', async () => {
    const storage = makeStorage();
    const reopen = async (options = {}) => {
      const parts = open(options, { storage });
      await parts.issues.flush();
      return parts;
    };
    await (await opened([A, B], {}, { storage })).issues.close();
    await (await opened([B], {}, { storage })).issues.close();
    await (await opened([A], { storage: false }, { storage })).issues.close();
    const cached = await reopen();
    expect(cached.listed()).toEqual([B]);
    cached.issues.put(A);
    await cached.issues.clear();
    await cached.issues.close();
    const empty = await reopen();
    expect([empty.listed(), empty.issues.status.pending, empty.issues.status.state]).toEqual([[], 0, 'loading']);
  });

  test('a ttl goes on running while the index is closed', async () => {
    const [storage, clock] = [makeStorage(), new VirtualClock()];
    await (await opened([A], { ttl: '10s' }, { storage, clock })).issues.close();
    clock.advance(6000);
    const { issues } = open({ ttl: '10s' }, { storage, clock });
    await issues.ready;
    clock.advance(4000);
    expect(issues.get('a')).toBeUndefined();
  });
});

test('what format 1 stored for an ordinary index opens as the documents of a synced one', async () => {
  const directories = [temporaryDirectory(), temporaryDirectory()];
  const fixture = new URL('../storage/fixtures/v1/docs.neartime', import.meta.url);
  for (const directory of directories) copyFileSync(fixture, `${directory}/docs.neartime`);
  const scheduler = new VirtualClock();
  const [plain, synced] = directories.map((each) => createStore({ storage: fileStorage(each), scheduler }));
  const expected = plain.createIndex('docs');
  const docs = sync(synced, 'docs', { load: () => new Promise<never>(() => {}) });
  await Promise.all([expected.ready, docs.ready]);
  expect(expected.count()).toBeGreaterThan(0);
  expect(docs.search({ size: Infinity }).docs).toEqual(expected.search({ size: Infinity }).docs);
  await Promise.all([plain.close(), synced.close()]);
});

test('a storage that fails is reported, and writes are sent all the same', async () => {
  const { newStorage, newTab } = browserTabs();
  newTab();
  vi.stubGlobal('indexedDB', undefined);
  const { issues, sends, errors } = await opened([A], {}, { storage: newStorage() });
  const saving = issues.update('a', { title: 'New' });
  await until(() => sends.length);
  await sends[0].answer();
  await saving;
  expect(errors.map(({ code }) => code)).toEqual(['storage', 'storage']);
});

describe('tabs', () => {
  async function openTabs(count: number, options = { version: 'rev' }) {
    const browser = browserTabs();
    const storage = browser.newStorage();
    const tabs = [];
    while (tabs.length < count) {
      const tab = browser.newTab();
      tabs.push({ tab, ...(await opened([A, B], options, { storage, clock: tab.clock })) });
      await browser.idle();
    }
    return { ...browser, storage, tabs };
  }

  test('each write offline, see each other’s writes, and send their own in the order of saving', async () => {
    const { tabs: [one, two], idle, pass } = await openTabs(2);
    one.issues.update('a', { title: 'One' });
    two.issues.update('a', { n: 2 });
    two.issues.update('b', { n: 2 });
    await idle();
    await one.sends[0].fail(offline());
    await pass(30_000);
    for (const { listed, issues } of [one, two]) {
      expect([listed(), issues.status.pending]).toEqual([[{ ...A, title: 'One', n: 2 }, { ...B, n: 2 }], 3]);
    }
    expect([one, two].map(({ sends }) => sends.map(({ write }) => write.id))).toEqual([['a', 'a'], ['b']]);

    await one.sends[1].answer({ ...A, title: 'One!', rev: 2 });
    await two.sends[0].fail(httpError(403));
    await idle();
    expect(two.sends[1].write.doc).toEqual({ ...A, title: 'One!', n: 2, rev: 2 });
    expect([one.listed(), one.errors]).toEqual([[{ ...A, title: 'One!', n: 2, rev: 2 }, B], []]);
  });

  test('one of them takes over at once from a tab that closes', async () => {
    const { tabs: [one, ...others], idle, pass } = await openTabs(3);
    one.issues.update('a', { title: 'New' });
    await idle();
    await one.issues.close();
    await idle();
    const keys = () => others.flatMap(({ sends }) => sends.map(({ write }) => write.key));
    expect(keys()).toEqual([one.sends[0].write.key]);
    await pass(30_000);
    expect(keys()).toHaveLength(1);
  });

  test('one takes over from a frozen tab, which hears the outcome when it wakes and sends nothing', async () => {
    const { tabs: [one, two], idle, pass, wake } = await openTabs(2);
    const created = track(one.issues.create({ id: 'tmp', title: 'New', rev: 0 }));
    const refused = track(one.issues.update('a', { title: 'New' }));
    const watched = record(two.issues.get$('tmp'));
    await idle();
    await one.sends[1].fail(offline());
    one.tab.frozen = true;
    await pass(4000);
    expect(two.sends).toEqual([]);
    await pass(3000);
    expect(two.sends.map(({ write }) => write)).toEqual(one.sends.map(({ write }) => write));
    await two.sends[0].answer({ id: 42, title: 'New', rev: 1 });
    await two.sends[1].fail(httpError(403));
    await pass(120_000);

    await wake(one.tab);
    expect([created.value?.id, refused.error.status, one.errors]).toEqual(['42', 403, [refused.error]]);
    expect([one.sends.length, one.sends[0].signal.aborted]).toEqual([2, true]);
    for (const { listed, issues } of [one, two]) {
      expect([listed(), issues.keyOf(42)]).toEqual([[A, B, { id: 42, title: 'New', rev: 1 }], 'tmp']);
    }
    expect(watched.values.map((doc) => doc?.id)).toEqual([undefined, 'tmp', 42]);
  });

  test('one that cannot send leaves the writes of a closed tab to a later one', async () => {
    const { tabs: [one], idle, storage, newTab } = await openTabs(1);
    const viewer = await opened([A, B], { send: undefined }, { storage, clock: newTab().clock });
    one.issues.delete('a');
    await one.issues.close();
    await idle();
    const later = open({}, { storage, clock: newTab().clock });
    await idle();
    expect([viewer.listed(), later.sends.length]).toEqual([[B], 1]);
  });

  test('a clear in one leaves no document or write in any, nor in storage', async () => {
    const { tabs: [one, two, three], idle, pass, wake, storage, newTab } = await openTabs(3);
    const saving = track(two.issues.update('a', { title: 'Secret' }));
    await idle();
    three.tab.frozen = true;
    await one.issues.clear();
    await idle();
    three.issues.put({ id: 'late', rev: 1 });
    three.emit({ put: { ...B, rev: 2 } });
    await two.sends[0].answer({ ...A, rev: 2 });
    two.emit({ put: { ...B, rev: 2 } });
    await wake(three.tab);
    await pass(10_000);
    const later = open({}, { storage, clock: newTab().clock });
    await idle();
    for (const { listed, issues } of [one, two, three, later]) {
      expect([listed(), issues.status.pending]).toEqual([[], 0]);
    }
    expectError(saving.error, 'aborted', 'cleared');
    expect([one, two, three, later].map(({ sends }) => sends.length)).toEqual([0, 1, 0, 0]);
  });

  test('work without BroadcastChannel, and hear of each other when they next write', async () => {
    const { newStorage, idle } = browserTabs();
    vi.stubGlobal('BroadcastChannel', undefined);
    const storage = newStorage();
    const [one, two] = [await opened([A], {}, { storage }), await opened([A], {}, { storage })];
    one.issues.update('a', { title: 'One' });
    await idle();
    two.issues.update('a', { n: 2 });
    await idle();
    expect([two.listed(), two.sends]).toEqual([[{ ...A, title: 'One', n: 2 }], []]);
    await one.sends[0].answer();
    await idle();
    await one.clock.pass(2000);
    await two.clock.pass(2000);
    await until(() => two.sends.length);
  });
});
