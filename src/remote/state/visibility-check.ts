import { compareVersions, sameVersion, type Version } from '../wire/document-version.js';
import { BATCH_SIZE, type MultiGet } from '../wire/multi-get.js';
import type { Change } from './change.js';

const idsOf = (changes: readonly Change[]): string[] => [...new Set(changes.map(({ id }) => id))];

export interface VisibilityCheck {
  readonly get: MultiGet;
  /** Each leads to one copy of every shard, and all of those must show a change. */
  readonly preferences: readonly string[];
  readonly signal: AbortSignal;
}

function shows(seen: Version, { doc, version }: Change): boolean {
  return seen.seqNo < 0 ? !doc : compareVersions(seen, version)! >= 0;
}

async function shownInBatch(changes: readonly Change[], check: VisibilityCheck): Promise<Change[]> {
  const { get, preferences, signal } = check;
  const copies = await Promise.all(preferences.map((each) => get.versionIds(idsOf(changes), signal, each)));
  const isShown = (change: Change): boolean => copies.every((copy) => shows(copy.get(change.id)!, change));
  const shown = changes.filter(isShown);
  const unseen = changes.filter((change) => !isShown(change));
  if (!unseen.length) return shown;
  // A change never shows if another client has deleted the document, or an alias has moved. It needs no more waiting
  // once searches see the newest version, whatever that is.
  const newest = await get.versionIds(idsOf(unseen), signal);
  const superseded = unseen.filter(({ id }) => copies.every((copy) => sameVersion(newest.get(id)!, copy.get(id)!)));
  for (const change of superseded) change.version = undefined;
  return [...shown, ...superseded];
}

/**
 * Asks which of the changes the server's searches show. Reads that are not realtime tell that, and unlike a wait on
 * the server they cause no refresh and hold no listener. `changes` come oldest first, so the first batch of which none
 * is shown ends the check.
 */
export async function findShown(changes: readonly Change[], check: VisibilityCheck): Promise<Change[]> {
  const shown: Change[] = [];
  for (let at = 0, before = -1; at < changes.length && shown.length > before; at += BATCH_SIZE) {
    before = shown.length;
    shown.push(...(await shownInBatch(changes.slice(at, at + BATCH_SIZE), check)));
  }
  return shown;
}
