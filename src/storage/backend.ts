/** The format that this release writes, and the newest that it reads. docs/storage-format.md describes it. */
export const FORMAT_VERSION = 1;

/** A record as it is stored. It is there whole or not at all. */
export interface StoredRecord {
  /** Its place in the log. Positions only grow. */
  readonly position: number;
  readonly parts: readonly string[];
}

/** The log of one index. It knows nothing of what records say, and is given one call at a time. */
export interface Backend {
  /** Equal for two backends of one log, and fit for a message. */
  readonly location: string;
  /** `onNews` is called when someone else may have added to the log. It may be opened again after `close`. */
  open(onNews: () => void): Promise<void>;
  /** What lies after a position: the newest commit point, if that does, and the records that follow. */
  read(after: number): Promise<StoredRecord[]>;
  /** Adds a record durably. `missed` is what `read(after)` would have given just before. */
  append(after: number, parts: Iterable<string>): Promise<{ position: number; missed: StoredRecord[] }>;
  /** Replaces the log up to and including a position with a commit point. */
  compact(position: number, parts: Iterable<string>): Promise<void>;
  /** Replaces the whole log, readable or not, with one record, and returns its position. */
  reset(parts: Iterable<string>): Promise<number>;
  close(): Promise<void>;
}
