import { createStore } from 'neartime';
import { expect, test } from 'vitest';
import { expectRefusal, loaded, numbered, setup } from '../support/setup.js';

test('store.index gives the open index of a name', async () => {
  const { store, index } = setup();
  expect([store.index('things'), store.index('others')]).toEqual([index, undefined]);
  await index.close();
  expect(store.index('things')).toBeUndefined();
});

test('reuse returns the open index with its documents, and otherwise creates one', async () => {
  const { store, index } = loaded(numbered(2));
  expectRefusal(() => store.createIndex('things'), 'invalid_setting', 'reuse: true');
  expect(store.createIndex('things', { reuse: true })).toBe(index);
  await index.close();
  expect(store.createIndex('things', { reuse: true }).count()).toBe(0);
});

test('using closes a snapshot, an index and a store', async () => {
  const { index } = loaded(numbered(2));
  let snapshot;
  {
    using held = index.snapshot();
    snapshot = held;
    expect(held.count()).toBe(2);
  }
  expectRefusal(() => snapshot.count(), 'closed');
  {
    using held = index;
    held.put({ id: 'a' });
  }
  expectRefusal(() => index.put({}), 'closed');
  const store = createStore();
  {
    await using held = store;
    held.createIndex('things');
  }
  expectRefusal(() => store.createIndex('others'), 'closed');
});

test('an index with storage: false is not given to the storage', () => {
  const attached = [];
  const store = createStore({ storage: { attach: ({ name }: any) => void attached.push(name) } });
  store.createIndex('kept');
  store.createIndex('passing', { storage: false });
  expect(attached).toEqual(['kept']);
});
