/** The format that this release writes, and the newest that it reads. docs/storage-format.md describes it. */
export const FORMAT_VERSION = 1;

/** A record as it is stored. It is there whole or not at all. */
export interface StoredRecord {
  /** Its place in the log. Positions never fall. */
  readonly position: number;
  readonly parts: readonly string[];
}

/** The parts of a commit point. They are encoded as they are asked for, and can be read once. */
export interface CommitPoint {
  readonly header: string;
  readonly documents: Iterable<string>;
  readonly tombstones: Iterable<string>;
  /** The header of a group that adds some of `documents` to the commit point, and changes nothing else. */
  readonly continuationHeader: string;
}

export interface Appended {
  /** Of the last record. */
  readonly position: number;
  /** True if someone else had changed the log since the position that the caller knew. */
  readonly behind: boolean;
}

/** Where the log of one index is kept. It is given one call at a time. */
export interface Backend {
  /** Equal for two backends of one log, and fit for a message. */
  readonly location: string;
  /** The most parts with operations that one record should have. A larger group is appended as several records. */
  readonly partsPerRecord: number;
  /** `onChange` is called when someone else may have added to the log. It may be opened again after `close`. */
  open(onChange: () => void): Promise<void>;
  /**
   * What lies after a position, in pages: the newest commit point, if that does, and the records that follow. Only
   * all pages together are sure to end with a whole save.
   */
  read(after: number): AsyncIterable<StoredRecord[]>;
  /** Adds records durably, all or none. `after` is the last position that the caller has read. */
  append(after: number, records: readonly (readonly string[])[]): Promise<Appended>;
  /** Replaces the log up to and including a position with a commit point. */
  compact(position: number, point: CommitPoint): Promise<void>;
  /**
   * Replaces the whole log, readable or not, with one record, and returns its position. Returns 0 if the log was
   * emptied but there is no room even for that record.
   */
  reset(parts: readonly string[]): Promise<number>;
  close(): Promise<void>;
}

/** Thrown by a backend whose log no longer continues the one that was read. The caller reads again from position 0. */
export class LogRestarted extends Error {
  /** `cleared` is true if the log was emptied on purpose, and false if it was lost. */
  constructor(readonly cleared: boolean) {
    super('the log has begun anew');
  }
}
