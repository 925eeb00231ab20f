import type { IDBPTransaction } from 'idb';
import type { Backend, StoredRecord } from '../backend.js';
import { Connection, type Layout } from './connection.js';
import { News } from './tab-channel.js';

type Transaction = IDBPTransaction<Layout, ['log', 'points'], 'readwrite'>;
/** Notes a request as one of the transaction's, and returns it. */
type Issue = <R>(request: Promise<R>) => Promise<R>;

/** Issues the requests for what lies after a position. The function that it returns gathers their results. */
function readAfter(transaction: Transaction, issue: Issue, after: number): () => Promise<StoredRecord[]> {
  const range = IDBKeyRange.lowerBound(after, true);
  const requests = (['points', 'log'] as const).map((name) => {
    const store = transaction.objectStore(name);
    return { keys: issue(store.getAllKeys(range)), values: issue(store.getAll(range)) };
  });
  return async () => {
    const [points, log] = await Promise.all(
      requests.map(async ({ keys, values }) => {
        const positions = await keys;
        return (await values).map((parts, i) => ({ position: positions[i], parts }));
      }),
    );
    const point = points.at(-1);
    return point ? [point, ...log.filter(({ position }) => position > point.position)] : log;
  };
}

/**
 * The log of one index as one database. No request depends on the result of another, so each transaction is handed
 * over whole and the browser finishes it without this tab: one that freezes or closes holds up no other.
 */
export class LogDatabase implements Backend {
  readonly location: string;
  readonly #name: string;
  readonly #connection: Connection;
  #news: News | undefined;

  constructor(name: string) {
    this.location = `database ${JSON.stringify(name)}`;
    this.#name = name;
    this.#connection = new Connection(name);
  }

  async open(onNews: () => void): Promise<void> {
    await this.#connection.get();
    this.#news = new News(this.#name, onNews);
  }

  read(after: number): Promise<StoredRecord[]> {
    return this.#transact('readonly', (transaction, issue) => readAfter(transaction, issue, after));
  }

  append(after: number, parts: Iterable<string>): Promise<{ position: number; missed: StoredRecord[] }> {
    const record = [...parts];
    return this.#transact('readwrite', (transaction, issue) => {
      const missed = readAfter(transaction, issue, after);
      const position = issue(transaction.objectStore('log').add(record));
      return async () => ({ position: await position, missed: await missed() });
    });
  }

  compact(position: number, parts: Iterable<string>): Promise<void> {
    const record = [...parts];
    return this.#transact('readwrite', (transaction, issue) => {
      issue(transaction.objectStore('points').put(record, position));
      issue(transaction.objectStore('points').delete(IDBKeyRange.upperBound(position, true)));
      issue(transaction.objectStore('log').delete(IDBKeyRange.upperBound(position)));
      return async () => {};
    });
  }

  reset(parts: Iterable<string>): Promise<number> {
    return this.#transact('readwrite', (transaction, issue) => {
      issue(transaction.objectStore('points').clear());
      issue(transaction.objectStore('log').clear());
      const position = issue(transaction.objectStore('log').add([...parts]));
      return () => position;
    });
  }

  async close(): Promise<void> {
    this.#news?.close();
    this.#news = undefined;
    this.#connection.drop();
  }

  async #transact<R>(
    mode: 'readonly' | 'readwrite',
    plan: (transaction: Transaction, issue: Issue) => () => Promise<R>,
  ): Promise<R> {
    const database = await this.#connection.get();
    const news = mode === 'readwrite' ? this.#news : undefined;
    const requests: Promise<unknown>[] = [];
    const issue: Issue = (request) => (requests.push(request), request);
    let transaction: Transaction | undefined;
    try {
      transaction = database.transaction(['log', 'points'], mode as 'readwrite', { durability: 'strict' });
      issue(transaction.done);
      const results = plan(transaction, issue);
      transaction.commit();
      // Before as well as after, because this tab may not live to see the commit.
      news?.announce();
      await Promise.all(requests);
      news?.announce();
      return await results();
    } catch (error) {
      try {
        transaction?.abort();
      } catch {
        // It has ended already.
      }
      await Promise.allSettled(requests);
      // The connection may be what failed, and some browsers do not say so.
      this.#connection.drop();
      throw transaction?.error ?? error;
    }
  }
}
