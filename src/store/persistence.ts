import type { StoredRow } from './searchable/stored-row.js';
import type { WriteResult } from './types/writes.js';
import type { Conditions, Verb } from './writes/write-options.js';

/** A wait that has begun. */
export interface Wait {
  /** Whether no slot was free, so that the wait forced a refresh. */
  readonly forced: boolean;
  cancel(): void;
}

/** What a storage does for one index. All of it lives in src/storage, so that an index in memory pays nothing. */
export interface Persistence {
  readonly ready: Promise<void>;
  /** Throws if the write needs stored data that is not there yet. Without a verb it is a by-query call. */
  admit(verb?: Verb, id?: string, conditions?: Conditions): void;
  /** Hears of each write as it is applied. */
  written(result: WriteResult, row: StoredRow | undefined, expiresAt: number | undefined, conditions: Conditions): void;
  evicted(id: string): void;
  /** Like `whenVisible`, but the write is durable too, as is every one with a `seqNo` under `below`. */
  whenDurable(seqNo: number, done: (below: number) => void, fail: (error: unknown) => void): Wait;
  flush(): Promise<void>;
  /** Called when memory has just been emptied, before anyone hears of it. */
  clear(): Promise<void>;
  close(): Promise<void>;
}
