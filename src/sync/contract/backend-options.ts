import type { Observable } from 'rxjs';
import type { AnyDocument, FieldPath } from '../../search/types/fields.js';
import type { IndexOptions } from '../../store/types/options.js';
import type { Id } from '../../store/types/writes.js';

interface WriteOf<Type, Doc, Before, T> {
  /** A `put` is a create or an update, by whether the id is known. */
  readonly type: Type;
  /** The document's id, which is the server's own once it has assigned one. */
  readonly id: string;
  /** The server's newest known document with this write applied. */
  readonly doc: Doc;
  /** The server's newest known document. */
  readonly before: Before;
  /** The top-level fields that the write changed. A field that it removed is here as `undefined`. */
  readonly changes: Partial<T>;
  /** An idempotency key. It stays the same through retries, reloads and tabs. */
  readonly key: string;
}

/** One write, as `send` gets it. */
export type SyncWrite<T = AnyDocument> =
  | WriteOf<'create', T, undefined, T>
  | WriteOf<'update', T, T, T>
  | WriteOf<'delete', undefined, T | undefined, T>;

/** A number or a date that grows with each change. A string that spells either is read as that. */
type Version = number | Date | string;

/** What happened on the server: a document's new state, or its deletion. */
export type ServerChange<T = AnyDocument> = {
  /** The whole document as it now is. */
  readonly put: T;
} | {
  /** The id of the deleted document. */
  readonly delete: Id;
  /** The version at which it was deleted, so that an older change cannot bring it back. */
  readonly version?: Version;
};

/** Documents, one by one or in arrays; or what `fetch` gives, with an array of them as its JSON. */
type Documents<T> =
  | Iterable<T | readonly T[]>
  | AsyncIterable<T | readonly T[]>
  | Observable<T | readonly T[]>
  | {
      /** Whether the request succeeded. */
      readonly ok: boolean;
      /** The HTTP status. */
      readonly status: number;
      /**
       * Reads the body.
       *
       * @example const docs = JSON.parse(await response.text());
       */
      text(): Promise<string>;
    };

/** What `load` and `send` get besides their subject. */
interface Call {
  /** Aborts when the answer is no longer wanted. */
  readonly signal: AbortSignal;
}

/** Options for `sync`: the backend, and any option of `createIndex`. `I` is the input type of the schema. */
export interface SyncOptions<T = AnyDocument, I = T> extends IndexOptions<T, I> {
  /** Gives all documents. An Observable must complete. */
  readonly load: (call: Call) => Documents<NoInfer<I>> | PromiseLike<Documents<NoInfer<I>>>;
  /** What changes on the server. If it fails, it is subscribed to again, and a load follows. */
  readonly changes?: Observable<ServerChange<NoInfer<I>> | readonly ServerChange<NoInfer<I>>[]>;
  /** The field that grows with each change on the server, or a function that reads it. With it, the newest wins. */
  readonly version?: FieldPath<NoInfer<T>> | ((doc: NoInfer<T>) => Version | undefined);
  /**
   * Saves one write, and gives the server's document or nothing: in a promise, or as an Observable's first value.
   * Without it the index is read-only.
   */
  readonly send?: (write: SyncWrite<NoInfer<T>>, call: Call) => unknown;
  /**
   * Whether to try again after `send` or `load` threw this. `undefined` leaves it to the default: a network fault, or
   * a `status` of 408, 429, 502, 503 or 504.
   */
  readonly shouldRetry?: (error: unknown) => boolean | undefined;
}
