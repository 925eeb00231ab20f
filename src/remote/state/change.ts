import type { Data } from '../../values.js';
import type { VersionId } from '../wire/document-version.js';

/** One state in the recent history of a document. */
export interface DocumentState {
  /** `undefined` if it does not exist. */
  readonly doc: Data | undefined;
  /** Every search that starts after this logical time shows this state or a later one. `Infinity` if not known. */
  shownAt: number;
  previous?: DocumentState;
}

/** What this client made of one document, which the server's searches may not show yet. */
export interface Change extends DocumentState {
  readonly id: string;
  /** Unset while the write is pending, and where the server's versions can no longer be compared with it. */
  version: VersionId | undefined;
  /** Set once the primary shard has refreshed since the write. A replica may still lack it. */
  refreshed?: boolean;
}

export type Changes = ReadonlyMap<string, Change>;

const STATES_KEPT = 4;

/** The history that leads up to a write: this client's last change, if any, and then the document that it replaced. */
export function historyOf(last: Change | undefined, replaced: Data | undefined): DocumentState {
  if (!last) return { doc: replaced, shownAt: 0 };
  let oldest: DocumentState | undefined = last;
  for (let count = 1; oldest && count < STATES_KEPT; count++) oldest = oldest.previous;
  if (oldest) oldest.previous = undefined;
  return last.doc === replaced ? last : { doc: replaced, shownAt: Infinity, previous: last };
}

/** The states before a change that a search which started at `askedAt` may have seen, newest first. */
export function statesBefore(change: Change, askedAt: number): (Data | undefined)[] {
  const docs = [];
  for (let state = change.previous; state; state = state.previous) {
    docs.push(state.doc);
    if (state.shownAt < askedAt) break;
  }
  return docs;
}
