import type { AnyDocument } from '../../search/types/fields.js';
import type { WriteResult } from './writes.js';

/** What `index.on` hears, by type. */
export interface IndexEvents<T = AnyDocument> {
  /** A document was created, updated or deleted. `doc` is `undefined` for a delete. */
  readonly write: WriteResult & {
    /** The document as it was stored, or `undefined` for a delete. */
    readonly doc: T | undefined;
  };
  /** A refresh published this many writes. `forced` if a write's `refresh` option caused it. */
  readonly refresh: {
    /** How many writes it published. */
    readonly operations: number;
    /** Whether a write's `refresh` option caused it. */
    readonly forced: boolean;
  };
  /** A document was dropped by `ttl` or `maxDocs`. */
  readonly evict: {
    /** The document's id. */
    readonly id: string;
    /** The document as it last was. */
    readonly doc: T;
    /** The option that dropped it. */
    readonly reason: 'ttl' | 'maxDocs';
  };
  /** A fault with no caller to throw it to: storage failed, or a handler threw this. */
  readonly error: unknown;
}
