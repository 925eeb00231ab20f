import type { WithDispose } from '../../disposable.js';
import type { Aggregations } from '../../search/types/aggregations.js';
import type { AnyDocument } from '../../search/types/fields.js';
import type { QueryFor, RequestFor } from '../../search/types/request.js';
import type { ResultFor } from '../../search/types/result.js';
import type { Id } from './writes.js';

/** A document with its version. */
export interface Entry<T = AnyDocument> {
  /** The document's id, as a string. */
  readonly id: string;
  /** The document. */
  readonly doc: T;
  /** Counts the writes to this id from 1, unless a write gave an external version. */
  readonly version: number;
  /** The place of its last write among all writes to the index. Pass it as `ifSeqNo` to guard a write. */
  readonly seqNo: number;
}

/** What searches saw at one moment. Later writes, refreshes and merges do not change it. */
export interface Snapshot<T = AnyDocument> extends WithDispose {
  /** For the compiler alone, as on `Index`. It has no value. */
  readonly '~document'?: { [K in keyof T as never]-?: never };
  /**
   * A document as it was then.
   *
   * @example const before = snapshot.get('a');
   */
  get(id: Id): T | undefined;
  /**
   * Searches the documents as they were then.
   *
   * @example const second = snapshot.search({ sort: ['title'], cursor: first.next });
   */
  search<const A extends Aggregations<T> = Aggregations<T>, R = never, const S = unknown>(
    request?: RequestFor<T, A, R, S>,
  ): ResultFor<T, A, S>;
  /**
   * How many documents matched then.
   *
   * @example const open = snapshot.count({ term: { done: false } });
   */
  count<R = never>(query?: QueryFor<T, R>): number;
  /**
   * Lets go of the versions that only it still holds. Safe to repeat.
   *
   * @example snapshot.close();
   */
  close(): void;
}

/** Counters of one index. */
export interface IndexStats {
  /** Searchable documents, and replaced or deleted versions that have not been merged away. */
  readonly docs: {
    /** How many documents are searchable. */
    readonly count: number;
    /** How many old versions wait for a merge. */
    readonly deleted: number;
  };
  /** Refreshes so far, those of them that a write forced, and the requests that wait for the next. */
  readonly refresh: {
    /** How many refreshes there have been. */
    readonly total: number;
    /** How many of them a write forced. */
    readonly forced: number;
    /** How many requests wait for the next. */
    readonly listeners: number;
  };
  /** Writes that have not been refreshed. */
  readonly translog: {
    /** How many there are. */
    readonly operations: number;
  };
  /** The groups in which the searchable documents are kept. They merge by themselves. */
  readonly segments: {
    /** How many there are. */
    readonly count: number;
  };
}
