import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import { generateId } from '../../store/writes/ids.js';
import { FORMAT_VERSION } from '../backend.js';
import { newerFormat, StorageFault } from '../storage-fault.js';

/** Records and commit points are kept by position, as their parts. */
export interface Layout extends DBSchema {
  log: { key: number; value: string[] };
  points: { key: number; value: string[] };
  meta: { key: 'id'; value: string };
}

type Database = IDBPDatabase<Layout>;

function createStores(database: Database): void {
  database.createObjectStore('log', { autoIncrement: true });
  database.createObjectStore('points');
  // If this fails, so does the opening.
  database.createObjectStore('meta').put(generateId(), 'id').catch(() => {});
}

/** A connection that is made again when it has been lost, and that never stands in the way of another tab. */
export class Connection {
  readonly #name: string;
  #database: Database | undefined;
  /** Tells the database from a later one of the same name, whose positions mean something else. */
  #id: string | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  async get(): Promise<Database> {
    if (this.#database) return this.#database;
    if (!globalThis.indexedDB) throw new StorageFault('needs IndexedDB, which is missing here; leave out the storage option');
    const lose = (): void => void (this.#database === database ? this.drop() : database.close());
    const database = await openDB<Layout>(this.#name, FORMAT_VERSION, {
      upgrade: createStores,
      blocking: lose,
      terminated: lose,
    }).catch((error: Error) => Promise.reject(error.name === 'VersionError' ? newerFormat() : error));
    try {
      const id = await database.get('meta', 'id');
      if (id !== (this.#id ??= id)) throw new StorageFault('was deleted while open; close the index and create it again');
    } catch (error) {
      database.close();
      throw error;
    }
    return (this.#database = database);
  }

  drop(): void {
    this.#database?.close();
    this.#database = undefined;
  }
}
