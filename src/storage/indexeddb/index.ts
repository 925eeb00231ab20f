import { Input } from '../../input.js';
import type { StoreStorage } from '../../store/types/options.js';
import { storageOf } from '../saver.js';
import { LogDatabase } from './log-database.js';

/**
 * Keeps a store's indices in IndexedDB, each in a database called `name/index`. Tabs and workers that use the same
 * names see each other's writes.
 *
 * @example
 * const todos = createStore({ storage: indexedDbStorage('my-app') }).createIndex<Todo>('todos');
 * await todos.ready;
 */
export function indexedDbStorage(name: string): StoreStorage {
  const prefix = new Input(name, undefined, 'invalid_setting', 'name').string();
  return storageOf((index) => new LogDatabase(`${prefix}/${index.replace(/[%/]/g, encodeURIComponent)}`));
}
