import { deleteDB, openDB } from 'idb';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { databasePlace, idsOf, muteTabs, stateOf } from './places.js';

/** Two tabs that have both read `a` and `b`. */
async function twoTabs() {
  muteTabs();
  const place = databasePlace();
  const first = await place.open();
  for (const id of ['a', 'b', 'a']) first.put({ id });
  await first.flush();
  return { place, first, second: await place.open() };
}

describe('after the database is deleted while open', () => {
  test('the next save stores every document again', async () => {
    const { place, first } = await twoTabs();
    await deleteDB(place.database);
    first.put({ id: 'c' });
    await first.flush();
    expect([idsOf(first), first.errors]).toEqual([['a', 'b', 'c'], []]);
    expect(stateOf(await place.open())).toEqual(stateOf(first));
  });

  test('a tab that stores them later undoes nothing that another has written since', async () => {
    const { place, first, second } = await twoTabs();
    await deleteDB(place.database);
    first.update('a', { n: 1 });
    first.delete('b');
    await first.flush();
    second.put({ id: 'c' });
    await second.flush();
    await first.flush();
    const expected = [{ id: 'a', version: 3, doc: { id: 'a', n: 1 } }, { id: 'c', version: 1, doc: { id: 'c' } }];
    expect([first, second, await place.open()].map(stateOf)).toEqual([expected, expected, expected]);
  });

  test('a tab that only reads does not bring its documents back', async () => {
    const place = databasePlace();
    const reader = await place.open();
    reader.put({ id: 'private' });
    await reader.flush();
    await deleteDB(place.database);
    (await place.open()).put({ id: 'new' });
    await expect.poll(() => reader.get('new'), { timeout: 30_000 }).toBeDefined();
    expect(await place.text()).not.toContain('private');
  });

  test('clear works, and empties the other tabs', async () => {
    const { place, first, second } = await twoTabs();
    await deleteDB(place.database);
    await first.clear();
    second.put({ id: 'unaware' });
    await second.flush();
    expect([first, second, await place.open()].map(idsOf)).toEqual([[], [], []]);
  });
});

test('with no room for any record, clear empties the database and every tab, and writes go on later', async () => {
  const { place, first, second } = await twoTabs();
  const free = await place.fill();
  await first.clear();
  await second.flush();
  expect([await place.text(), idsOf(second)]).toEqual(['', []]);
  free();
  for (const [i, tab] of [second, first, second].entries()) {
    tab.put({ id: `new-${i}` });
    await tab.flush();
  }
  await first.flush();
  const state = stateOf(await place.open());
  expect(state.map(({ id }: any) => id)).toEqual(['new-0', 'new-1', 'new-2']);
  expect([first, second].map(stateOf)).toEqual([state, state]);
});

test('a connection that the browser closed in silence is made again', async () => {
  const { place, first } = await twoTabs();
  const spy = vi.spyOn(IDBDatabase.prototype, 'transaction').mockImplementationOnce(() => {
    throw new DOMException('The database connection is closing.', 'InvalidStateError');
  });
  onTestFinished(() => spy.mockRestore());
  first.put({ id: 'c' });
  await first.flush();
  expect(idsOf(await place.open())).toEqual(['a', 'b', 'c']);
});

describe('a database that', () => {
  test.each([[[]], [['log']], [['other']]])('other code made with empty stores %j is made again', async (names) => {
    const place = databasePlace();
    const upgrade = (database: any) => names.forEach((name) => database.createObjectStore(name));
    (await openDB(place.database, 1, { upgrade })).close();
    const tabs = ['a', 'b', 'c'].map((id) => Object.assign(place.start(), { id }));
    for (const tab of tabs) tab.put({ id: tab.id });
    await Promise.all(tabs.map((tab) => tab.close()));
    expect(idsOf(await place.open()).sort()).toEqual(['a', 'b', 'c']);
  });

  test('other code made and keeps open gives an error that says so, and loads once it is closed', async () => {
    const place = databasePlace();
    const bare = await openDB(place.database);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const index = place.start();
    while (!vi.getTimerCount()) await new Promise(setImmediate);
    vi.runAllTimers();
    await expect(index.ready).rejects.toThrow('keeps it open');
    bare.close();
    await index.flush();
    await index.ready;
  });

  test('holds the data of other code is refused, even by clear', async () => {
    const place = databasePlace();
    const theirs = await openDB(place.database, 1, { upgrade: (it) => void it.createObjectStore('notes').put('x', 1) });
    const index = place.start();
    await expect(index.ready).rejects.toThrow('the data of other code');
    await expect(index.clear()).rejects.toThrow('the data of other code');
    expect(await theirs.getAll('notes')).toEqual(['x']);
    theirs.close();
  });

  test('has a newer format is refused, even by clear', async () => {
    const place = databasePlace();
    (await openDB(place.database, 2)).close();
    const index = place.start();
    await expect(index.ready).rejects.toThrow('newer format');
    await expect(index.clear()).rejects.toThrow('newer format');
  });

  const group = '{"type":"group","epoch":0,"base":1,"next":2,"time":0}';
  test.each([
    [7],
    [[]],
    [['{']],
    [['{"type":"other","next":1}']],
    [[group, '{}']],
    [[group, '[[0,"a",1,1,1,null]]']],
    [[group, '[[0,"a",1,1,1,null,null]]']],
    [[group, '[[3,"a",1,1,1,null,null]]']],
    [[group, '[[0,"a",1,-1,1,null,{}]]']],
    [[group, '[[0,"a",1,1,1,null,{"at":"~d"}]]']],
    [[group, `[[0,"a",1,1,1,null,{"deep":${'['.repeat(100)}${']'.repeat(100)}}]]`]],
  ])('holds a damaged record is left as it is, until clear (%#)', async (record) => {
    const place = databasePlace();
    await (await place.open()).close();
    const connection = await openDB(place.database);
    await connection.add('log', record);
    const index = place.start();
    index.put({ id: 'early' });
    await expect(index.ready).rejects.toThrow('is damaged');
    await expect(index.flush()).rejects.toMatchObject({ code: 'storage' });
    expect(await connection.getAll('log')).toEqual([record]);
    connection.close();
    await index.clear();
    index.create({ id: 'fresh' });
    await index.close();
    expect(idsOf(await place.open())).toEqual(['fresh']);
  });

  test('cannot exist, as on a server, gives an error that says so', async () => {
    vi.stubGlobal('indexedDB', undefined);
    onTestFinished(() => void vi.unstubAllGlobals());
    await expect(databasePlace().open()).rejects.toThrow('needs IndexedDB');
  });
});
