import type { View } from '../../search/view.js';
import { TranslogSegment } from './translog-segment.js';
import type { Changes, StoredRow } from '../searchable/stored-row.js';
import type { Segments } from '../searchable/segments.js';

/** The newest row of every id, and the changes that searches have yet to see: at most one for each id. */
export class Translog {
  /** Writes since the last refresh. */
  operations = 0;
  readonly #latest = new Map<string, StoredRow>();
  #before: (StoredRow | undefined)[] = [];
  #after: (StoredRow | undefined)[] = [];
  /** The slots that delete a searchable row. Any other slot is found through its row. */
  readonly #deletions = new Map<string, number>();
  /** Slots to use again: their row was written and deleted between two refreshes. */
  #free: number[] = [];
  #segment: TranslogSegment | undefined;

  /** Live documents, refreshed or not. */
  get size(): number {
    return this.#latest.size;
  }

  latest(id: string): StoredRow | undefined {
    return this.#latest.get(id);
  }

  /** The row that searches see. */
  published(id: string): StoredRow | undefined {
    const row = this.#latest.get(id);
    if (row && row.address >= 0) return row;
    const slot = row ? ~row.address : this.#deletions.get(id);
    return slot === undefined ? undefined : this.#before[slot];
  }

  rows(): IterableIterator<StoredRow> {
    return this.#latest.values();
  }

  /** Puts `row` in the place of `old`, the id's newest row. Either may be absent. */
  replace(id: string, old: StoredRow | undefined, row: StoredRow | undefined): void {
    this.operations++;
    if (!old && !row) return;
    const slot = this.#slotOf(id, old);
    this.#after[slot] = row;
    if (row) {
      row.address = ~slot;
      this.#latest.set(row.id, row);
    } else {
      this.#latest.delete(old!.id);
      if (this.#before[slot]) this.#deletions.set(id, slot);
      else this.#free.push(slot);
    }
    this.#segment?.replace(slot, old, row);
    if (this.#segment?.mostlyDead) this.#segment = undefined;
  }

  /** The segments as they will be after the next refresh. */
  realtimeView(segments: Segments): View {
    if (!this.#after.length) return segments.view;
    return (this.#segment ??= new TranslogSegment(segments, { before: this.#before, after: this.#after })).view;
  }

  /** To be called when a merge has moved rows. */
  forgetView(): void {
    this.#segment = undefined;
  }

  /** Empties the translog into a refresh, which must then give each new row its address. */
  take(): Changes {
    const changes = { before: this.#before, after: this.#after };
    if (this.#deletions.size) this.#deletions.clear();
    this.#before = [];
    this.#after = [];
    this.#free = [];
    this.#segment = undefined;
    this.operations = 0;
    return changes;
  }

  #slotOf(id: string, old: StoredRow | undefined): number {
    if (old && old.address < 0) return ~old.address;
    const deletion = !old && this.#deletions.size ? this.#deletions.get(id) : undefined;
    if (deletion !== undefined) {
      this.#deletions.delete(id);
      return deletion;
    }
    const slot = this.#free.pop() ?? this.#before.length;
    this.#before[slot] = old;
    return slot;
  }
}
