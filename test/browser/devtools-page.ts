// The page of devtools.test.ts: a store with no features, a plain index and a synced one.
import { createStore } from 'neartime/core';
import { inspect } from 'neartime/devtools';
import { sync } from 'neartime/sync';
import { partsOf } from '../../src/store/store.js';

const store = createStore({ refreshInterval: '100ms' });
const todos = store.createIndex<any>('todos');
const docs = Array.from({ length: 120 }, (_, n) => ({ id: `t${n}`, n, done: n % 2 === 1 }));
todos.bulk(docs.map((put) => ({ put })), { refresh: true });

/** Calling one lets the server answer a write. */
const replies: (() => void)[] = [];
const issues = sync<any>(store, 'issues', {
  load: () => [{ id: 'i1', title: 'Old', votes: 1 }],
  send: () => new Promise<void>((resolve) => replies.push(resolve)),
});

/** The own keys of everything that the panel hooks into, and of the page. */
function traces() {
  const { engines, members } = partsOf(store);
  const parts = [...engines.values()].flatMap(({ refresher }) => [refresher, refresher.live, ...refresher.live]);
  return [[engines, ...parts].map((part) => Reflect.ownKeys(part).map(String)), members.size, document.body.innerHTML];
}

Object.assign(globalThis, { store, todos, issues, replies, inspect, traces });
