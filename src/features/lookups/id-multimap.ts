/** Past this many ids under one key, an array's search costs more than a set's memory. */
const LONGEST_ARRAY = 16;
const NONE: readonly string[] = [];

/** Any number of distinct ids under each key. Most keys have few, so those are kept in arrays. */
export class IdMultimap {
  readonly #byKey = new Map<string, string[] | Set<string>>();

  get(key: string): Iterable<string> {
    return this.#byKey.get(key) ?? NONE;
  }

  count(key: string): number {
    const ids = this.#byKey.get(key) ?? NONE;
    return ids instanceof Set ? ids.size : ids.length;
  }

  add(key: string, id: string): void {
    const ids = this.#byKey.get(key) ?? NONE;
    if (ids instanceof Set) ids.add(id);
    else if (!ids.includes(id)) {
      // `concat` leaves no room to spare, as `push` would.
      this.#byKey.set(key, ids.length < LONGEST_ARRAY ? ids.concat(id) : new Set(ids).add(id));
    }
  }

  delete(key: string, id: string): void {
    const ids = this.#byKey.get(key);
    if (ids instanceof Set) ids.delete(id);
    else if (ids?.includes(id)) ids.splice(ids.indexOf(id), 1);
    if (!this.count(key)) this.#byKey.delete(key);
  }
}
