import { withRoom } from '../columns/column.js';
import { Selection } from '../selection.js';

/** Deals the rows of a selection into numbered slots. A row may go to several slots, but to each only once. */
export class Partition {
  /** By slot. */
  readonly #counts: number[] = [];
  readonly #lastIds: number[] = [];
  readonly #selection: Selection;
  /** A slot and an id for each time that a row was added. Absent if only the counts are wanted. */
  #pairs: Int32Array | undefined;
  #length = 0;

  constructor(selection: Selection, withRows: boolean) {
    this.#selection = selection;
    if (withRows) this.#pairs = new Int32Array(2 * selection.count);
  }

  /** Returns the number of a new slot. */
  addSlot(): number {
    this.#lastIds.push(-1);
    return this.#counts.push(0) - 1;
  }

  /** Rows must come in the selection's order. */
  add(slot: number, id: number): void {
    if (this.#lastIds[slot] === id) return;
    this.#lastIds[slot] = id;
    this.#counts[slot]++;
    if (!this.#pairs) return;
    if (this.#length === this.#pairs.length) this.#pairs = withRoom(this.#pairs, this.#length + 2);
    this.#pairs[this.#length++] = slot;
    this.#pairs[this.#length++] = id;
  }

  forEachSlot(visit: (slot: number, count: number, rows: Selection | undefined) => void): void {
    const counts = this.#counts;
    const pairs = this.#pairs;
    if (!pairs) return counts.forEach((count, slot) => visit(slot, count, undefined));
    const ids = new Int32Array(this.#length / 2);
    let total = 0;
    const next = counts.map((count) => (total += count) - count);
    for (let at = 0; at < this.#length; at += 2) ids[next[pairs[at]]++] = pairs[at + 1];
    const { reader } = this.#selection;
    counts.forEach((count, slot) => visit(slot, count, new Selection(reader, ids, next[slot] - count, next[slot])));
  }
}
