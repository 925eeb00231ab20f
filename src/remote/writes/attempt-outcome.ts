// A reply can be lost, and a browser or proxy can send a request twice, so that the copy conflicts with the original.
// These functions tell from the document as it is now what became of an attempt.
import { type Data, isRecord } from '../../values.js';
import { type BaseVersion, inSameIndex, sameVersion } from '../wire/document-version.js';
import { tokensOf } from '../wire/write-token.js';
import type { Acknowledgement } from './bulk-request.js';
import type { Attempt } from './write-attempt.js';

/** `open`: it has not been applied, but still can be. `lost race`: another write replaced its base. */
export type AttemptOutcome = Acknowledgement | 'open' | 'lost race' | 'unknown';

/** How many writes the document has had since the attempt's base. A delete that came before may add to the count. */
function writesSince({ base }: Attempt, now: BaseVersion): number | undefined {
  const count = base && now.doc && inSameIndex(base, now) ? now.version - base.version : 0;
  return count > 0 ? count : undefined;
}

/** For an attempt that was applied, but whose version no read shows. Its `seqNo` is the lowest that it can have. */
function estimate({ write, base, doc }: Attempt, now: BaseVersion): Acknowledgement {
  const version = write.conditions.version ?? (base?.version ?? 0) + 1;
  const written = { ...(base ?? now), id: write.id, doc, version, seqNo: (base?.seqNo ?? -1) + 1 };
  return { written, newer: now.doc && now, result: !doc ? 'deleted' : base?.doc ? 'updated' : 'created' };
}

export function findOutcome(attempt: Attempt, now: BaseVersion): AttemptOutcome {
  const { write, base, doc } = attempt;
  const tokens = tokensOf(now.source);
  // No one else knows a generated id, so the first version is this write unless it has another token.
  const created = write.hasGeneratedId && tokens.length < now.version;
  if (tokens[0] === write.token || (created && now.version === 1)) {
    return { written: now, result: base?.doc || (!base && now.version > 1) ? 'updated' : 'created' };
  }
  if (tokens.includes(write.token) || created) return estimate(attempt, now);
  if (!base) return 'unknown';
  if (!doc && !now.doc && base.doc) return estimate(attempt, now);
  if (sameVersion(base, now)) return 'open';
  const count = writesSince(attempt, now);
  // Either other tokens account for every write since, or the only write since was no delete.
  return count && (tokens.length >= count || (count === 1 && !doc)) ? 'lost race' : 'unknown';
}

const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Whether `now` has all that was changed between `before` and `after`, perhaps with more added to it. */
function hasChanges(before: unknown, after: unknown, now: unknown): boolean {
  if (before === after) return true;
  if (isRecord(after) && isRecord(now)) {
    const old: Data = isRecord(before) ? before : {};
    return Object.keys({ ...old, ...after }).every((key) => hasChanges(old[key], after[key], now[key]));
  }
  const appended = Array.isArray(after) && Array.isArray(now) && after.length > (Object(before).length ?? 0);
  return appended ? after.every((item, i) => hasChanges(undefined, item, now[i])) : sameJson(after, now);
}

/**
 * For a conflict that the tokens do not explain: whether the content suggests that it was with a copy of the attempt.
 * `keepsTokens` says that the attempt's token would be there if it were the last write.
 */
export function looksApplied(attempt: Attempt, now: BaseVersion, keepsTokens: boolean): boolean {
  const { base, doc } = attempt;
  if (!doc || !now.doc || !base || !inSameIndex(base, now)) return false;
  return !(keepsTokens && writesSince(attempt, now) === 1) && hasChanges(base.doc, doc, now.doc);
}
