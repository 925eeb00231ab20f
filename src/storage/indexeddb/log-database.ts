import type { Appended, Backend, CommitPoint, StoredRecord } from '../backend.js';
import { Connection, isNamed } from './connection.js';
import { keysAfter, readLog, standingOf } from './read-log.js';
import { storeCommitPoint } from './store-commit-point.js';
import { TabChannel } from './tab-channel.js';
import { transact, type Transaction } from './transaction.js';

/** The browser serialises a record as it is added. This many, about 2 MB, take a few milliseconds. */
const RECORDS_PER_TASK = 8;

/**
 * The log of one index as one database. No request depends on the result of another, so a transaction is handed
 * over whole and the browser finishes it without this tab: one that freezes or closes holds up no other.
 */
export class LogDatabase implements Backend {
  readonly location: string;
  /** A record is serialised and read in one task, so it must be small. */
  readonly partsPerRecord = 1;
  readonly #name: string;
  readonly #connection: Connection;
  #channel: TabChannel | undefined;

  constructor(name: string) {
    this.location = `database ${JSON.stringify(name)}`;
    this.#name = name;
    this.#connection = new Connection(name);
  }

  async open(onChange: () => void): Promise<void> {
    await this.#connectionAt(0).get();
    this.#channel = new TabChannel(this.#name, onChange);
    // A page that is closed or reloaded can lose its last message, although its last save was stored.
    this.#channel.announce();
  }

  read(after: number): AsyncIterable<StoredRecord[]> {
    return readLog(this.#connectionAt(after), after);
  }

  append(after: number, records: readonly (readonly string[])[]): Promise<Appended> {
    return transact(this.#connectionAt(after), 'readwrite', async (transaction) => {
      const standing = standingOf(transaction, after);
      const laterKey = transaction.issue(transaction.log.getKey(keysAfter(after)));
      let position!: Promise<number>;
      for (const [i, parts] of records.entries()) {
        // The one transaction that spans several tasks. Only a hidden page is frozen, and that has no frames to lose.
        if (i && i % RECORDS_PER_TASK === 0 && globalThis.document?.visibilityState === 'visible') await position;
        position = transaction.issue(transaction.log.add(parts));
      }
      await this.#commitAndAnnounce(transaction);
      const { covered, hasLaterPoint } = await standing;
      return { position: await position, behind: !covered || hasLaterPoint || (await laterKey) !== undefined };
    });
  }

  compact(position: number, point: CommitPoint): Promise<void> {
    // An older release may have left a commit point at a fractional key.
    return storeCommitPoint(this.#connection, Math.floor(position), point);
  }

  async reset(parts: readonly string[]): Promise<number> {
    try {
      return await this.#replaceAll(parts);
    } catch (error) {
      if (!isNamed(error, 'QuotaExceededError')) throw error;
    }
    // Over the quota, a browser allows only a transaction that adds nothing. Other data may keep the quota used up.
    await this.#replaceAll(undefined);
    return this.#replaceAll(parts).catch((error) => (isNamed(error, 'QuotaExceededError') ? 0 : Promise.reject(error)));
  }

  async close(): Promise<void> {
    this.#channel?.close();
    this.#channel = undefined;
    this.#connection.drop();
  }

  /** A caller at position 0 has read nothing, so any database of this name will do. */
  #connectionAt(position: number): Connection {
    if (!position) this.#connection.acceptNewDatabase();
    return this.#connection;
  }

  #replaceAll(parts: readonly string[] | undefined): Promise<number> {
    return transact(this.#connectionAt(0), 'readwrite', async (transaction) => {
      transaction.issue(transaction.points.clear());
      transaction.issue(transaction.log.clear());
      const position = parts ? transaction.issue(transaction.log.add(parts)) : 0;
      await this.#commitAndAnnounce(transaction);
      return position;
    });
  }

  async #commitAndAnnounce(transaction: Transaction): Promise<void> {
    // Before as well as after, because this tab may not live to see the commit.
    this.#channel?.announce();
    await transaction.commit();
    this.#channel?.announce();
  }
}
