import type { WithDispose } from '../../disposable.js';
import type { Aggregations } from '../../search/types/aggregations.js';
import type { AnyDocument } from '../../search/types/fields.js';
import type { QueryFor, RequestFor } from '../../search/types/request.js';
import type { ResultFor } from '../../search/types/result.js';
import type { Id } from './writes.js';

/** A document with its version. */
export interface Entry<T = AnyDocument> {
  readonly id: string;
  readonly doc: T;
  readonly version: number;
  readonly seqNo: number;
}

/**
 * As the type of an interface's first member, this makes the compiler compare two of its instances member by member.
 * It would otherwise find `T` invariant, because of the conditional types in requests and results, and an
 * `Index<Todo>` would be no `Index`. A mapped type with `-?` is what it declines to measure.
 */
export type ComparedByMembers<T> = { [K in keyof T as never]-?: never };

/** What searches saw at one moment. Later writes, refreshes and merges do not change it. */
export interface Snapshot<T = AnyDocument> extends WithDispose {
  /** For the compiler alone. It has no value. */
  readonly '~document'?: ComparedByMembers<T>;
  get(id: Id): T | undefined;
  search<const A extends Aggregations<T> = Aggregations<T>, R = never, const S = unknown>(
    request?: RequestFor<T, A, R, S>,
  ): ResultFor<T, A, S>;
  count<R = never>(query?: QueryFor<T, R>): number;
  /** Lets go of the versions that only it still holds. Safe to repeat. */
  close(): void;
}

/** Counters of one index. */
export interface IndexStats {
  /** Searchable documents, and replaced or deleted versions that have not been merged away. */
  readonly docs: { readonly count: number; readonly deleted: number };
  /** Refreshes so far, those of them that a write forced, and the requests that wait for the next. */
  readonly refresh: { readonly total: number; readonly forced: number; readonly listeners: number };
  /** Writes that have not been refreshed. */
  readonly translog: { readonly operations: number };
  readonly segments: { readonly count: number };
}
