import { type Data, isRecord, setKey } from '../../values.js';
import { mergeItems } from './merge-items.js';
import type { WriteRecord } from './pending-write.js';
import { sameJson } from './same-json.js';

function fieldOf(doc: Data | undefined, key: string): unknown {
  return doc && Object.hasOwn(doc, key) ? doc[key] : undefined;
}

function changedKeys(before: Data | undefined, after: Data | undefined): string[] {
  return Object.keys({ ...before, ...after }).filter((key) => fieldOf(before, key) !== fieldOf(after, key));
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
  const value = merges ? mergeItems(current, before, after, (...items) => merge(...items, true)) : after;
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
