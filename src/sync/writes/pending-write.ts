import type { ErrorCode } from '../../errors.js';
import type { WriteResult } from '../../store/types/writes.js';
import type { Data } from '../../values.js';

/** All that it takes to show a write over a newer document and to send it. This is what storage keeps. */
export interface WriteRecord {
  readonly key: string;
  /** The tab that made it. */
  readonly tab: string;
  id: string;
  type: 'create' | 'update' | 'delete';
  /** What showed just before and just after it was made. They share their equal parts, so `===` tells what changed. */
  before: Data | undefined;
  doc: Data | undefined;
  /** A put needs no document to apply to, and a recipe's changes to an array merge with those of others. */
  via?: 'put' | 'recipe';
}

/** The server's answer to a write, in a form that other tabs can read. With no keys it says "saved" and no more. */
export interface Answer {
  /** The id of `doc` or `named`. */
  readonly id?: string;
  readonly doc?: Data;
  /** For a create that was answered with a new id alone: the document that was sent, with that id. */
  readonly named?: Data;
  readonly refusal?: { readonly code: ErrorCode; readonly message: string; readonly status?: number };
}

/** How a write ended for its caller. `closed` if that was before the server answered. */
export type Ending = { readonly result: WriteResult } | { readonly error: unknown; readonly closed?: boolean };

/** A write that the server has not answered. */
export interface PendingWrite extends WriteRecord {
  attempts: number;
  /** How many deletions the server had reported when this tab learnt of it, or 0 if it may be older. */
  readonly deletions: number;
  /** The server's document changed meanwhile, so the reply may be older or newer than what is known. */
  overlapped?: boolean;
  /** A document that holds its effect has arrived, so the reply is no news. */
  echoed?: boolean;
  /** Changes may have gone unheard since it was made, so a stream will not correct an outdated reply. */
  missedChanges?: boolean;
  listeners?: ((ending: Ending) => void)[];
}

export function endingOf(write: PendingWrite): Promise<Ending> {
  return new Promise((resolve) => (write.listeners ??= []).push(resolve));
}

export function endWith(write: PendingWrite, ending: Ending): void {
  write.listeners?.forEach((listener) => listener(ending));
}
