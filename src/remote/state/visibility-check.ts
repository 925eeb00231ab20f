import { compareVersions, sameVersion } from '../wire/document-version.js';
import { BATCH_SIZE, type MultiGet } from '../wire/multi-get.js';
import type { Change } from './change.js';

const idsOf = (changes: readonly Change[]): string[] => [...new Set(changes.map(({ id }) => id))];

async function shownInBatch(get: MultiGet, changes: readonly Change[], signal: AbortSignal): Promise<Change[]> {
  const searchable = await get.versionIds(idsOf(changes), false, signal);
  const isShown = ({ id, doc, version }: Change): boolean => {
    const seen = searchable.get(id)!;
    return seen.seqNo < 0 ? !doc : compareVersions(seen, version)! >= 0;
  };
  const unseen = changes.filter((change) => !isShown(change));
  if (!unseen.length) return [...changes];
  // A change never shows if another client has deleted the document, or an alias has moved. It needs no more waiting
  // once searches see the newest version, whatever that is.
  const newest = await get.versionIds(idsOf(unseen), true, signal);
  const superseded = unseen.filter(({ id }) => sameVersion(newest.get(id)!, searchable.get(id)!));
  const shown = changes.filter(isShown);
  for (const change of superseded) change.version = undefined;
  return [...shown, ...superseded];
}

/**
 * Asks which of the changes this client's searches show. Reads that are not realtime tell that, and unlike a wait on
 * the server they cause no refresh and hold no listener. `changes` come oldest first, so the first batch of which none
 * is shown ends the check.
 */
export async function findShown(get: MultiGet, changes: readonly Change[], signal: AbortSignal): Promise<Change[]> {
  const shown: Change[] = [];
  for (let at = 0, before = -1; at < changes.length && shown.length > before; at += BATCH_SIZE) {
    before = shown.length;
    shown.push(...(await shownInBatch(get, changes.slice(at, at + BATCH_SIZE), signal)));
  }
  return shown;
}
