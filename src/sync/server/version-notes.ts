/** The notes on at least this many ids are kept, and on at most twice as many. */
const GENERATION = 50_000;

/** The version of an id whose document cannot tell it: one that is deleted, or one that was worked out locally. */
export interface VersionNote {
  readonly version: number;
  /** Whether the server gave this version for a deletion. Otherwise it is only the last one known. */
  readonly exact: boolean;
  /** For a deletion, its number among all that were noted. */
  readonly deletion: number;
}

/** The newest notes by id. They age out by number and not by time, since a late message may be very late. */
export class VersionNotes {
  #newer = new Map<string, VersionNote>();
  #older = new Map<string, VersionNote>();

  get(id: string): VersionNote | undefined {
    return this.#newer.size ? (this.#newer.get(id) ?? this.#older.get(id)) : this.#older.get(id);
  }

  set(id: string, note: VersionNote): void {
    if (this.#newer.size >= GENERATION) [this.#older, this.#newer] = [this.#newer, new Map()];
    this.#newer.set(id, note);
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
