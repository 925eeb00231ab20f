import type { FieldIndex, Row, Segment } from '../../search/view.js';
import type { Data } from '../../values.js';

/** One version of one document, and where it is. */
export interface StoredRow extends Row {
  readonly version: number;
  readonly seqNo: number;
  /** Its place in the translog, until the next refresh. */
  slot: number;
  /**
   * Its segment's number and its position there, once it is staged. A pointer to the segment would let a snapshot
   * reach every later one, through the rows that merges have moved.
   */
  address: number;
}

/** A literal rather than a class: V8 learns that these live long, and stops copying them between generations. */
export function storedRow(id: string, doc: Data, version: number, seqNo: number, order: number): StoredRow {
  return { id, doc, order, version, seqNo, slot: 0, address: -1 };
}

/** Rows that take each other's places, in pairs: at most one pair for each id, however many writes led to it. */
export interface Changes {
  /** `undefined` for a new document. */
  readonly before: readonly (StoredRow | undefined)[];
  /** `undefined` for a deleted one. */
  readonly after: readonly (StoredRow | undefined)[];
}

/** A segment that can be added to and deleted from. */
export class StoredSegment implements Segment {
  readonly rows: StoredRow[] = [];
  readonly died: number[] = [];
  readonly deaths: number[] = [];
  readonly fieldIndices = new Map<unknown, Record<string, FieldIndex | undefined>>();

  constructor(readonly template?: Segment) {}

  /** Returns the row's position. */
  append(row: StoredRow): number {
    this.died.push(Infinity);
    return this.rows.push(row) - 1;
  }

  /** Hides a row from `generation` on. */
  markDeleted(position: number, generation: number): void {
    this.died[position] = generation;
    this.deaths.push(position);
  }
}
