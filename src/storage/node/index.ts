import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Input } from '../../input.js';
import type { StoreStorage } from '../../store/types/options.js';
import { storageOf } from '../saver.js';
import { LogFile } from './log-file.js';

/**
 * Keeps a store's indices in a directory, one file each. The directory is created if need be, and belongs to one
 * process at a time.
 *
 * @example
 * const todos = createStore({ storage: fileStorage('./data') }).createIndex<Todo>('todos');
 * await todos.ready;
 */
export function fileStorage(directory: string | URL): StoreStorage {
  const given = directory instanceof URL && directory.protocol === 'file:' ? fileURLToPath(directory) : directory;
  const path = resolve(new Input(given, undefined, 'invalid_setting', 'directory').string());
  return storageOf((index) => new LogFile(path, index));
}
