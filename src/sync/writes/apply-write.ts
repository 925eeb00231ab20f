import { type Data, isRecord, setKey } from '../../values.js';
import type { WriteRecord } from './pending-write.js';

function fieldOf(doc: Data | undefined, key: string): unknown {
  return doc && Object.hasOwn(doc, key) ? doc[key] : undefined;
}

/** Compares as the server would see the values, to which a `Date` and its ISO string are one. */
export function sameJson(a: unknown, b: unknown): boolean {
  return a === b || (typeof (a ?? b) === 'object' && JSON.stringify(a) === JSON.stringify(b));
}

function changedKeys(before: Data | undefined, after: Data | undefined): string[] {
  return Object.keys({ ...before, ...after }).filter((key) => fieldOf(before, key) !== fieldOf(after, key));
}

function countItems(items: readonly unknown[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(JSON.stringify(item), (counts.get(JSON.stringify(item)) ?? 0) + 1);
  return counts;
}

/**
 * Repeats on `current` an append to, or a removal from, `before`. Each item is brought to its count in `after`, so
 * that doing this twice is doing it once. Any other change to an array replaces it.
 */
function mergeItems(current: readonly unknown[], before: readonly unknown[], after: readonly unknown[]): unknown {
  const had = countItems(before);
  const wanted = countItems(after);
  const held = countItems(current);
  const step = (item: unknown, by: number): boolean => {
    const key = JSON.stringify(item);
    const [from, to, now] = [had, wanted, held].map((counts) => counts.get(key) ?? 0);
    const due = by * (to - from) > 0 && by * (to - now) > 0;
    if (due) held.set(key, now + by);
    return due;
  };
  if (before.every((item, i) => sameJson(item, after[i]))) {
    return [...current, ...after.slice(before.length).filter((item) => step(item, 1))];
  }
  const kept = before.reduce((count: number, item) => count + +sameJson(item, after[count]), 0);
  return kept === after.length && !sameJson(current, before) ? current.filter((item) => !step(item, -1)) : after;
}

/** `current` with the change from `before` to `after`. It is `current` itself if that holds the change already. */
function merge(current: unknown, before: unknown, after: unknown, mergesArrays: boolean): unknown {
  if (current === before) return after;
  if (isRecord(after) && (isRecord(current) || (current === undefined && isRecord(before)))) {
    const from = isRecord(before) ? before : undefined;
    let merged: Record<string, unknown> | undefined;
    for (const key of changedKeys(from, after)) {
      const old = fieldOf(current, key);
      const value = merge(old, fieldOf(from, key), fieldOf(after, key), mergesArrays);
      if (value === old) continue;
      merged ??= { ...current };
      if (value === undefined) delete merged[key];
      else setKey(merged, key, value);
    }
    return merged ?? current;
  }
  const merges = mergesArrays && Array.isArray(current) && Array.isArray(before) && Array.isArray(after);
  const value = merges ? mergeItems(current, before, after) : after;
  return sameJson(current, value) ? current : value;
}

/**
 * What a write makes of `doc`, which may be newer than the one that it was made on. Only what the write changed is
 * touched, and applying it to its own outcome changes nothing. New parts of the outcome are not frozen.
 */
export function applyWrite(write: WriteRecord, doc: Data | undefined): Data | undefined {
  if (!write.doc) return undefined;
  if (!doc) return write.type === 'create' || write.via === 'put' ? write.doc : undefined;
  return merge(doc, write.before, write.doc, write.via === 'recipe') as Data;
}

/** The top-level fields that a write changed, with their values in `doc`. */
export function changesOf(write: WriteRecord, doc: Data | undefined): Data {
  return Object.fromEntries(doc ? changedKeys(write.before, write.doc).map((key) => [key, fieldOf(doc, key)]) : []);
}
