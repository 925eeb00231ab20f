import type { Changes, StoredRow } from '../searchable/stored-row.js';

/**
 * The newest row of every id, and the changes that searches have yet to see. Each changed id has one slot, so
 * rewriting the same ids keeps it bounded.
 *
 * A change may be staged before its refresh: handed to the segments and live searches, where no read sees it yet. A
 * slot that is written again after that goes back into the backlog.
 */
export class Translog {
  /** Writes since the last refresh. */
  operations = 0;
  readonly #latest = new Map<string, StoredRow>();
  /** By slot, the row that searches see. */
  #before: (StoredRow | undefined)[] = [];
  /** By slot, the newest row. */
  #after: (StoredRow | undefined)[] = [];
  /** By slot, the row that was last staged. Slots are first staged in order, so those beyond its end never were. */
  #staged: (StoredRow | undefined)[] = [];
  /** Slots that were written after they were staged. */
  #rewritten: number[] = [];
  /** The slots that delete a searchable or staged row. Any other slot is found through its row. */
  readonly #deletions = new Map<string, number>();
  /** Slots to use again: their row was written and deleted between two refreshes. */
  #free: number[] = [];

  /** Live documents, refreshed or not. */
  get size(): number {
    return this.#latest.size;
  }

  /** How many slots wait to be staged. */
  get backlog(): number {
    return this.#after.length - this.#staged.length + this.#rewritten.length;
  }

  latest(id: string): StoredRow | undefined {
    return this.#latest.get(id);
  }

  /** The row that searches see. */
  published(id: string): StoredRow | undefined {
    const row = this.#latest.get(id);
    if (row && !this.#holds(row)) return row;
    const slot = row ? row.slot : this.#deletions.get(id);
    return slot === undefined ? undefined : this.#before[slot];
  }

  /** The row that the next generation has so far. */
  staged(id: string): StoredRow | undefined {
    const row = this.#latest.get(id);
    if (row && !this.#holds(row)) return row;
    const slot = row ? row.slot : this.#deletions.get(id);
    return slot === undefined ? undefined : (slot < this.#staged.length ? this.#staged : this.#before)[slot];
  }

  rows(): IterableIterator<StoredRow> {
    return this.#latest.values();
  }

  /** Puts `row` in the place of `old`, the id's newest row. Either may be absent. */
  replace(id: string, old: StoredRow | undefined, row: StoredRow | undefined): void {
    this.operations++;
    if (!old && !row) return;
    const slot = this.#slotOf(id, old);
    const wasStaged = slot < this.#staged.length;
    if (wasStaged && this.#staged[slot] === old) this.#rewritten.push(slot);
    this.#after[slot] = row;
    if (row) {
      row.slot = slot;
      this.#latest.set(row.id, row);
    } else {
      this.#latest.delete(old!.id);
      if (this.#before[slot] || (wasStaged && this.#staged[slot])) this.#deletions.set(id, slot);
      else this.#free.push(slot);
    }
  }

  /** Takes up to `limit` changes out of the backlog, for the caller to stage. */
  takeBacklog(limit = Infinity): Changes {
    const staged = this.#staged;
    const before: (StoredRow | undefined)[] = [];
    const after: (StoredRow | undefined)[] = [];
    while (before.length < limit && this.backlog) {
      const slot = this.#rewritten.pop() ?? staged.push(this.#before[staged.length]) - 1;
      const old = staged[slot];
      const row = this.#after[slot];
      if (old === row) continue;
      before.push(old);
      after.push((staged[slot] = row));
      if (row || this.#before[slot]) continue;
      this.#deletions.delete(old!.id);
      this.#free.push(slot);
    }
    return { before, after };
  }

  /** Puts every staged change back into the backlog, and returns the changes that undo their staging. */
  unstage(): Changes {
    const before = this.#staged.filter((row, slot) => row !== this.#before[slot]);
    const after = this.#before.slice(0, this.#staged.length).filter((row, slot) => row !== this.#staged[slot]);
    this.#staged = [];
    this.#rewritten = [];
    return { before, after };
  }

  /** Empties the translog for a refresh, and returns the changes that have not been staged. */
  take(): Changes {
    const changes = this.#staged.length ? this.takeBacklog() : { before: this.#before, after: this.#after };
    if (this.#deletions.size) this.#deletions.clear();
    if (this.#staged.length) this.#staged = [];
    if (this.#free.length) this.#free = [];
    this.#before = [];
    this.#after = [];
    this.operations = 0;
    return changes;
  }

  /** A refresh leaves each row's `slot` as it was, so the slot counts only if it still has the row. */
  #holds(row: StoredRow): boolean {
    return row.slot < this.#after.length && this.#after[row.slot] === row;
  }

  #slotOf(id: string, old: StoredRow | undefined): number {
    if (old && this.#holds(old)) return old.slot;
    const deletion = !old && this.#deletions.size ? this.#deletions.get(id) : undefined;
    if (deletion !== undefined) {
      this.#deletions.delete(id);
      return deletion;
    }
    // A free slot has staged nothing, so it can only take a row that replaces none.
    const slot = (old ? undefined : this.#free.pop()) ?? this.#before.length;
    this.#before[slot] = old;
    return slot;
  }
}
