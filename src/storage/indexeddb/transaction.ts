import type { IDBPObjectStore, IDBPTransaction } from 'idb';
import { LogRestarted } from '../backend.js';
import { type Connection, isNamed, type Schema } from './connection.js';

type Mode = 'readonly' | 'readwrite';
type Stores = ['log', 'points'];

/** One transaction on both stores. Every request goes through `issue`, so that no failure is left unhandled. */
export class Transaction {
  readonly log: IDBPObjectStore<Schema, Stores, 'log', 'readwrite'>;
  readonly points: IDBPObjectStore<Schema, Stores, 'points', 'readwrite'>;
  readonly #transaction: IDBPTransaction<Schema, Stores, 'readwrite'>;
  readonly #requests: Promise<unknown>[] = [];

  constructor(transaction: IDBPTransaction<Schema, Stores, 'readwrite'>) {
    this.#transaction = transaction;
    this.log = transaction.objectStore('log');
    this.points = transaction.objectStore('points');
    this.issue(transaction.done);
  }

  issue<R>(request: Promise<R>): Promise<R> {
    // When Chromium aborts a committed transaction for lack of room, its last requests may get no event at all.
    const outcome = Promise.race([request, this.#transaction.done.then(() => request)]);
    outcome.catch(() => {});
    this.#requests.push(outcome);
    return outcome;
  }

  /** From this call on, the browser finishes the transaction even if the tab freezes or closes. */
  async commit(): Promise<void> {
    this.#transaction.commit();
    await Promise.all(this.#requests);
  }

  /** Returns the error that ended the transaction, if the browser did. */
  async abort(): Promise<unknown> {
    try {
      this.#transaction.abort();
    } catch {
      // It has ended already.
    }
    await Promise.allSettled(this.#requests);
    return this.#transaction.error;
  }
}

async function begin(connection: Connection, mode: Mode): Promise<Transaction> {
  const database = await connection.get();
  return new Transaction(database.transaction(['log', 'points'], mode as 'readwrite', { durability: 'strict' }));
}

/** Runs `body`, which issues requests and commits. If anything fails, nothing is stored. */
export async function transact<R>(
  connection: Connection,
  mode: Mode,
  body: (transaction: Transaction) => Promise<R>,
): Promise<R> {
  const transaction = await begin(connection, mode).catch((error: unknown) => {
    // The browser has closed the connection without saying so, as Safari does after a time in the background.
    if (!isNamed(error, 'InvalidStateError')) throw error;
    connection.drop();
    return begin(connection, mode);
  });
  try {
    return await body(transaction);
  } catch (error) {
    const cause = (await transaction.abort()) ?? error;
    // The connection may be what failed. A new one also shows whether the database was deleted meanwhile.
    connection.drop();
    const reconnected = await connection.get().catch((thrown: unknown) => thrown);
    throw reconnected instanceof LogRestarted ? reconnected : cause;
  }
}
