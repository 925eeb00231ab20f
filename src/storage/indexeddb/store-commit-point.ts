import type { CommitPoint } from '../backend.js';
import { type Connection, isNamed } from './connection.js';
import { standingOf } from './read-log.js';
import { transact } from './transaction.js';

/** Encoding and serialising this many parts takes a few milliseconds. */
const PARTS_PER_CONTINUATION = 2;
/** The distance between the keys of two continuations. A power of two keeps the keys exact. */
const KEY_STEP = 2 ** -16;

/** Up to `count` items. Unlike a loop that breaks, this leaves the iterator open. */
function take(iterator: Iterator<string>, count: number): string[] {
  const items: string[] = [];
  for (let step; items.length < count && !(step = iterator.next()).done; ) items.push(step.value);
  return items;
}

/** Returns whether the record at `position` is still there. If not, another tab has compacted or cleared the log. */
function addContinuation(connection: Connection, position: number, key: number, parts: string[]): Promise<boolean> {
  return transact(connection, 'readwrite', async (transaction) => {
    const record = transaction.issue(transaction.log.getKey(position));
    transaction.issue(transaction.log.add(parts, key));
    await transaction.commit();
    return (await record) !== undefined;
  });
}

/** Returns false if the commit point is out of date: another tab has stored a later one, or cleared the log. */
function replaceLog(connection: Connection, position: number, parts: string[]): Promise<boolean> {
  return transact(connection, 'readwrite', async (transaction) => {
    const standing = standingOf(transaction, position);
    transaction.issue(transaction.points.put(parts, position));
    transaction.issue(transaction.points.delete(IDBKeyRange.upperBound(position, true)));
    transaction.issue(transaction.log.delete(IDBKeyRange.upperBound(position)));
    await transaction.commit();
    const { covered, hasLaterPoint } = await standing;
    return covered && !hasLaterPoint;
  });
}

function removeContinuations(connection: Connection, position: number, withPoint: boolean): Promise<void> {
  return transact(connection, 'readwrite', (transaction) => {
    transaction.issue(transaction.log.delete(IDBKeyRange.bound(position, position + 1, true, true)));
    if (withPoint) transaction.issue(transaction.points.delete(position));
    return transaction.commit();
  });
}

/**
 * Stores a commit point of any size in small transactions. Most documents go first, into continuations: groups at
 * fractional keys just after `position`. Those only repeat what the log says at that position, so they change nothing
 * until the last transaction drops the log before them, and a tab may freeze or close at any step.
 */
export async function storeCommitPoint(connection: Connection, position: number, point: CommitPoint): Promise<void> {
  const documents = point.documents[Symbol.iterator]();
  const first = take(documents, 1);
  let stored = 0;
  try {
    for (let parts; (parts = take(documents, PARTS_PER_CONTINUATION)).length; ) {
      const key = position + (stored + 1) * KEY_STEP;
      const stillNeeded = await addContinuation(connection, position, key, [point.continuationHeader, ...parts]);
      stored++;
      if (!stillNeeded) return await removeContinuations(connection, position, false);
    }
  } catch (error) {
    // The first key is taken, so another tab is storing this same commit point.
    if (!stored && isNamed(error, 'ConstraintError')) return;
    if (stored) await removeContinuations(connection, position, false).catch(() => {});
    throw error;
  }
  try {
    const current = await replaceLog(connection, position, [point.header, ...first, ...point.tombstones]);
    if (!current) await removeContinuations(connection, position, true);
  } catch (error) {
    // After any other failure the transaction may have been committed, and then the continuations are needed.
    if (stored && isNamed(error, 'QuotaExceededError')) await removeContinuations(connection, position, false);
    throw error;
  }
}
