import type { Data } from '../../values.js';
import type { Row, Segment, FieldIndex } from '../../search/view.js';

/** One version of one document, and where it is. */
export interface StoredRow extends Row {
  readonly version: number;
  readonly seqNo: number;
  /**
   * From 0 up, its place among the segments; below 0, the complement of its slot in the translog. A pointer to
   * the segment would let a snapshot reach every later one, through the rows that merges have moved.
   */
  address: number;
}

/** A literal rather than a class: V8 learns that these live long, and stops copying them between generations. */
export function storedRow(id: string, doc: Data, version: number, seqNo: number, order: number): StoredRow {
  return { id, doc, order, version, seqNo, address: -1 };
}

/** What the next refresh does: one slot for each id, however many writes led to it. */
export interface Changes {
  /** The rows that searches see. */
  readonly before: readonly (StoredRow | undefined)[];
  /** The rows that they will see instead. */
  readonly after: readonly (StoredRow | undefined)[];
}

export const NO_CHANGES: Changes = { before: [], after: [] };

/** A segment, as its owner sees it. */
export class StoredSegment implements Segment {
  readonly rows: StoredRow[] = [];
  readonly died: number[] = [];
  readonly deaths: number[] = [];
  readonly fieldIndices = new Map<unknown, Record<string, FieldIndex | undefined>>();

  /** Returns the row's position. */
  append(row: StoredRow): number {
    this.died.push(Infinity);
    return this.rows.push(row) - 1;
  }

  /** Hides a row from `generation` on. Doing so twice changes nothing. */
  markDeleted(position: number, generation: number): void {
    if (this.died[position] !== Infinity) return;
    this.died[position] = generation;
    this.deaths.push(position);
  }
}
