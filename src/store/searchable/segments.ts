import { type View, visibleLength } from '../../search/view.js';
import { type Changes, type StoredRow, StoredSegment } from './stored-row.js';

/** Small enough that merging or indexing one segment never makes a tick long. */
const POSITION_BITS = 13;
const SEGMENT_ROWS = 1 << POSITION_BITS;
/** Fewer dead rows than this are not worth a merge. */
const MIN_MERGE_DEATHS = 256;
/** The share of dead rows at which the background merges a segment, and the share at which any change does. */
const MERGE_DUE = 0.5;
const MERGE_OVERDUE = 0.6;

/**
 * The searchable rows. Changes are staged into the next generation, which no search sees until `publish`.
 *
 * Only the last segment grows. A merge moves a segment's live rows there and drops it from the list; the segment
 * itself is left as it was, for the views that still hold it.
 */
export class Segments {
  /** What searches see. */
  view: View = { generation: 0, segments: [], lastLength: 0 };
  /** The live rows in `view`. */
  count = 0;
  /** Whether the next generation differs from `view`. */
  hasStaged = false;
  /** The rows that have been added, by writes and merges, since field indices last caught up. */
  unindexed = 0;
  /** An empty segment with one of each field index that any segment has been asked for. */
  readonly template = new StoredSegment();
  #stagedCount = 0;
  /** Replaced and never changed, because views hold it. */
  #list: readonly StoredSegment[] = [];
  /** The same segments, by the number that a row's address starts with. A merged segment's is used again. */
  readonly #byNumber: (StoredSegment | undefined)[] = [];
  #open: StoredSegment | undefined;
  #openNumber = 0;

  /** The next generation as it is so far. Unlike `view` it is valid only until more is staged. */
  get next(): View {
    const segments = this.#list;
    return { generation: this.view.generation + 1, segments, lastLength: segments.at(-1)?.rows.length ?? 0 };
  }

  /** The dead rows in `view` that have not been merged away. */
  get deleted(): number {
    return this.view.segments.reduce((sum, segment) => sum + visibleLength(this.view, segment), 0) - this.count;
  }

  /** Puts the changes into the next generation. */
  stage({ before, after }: Changes): void {
    const generation = this.view.generation + 1;
    let deaths = 0;
    for (let i = 0; i < before.length; i++) {
      if (!before[i]) continue;
      const { address } = before[i]!;
      this.#byNumber[address >> POSITION_BITS]!.markDeleted(address & (SEGMENT_ROWS - 1), generation);
      deaths++;
    }
    for (let i = 0; i < after.length; i++) {
      if (!after[i]) continue;
      this.#append(after[i]!);
      this.#stagedCount++;
    }
    this.#stagedCount -= deaths;
    this.hasStaged ||= before.length > 0;
    // A merge frees more than half a segment, so this many keep up with the deaths and bound the work.
    for (let merges = Math.ceil((2 * deaths) / SEGMENT_ROWS); merges && this.mergeOne(MERGE_OVERDUE); ) merges--;
  }

  /** Merges one segment that is mostly dead, and returns whether there was one. */
  mergeOne(deadShare = MERGE_DUE): boolean {
    const segment = this.#list.find(({ deaths: { length }, rows }) => {
      return length >= MIN_MERGE_DEATHS && length > deadShare * rows.length;
    });
    if (segment) this.#merge([segment]);
    return segment !== undefined;
  }

  /** Lets searches see all that is staged, and `rest` with it. */
  publish(rest?: Changes): void {
    if (rest) this.stage(rest);
    this.view = this.next;
    this.count = this.#stagedCount;
    this.hasStaged = false;
  }

  /** Reclaims every dead row of the next generation. */
  mergeAll(): void {
    this.#merge(this.#list.filter(({ deaths }) => deaths.length));
  }

  #merge(segments: readonly StoredSegment[]): void {
    this.#list = this.#list.filter((segment) => !segments.includes(segment));
    if (segments.includes(this.#open!)) this.#open = undefined;
    for (const segment of segments) this.#byNumber[this.#byNumber.indexOf(segment)] = undefined;
    for (const { rows, died } of segments) {
      for (let at = 0; at < rows.length; at++) if (died[at] === Infinity) this.#append(rows[at]);
    }
  }

  #append(row: StoredRow): void {
    if (!this.#open || this.#open.rows.length === SEGMENT_ROWS) {
      this.#list = [...this.#list, (this.#open = new StoredSegment(this.template))];
      const free = this.#byNumber.indexOf(undefined);
      this.#byNumber[(this.#openNumber = free < 0 ? this.#byNumber.length : free)] = this.#open;
    }
    this.unindexed++;
    row.address = (this.#openNumber << POSITION_BITS) + this.#open.append(row);
  }
}
