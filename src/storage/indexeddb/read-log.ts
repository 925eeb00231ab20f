import { LogRestarted, type StoredRecord } from '../backend.js';
import { headerOf, sizeOf } from '../decode-records.js';
import type { Connection } from './connection.js';
import { transact, type Transaction } from './transaction.js';

/** The browser deserialises a request's whole result in one task, so a page aims at this many bytes. */
const PAGE_SIZE = 1024 * 1024;
const FIRST_PAGE_RECORDS = 4;
const MOST_PAGE_RECORDS = 256;

/** The keys of the records after a position. Fractional keys before those only repeat the state at that position. */
export function keysAfter(position: number): IDBKeyRange {
  return IDBKeyRange.lowerBound(Math.floor(position) + 1);
}

/** Where a position stands in the log as it is now. */
export interface Standing {
  /** False if neither its record nor a commit point that covers it is left, which means that the log was emptied. */
  readonly covered: boolean;
  readonly hasLaterPoint: boolean;
}

export function standingOf(transaction: Transaction, position: number): Promise<Standing> {
  const record = transaction.issue(transaction.log.getKey(position));
  const points = transaction.issue(transaction.points.getAllKeys(IDBKeyRange.lowerBound(position)));
  return transaction.issue(
    Promise.all([record, points]).then(([key, pointKeys]) => ({
      covered: position === 0 || key !== undefined || pointKeys.length > 0,
      hasLaterPoint: pointKeys.some((pointKey) => pointKey > position),
    })),
  );
}

interface Page {
  readonly covered: boolean;
  /** The newest commit point, if that is after the position. */
  readonly point: StoredRecord | undefined;
  readonly records: StoredRecord[];
}

function readPage(connection: Connection, after: number, keys: IDBKeyRange, limit: number): Promise<Page> {
  return transact(connection, 'readonly', async (transaction) => {
    const request = async (store: 'log' | 'points', range: IDBKeyRange, count?: number): Promise<StoredRecord[]> => {
      const [positions, values] = await Promise.all([
        transaction.issue(transaction[store].getAllKeys(range, count)),
        transaction.issue(transaction[store].getAll(range, count)),
      ]);
      return values.map((parts, i) => ({ position: positions[i], parts }));
    };
    const standing = standingOf(transaction, after);
    const points = transaction.issue(request('points', IDBKeyRange.lowerBound(after, true)));
    const records = transaction.issue(request('log', keys, limit));
    await transaction.commit();
    return { covered: (await standing).covered, point: (await points).at(-1), records: await records };
  });
}

/**
 * Reads what lies after a position, a page in each transaction, so that a tab which freezes in between holds up no
 * other. It ends only at the end of the log, so it never returns a part of what one transaction stored.
 */
export async function* readLog(connection: Connection, after: number): AsyncGenerator<StoredRecord[]> {
  /** The position of the last commit point that was found. */
  let pointPosition: number | undefined;
  const continuesPoint = (key: number): boolean => Math.floor(key) === Math.floor(pointPosition ?? -1);
  let limit = FIRST_PAGE_RECORDS;
  let next: Promise<Page> | undefined = readPage(connection, after, keysAfter(after), limit);

  while (next) {
    const { covered, point, records }: Page = await next;
    const found = point ? [point] : [];
    if (point) after = pointPosition = point.position;
    else if (!covered) {
      // A clear leaves its own record, unless there was no room for one.
      const first = records.find(({ position }) => Number.isInteger(position));
      if (!first || headerOf(first).type !== 'clear') throw new LogRestarted(true);
    }
    for (const { position, parts } of records) {
      if (position <= after) continue;
      if (Number.isInteger(position)) found.push({ position: (after = position), parts });
      else if (continuesPoint(position)) found.push({ position: after, parts });
    }

    if (records.length < limit) next = undefined;
    else {
      const lastKey = Math.max(records.at(-1)!.position, after);
      const keys = continuesPoint(lastKey) ? IDBKeyRange.lowerBound(lastKey, true) : keysAfter(lastKey);
      limit = Math.min(Math.ceil((limit * PAGE_SIZE) / (sizeOf(records) + 1)), 4 * limit, MOST_PAGE_RECORDS);
      next = readPage(connection, after, keys, limit);
    }
    // The browser fetches the next page while the caller parses this one. It must not outlast a caller that gives up.
    const fetched = next?.catch(() => {});
    try {
      yield found;
    } finally {
      await fetched;
    }
  }
}
