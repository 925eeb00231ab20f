import { type DBSchema, deleteDB, type IDBPDatabase, openDB } from 'idb';
import { generateId } from '../../store/writes/ids.js';
import { FORMAT_VERSION, LogRestarted } from '../backend.js';
import { newerFormat, StorageFault } from '../storage-fault.js';

const STORE_NAMES = ['log', 'points', 'meta'] as const;
/** How many milliseconds to wait for other code to close a database that must be made again. */
const BLOCKED_TIMEOUT = 3000;
const OPEN_RETRY_DELAYS = [10, 100, 500];

/** Records and commit points are kept by position, as their parts. */
export interface Schema extends DBSchema {
  log: { key: number; value: readonly string[] };
  points: { key: number; value: readonly string[] };
  meta: { key: 'id'; value: string };
}

type Database = IDBPDatabase<Schema>;

function createStores(database: Database): void {
  database.createObjectStore('log', { autoIncrement: true });
  database.createObjectStore('points');
  // If this fails, so does the opening.
  database.createObjectStore('meta').put(generateId(), 'id').catch(() => {});
}

/** `onLost` is called when the connection must close for another tab, or the browser has closed it. */
async function openDatabase(name: string, onLost: () => void): Promise<Database> {
  for (let attempt = 0; ; attempt++) {
    try {
      const callbacks = { upgrade: createStores, blocking: onLost, terminated: onLost };
      return await openDB<Schema>(name, FORMAT_VERSION, callbacks);
    } catch (error) {
      if (isNamed(error, 'VersionError')) throw newerFormat();
      // Opening fails for a moment while the browser deletes the site's data, or restarts its storage process.
      if (attempt === OPEN_RETRY_DELAYS.length || !isNamed(error, 'AbortError', 'UnknownError')) throw error;
      await new Promise((resolve) => setTimeout(resolve, OPEN_RETRY_DELAYS[attempt]));
    }
  }
}

export function isNamed(error: unknown, ...names: string[]): boolean {
  return names.includes((error as Error | undefined)?.name ?? '');
}

async function isEmpty(database: Database): Promise<boolean> {
  const counts = await Promise.all([...database.objectStoreNames].map((name) => database.count(name)));
  return counts.every((count) => count === 0);
}

/** A connection that is made again when it has been lost, and that never blocks another tab's upgrade or deletion. */
export class Connection {
  readonly #name: string;
  #database: Database | undefined;
  /** Tells the database from a later one of the same name, whose positions mean something else. */
  #id: string | undefined;
  /** Set while a database that other code made is being deleted. */
  #deletion: Promise<unknown> | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  /** Throws `LogRestarted` if the database is not the one that it was, until `acceptNewDatabase` is called. */
  async get(): Promise<Database> {
    return (this.#database ??= await this.#connect());
  }

  acceptNewDatabase(): void {
    if (!this.#database) this.#id = undefined;
  }

  drop(): void {
    this.#database?.close();
    this.#database = undefined;
  }

  async #connect(): Promise<Database> {
    if (!globalThis.indexedDB) {
      throw new StorageFault('needs IndexedDB, which is missing here; leave out the storage option');
    }
    if (this.#deletion) await this.#awaitDeletion();
    let lost = false;
    const lose = (): void => {
      lost = true;
      database.close();
      if (this.#database === database) this.#database = undefined;
    };
    const database = await openDatabase(this.#name, lose);
    try {
      if (STORE_NAMES.every((name) => database.objectStoreNames.contains(name))) {
        const id = (await database.get('meta', 'id')) ?? '';
        if (id !== (this.#id ??= id)) throw new LogRestarted(false);
        if (!lost) return database;
      } else if (!(await isEmpty(database))) {
        throw new StorageFault('holds the data of other code and was left as it is; give the storage another name');
      } else if (!lost) {
        // A bare `indexedDB.open` makes a database without stores. The deletion is asked for before this connection
        // closes, so it runs before any tab that deletes the same database has made the new one.
        this.#deletion = deleteDB(this.#name).finally(() => (this.#deletion = undefined));
      }
    } catch (error) {
      database.close();
      if (!lost) throw error;
    }
    database.close();
    return this.#connect();
  }

  async #awaitDeletion(): Promise<void> {
    const fault = 'was made empty by other code, which keeps it open; close that connection, and call flush()';
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeout = new Promise((_, reject) => (timer = setTimeout(reject, BLOCKED_TIMEOUT, new StorageFault(fault))));
    await Promise.race([this.#deletion, timeout]).finally(() => clearTimeout(timer));
  }
}
