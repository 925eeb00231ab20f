import type { View } from '../../search/view.js';
import { type Changes, type StoredRow, StoredSegment } from '../searchable/stored-row.js';
import type { Segments } from '../searchable/segments.js';

/**
 * The translog as one more segment, for realtime searches. It searches the generation that the next refresh will
 * start, so the rows that it buries stay visible to everyone else until then.
 */
export class TranslogSegment {
  readonly #segment = new StoredSegment();
  /** By slot of the translog, where its row is in the segment. */
  readonly #positions: number[] = [];
  readonly #segments: Segments;
  readonly #base: View;

  constructor(segments: Segments, { before, after }: Changes) {
    this.#segments = segments;
    this.#base = segments.view;
    before.forEach((old, slot) => this.replace(slot, old, after[slot]));
  }

  get view(): View {
    const { generation, segments } = this.#base;
    const last = this.#segment;
    return { generation: generation + 1, segments: [...segments, last], lastLength: last.rows.length };
  }

  /** Whether it is mostly dead rows, and better built anew. */
  get mostlyDead(): boolean {
    return 2 * this.#segment.deaths.length > this.#segment.rows.length + 512;
  }

  replace(slot: number, old: StoredRow | undefined, row: StoredRow | undefined): void {
    const generation = this.#base.generation + 1;
    if (old && old.address >= 0) this.#segments.markDeleted(old, generation);
    else if (old) this.#segment.markDeleted(this.#positions[slot], generation);
    this.#positions[slot] = row ? this.#segment.append(row) : -1;
  }
}
