/** At least this many deletions are remembered, and at most twice as many. */
const GENERATION = 50_000;

/** What is remembered of a deleted id, so that a late message cannot bring it back. */
export interface Deletion {
  readonly version: number;
  /** Whether the server gave this version for the deletion. Otherwise it is only the last one known. */
  readonly exact: boolean;
  /** How many deletions there had been with this one. */
  readonly count: number;
}

/** The server's newest deletions. They age out by number and not by time, since a late message may be very late. */
export class Deletions {
  count = 0;
  #newer = new Map<string, Deletion>();
  #older = new Map<string, Deletion>();

  get(id: string): Deletion | undefined {
    return this.#newer.get(id) ?? this.#older.get(id);
  }

  add(id: string, version: number, exact: boolean): void {
    if (this.#newer.size >= GENERATION) [this.#older, this.#newer] = [this.#newer, new Map()];
    this.#newer.set(id, { version, exact, count: ++this.count });
  }

  delete(id: string): void {
    this.#newer.delete(id);
    this.#older.delete(id);
  }

  clear(): void {
    this.#newer.clear();
    this.#older.clear();
  }
}
