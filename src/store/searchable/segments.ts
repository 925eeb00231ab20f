import type { View } from '../../search/view.js';
import { type Changes, type StoredRow, StoredSegment } from './stored-row.js';

/** Small enough that merging or indexing one segment never makes a tick long. */
const POSITION_BITS = 13;
const SEGMENT_ROWS = 1 << POSITION_BITS;
/** Fewer dead rows than this are not worth a merge. */
const MIN_MERGE_DEATHS = 256;

/**
 * The searchable rows. Only the last segment grows. A merge moves a segment's live rows there and drops it from
 * the list; the segment itself is left as it was, for the snapshots that still hold it.
 */
export class Segments {
  /** Live rows. */
  count = 0;
  #generation = 0;
  /** Replaced and never changed, because views hold it. */
  #list: readonly StoredSegment[] = [];
  /** The same segments, by the number that a row's address starts with. A merged segment's is used again. */
  readonly #byNumber: (StoredSegment | undefined)[] = [];
  #open: StoredSegment | undefined;
  #openNumber = 0;

  get view(): View {
    return { generation: this.#generation, segments: this.#list, lastLength: this.#list.at(-1)?.rows.length ?? 0 };
  }

  /** Dead rows that have not been merged away. */
  get deleted(): number {
    return this.#list.reduce((sum, { rows }) => sum + rows.length, 0) - this.count;
  }

  /** Starts a new generation with the changes in it. */
  publish({ before, after }: Changes): void {
    const generation = ++this.#generation;
    let deaths = 0;
    for (let slot = 0; slot < before.length; slot++) {
      if (!before[slot]) continue;
      this.markDeleted(before[slot]!, generation);
      deaths++;
    }
    for (let slot = 0; slot < after.length; slot++) {
      if (!after[slot]) continue;
      this.#append(after[slot]!);
      this.count++;
    }
    this.count -= deaths;
    // A merge frees more than half a segment, so this many keep up with the deaths and bound the work.
    let merges = Math.ceil((2 * deaths) / SEGMENT_ROWS);
    for (const segment of this.#list) {
      if (!merges) break;
      const dead = segment.deaths.length;
      if (dead < MIN_MERGE_DEATHS || 2 * dead <= segment.rows.length) continue;
      this.#merge([segment]);
      merges--;
    }
  }

  /** Hides a live row from `generation` on. */
  markDeleted({ address }: StoredRow, generation: number): void {
    this.#byNumber[address >> POSITION_BITS]!.markDeleted(address & (SEGMENT_ROWS - 1), generation);
  }

  /** Reclaims every dead row. */
  mergeAll(): void {
    const withDeletions = this.#list.filter(({ deaths, died }) => deaths.length && died[deaths[0]] <= this.#generation);
    if (withDeletions.length) this.#merge(withDeletions);
  }

  #merge(segments: readonly StoredSegment[]): void {
    this.#list = this.#list.filter((segment) => !segments.includes(segment));
    if (segments.includes(this.#open!)) this.#open = undefined;
    for (const segment of segments) this.#byNumber[this.#byNumber.indexOf(segment)] = undefined;
    for (const { rows, died } of segments) {
      for (let at = 0; at < rows.length; at++) if (died[at] > this.#generation) this.#append(rows[at]);
    }
  }

  #append(row: StoredRow): void {
    if (!this.#open || this.#open.rows.length === SEGMENT_ROWS) {
      this.#list = [...this.#list, (this.#open = new StoredSegment())];
      const free = this.#byNumber.indexOf(undefined);
      this.#byNumber[(this.#openNumber = free < 0 ? this.#byNumber.length : free)] = this.#open;
    }
    row.address = (this.#openNumber << POSITION_BITS) + this.#open.append(row);
  }
}
