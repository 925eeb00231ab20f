import type { Draft } from 'immer';
import type { NeartimeError } from '../../errors.js';
import type { AnyDocument } from '../../search/types/fields.js';

/** A document's id. `1` and `'1'` are the same id, and are reported as `'1'`. */
export type Id = string | number;

/** Milliseconds, or a string such as `'200ms'`, `'1s'`, `'5m'`, `'2h'` or `'7d'`. */
export type Duration = number | string;

/** When a write becomes searchable: at the next tick (`false`), at once (`true`, `''`), or awaited (`'wait_for'`). */
export type Refresh = boolean | '' | 'wait_for';

/** What a write returns: with `refresh: 'wait_for'` a promise of `V`, otherwise `V` itself. */
export type Written<R extends Refresh, V> = R extends 'wait_for' ? Promise<V> : V;

/** The options that every write takes. */
export interface WriteOptions<R extends Refresh = Refresh> {
  /** When the write becomes searchable. By default, at the next tick. */
  readonly refresh?: R;
  /** Gives up a `wait_for`. The write stays. */
  readonly signal?: AbortSignal;
}

/** Conditions on the stored version. */
export interface VersionOptions {
  /** Write only if the document still has this `seqNo`. */
  readonly ifSeqNo?: number;
  /** The feed's own version. It must be above the stored one, or with `external_gte` at least equal. */
  readonly version?: number;
  /** How `version` is compared with the stored one. The two options go together. */
  readonly versionType?: 'external' | 'external_gte';
}

/** Options for a new document. */
export interface CreateOptions {
  /** Overrides the id that the document has. */
  readonly id?: Id;
  /** Overrides the index's `ttl`. */
  readonly ttl?: Duration;
}

/** Options for `put`. */
export interface PutOptions extends CreateOptions, VersionOptions {}

/** Options for `update`. */
export interface UpdateOptions<T = AnyDocument> {
  /** Stored as it is if the document does not exist. */
  readonly upsert?: T;
  /** Update only if the document still has this `seqNo`. */
  readonly ifSeqNo?: number;
  /** Overrides the index's `ttl`, and renews the document even if the update changes nothing. */
  readonly ttl?: Duration;
}

/** Options for `bulk`. */
export interface BulkOptions {
  /** Applies every op, or throws the first failure and applies none. */
  readonly atomic?: boolean;
}

type DeepPartial<T> = T extends Date | readonly unknown[]
  ? T
  : T extends object
    ? { [K in keyof T]?: DeepPartial<T[K]> }
    : T;

/** An immer recipe, which changes its draft or returns a new document; or a partial document to merge in. */
export type Patch<T = AnyDocument> = ((draft: Draft<T>) => void) | DeepPartial<T>;

/** What one write did. */
export interface WriteResult {
  /** The document's id, as a string. */
  readonly id: string;
  /** Counts the writes to this id from 1, unless the write gave an external version. */
  readonly version: number;
  /** The write's place among all writes to the index, from 0. Pass it as `ifSeqNo` to guard a later write. */
  readonly seqNo: number;
  /** `noop` is an update that changed nothing, and `not_found` a delete of a missing id. */
  readonly result: 'created' | 'updated' | 'deleted' | 'noop' | 'not_found';
  /** Present only if this write caused a refresh. */
  readonly forcedRefresh?: true;
}

/** One write in a bulk, with its own options. `I` is the input type of the index's schema. */
export type BulkOp<T = AnyDocument, I = T> =
  | ({
      /** The document to create or replace. */
      readonly put: I;
    } & PutOptions)
  | ({
      /** The document to create. The op fails if its id exists. */
      readonly create: I;
    } & CreateOptions)
  | ({
      /** The id of the document to change. */
      readonly update: Id;
      /** The recipe or partial document to apply. */
      readonly with: Patch<T>;
    } & UpdateOptions<I>)
  | ({
      /** The id of the document to delete. */
      readonly delete: Id;
    } & VersionOptions);

/** An op that failed. */
export interface BulkFailure {
  /** `undefined` if the op had no usable id. */
  readonly id: string | undefined;
  /** Why it failed. If a recipe threw an error of its own, that is the `cause`. */
  readonly error: NeartimeError;
}

/** What a bulk did, op by op. */
export interface BulkResult {
  /** Whether any op failed. */
  readonly errors: boolean;
  /** One item for each op, in order. That of a failed op has an `error`. */
  readonly items: readonly (WriteResult | BulkFailure)[];
  /** Present only if this bulk caused a refresh. */
  readonly forcedRefresh?: true;
}

interface ByQueryResult {
  /** How many documents matched. */
  readonly total: number;
  /** With `realtime: false`, matches that were left alone because they changed since the last refresh. */
  readonly versionConflicts: number;
  /** Present only if this call caused a refresh. */
  readonly forcedRefresh?: true;
}

/** What `deleteByQuery` did. */
export interface DeleteByQueryResult extends ByQueryResult {
  /** How many documents were deleted. */
  readonly deleted: number;
}

/** What `updateByQuery` did. */
export interface UpdateByQueryResult extends ByQueryResult {
  /** How many documents changed. One that the patch left as it was does not count. */
  readonly updated: number;
}
