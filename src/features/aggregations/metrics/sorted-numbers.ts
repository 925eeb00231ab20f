import { countUpTo } from '../../../algorithms/count-up-to.js';

const NONE = /* @__PURE__ */ new Float64Array(0);

const ascending = (numbers: readonly number[]): Float64Array => Float64Array.from(numbers).sort();

/** Numbers that come and go, and are read in order. Reading sorts only the changes, and copies the rest. */
export class SortedNumbers {
  #sorted: Float64Array = NONE;
  #added: number[] = [];
  #removed: number[] = [];

  change(value: number, sign: number): void {
    // Adding 0 turns -0 into 0, which a typed array would sort apart.
    (sign > 0 ? this.#added : this.#removed).push(value + 0);
    // A bucket that is not shown is never read, and its changes must not pile up.
    if (this.#removed.length > this.#sorted.length + 1024) this.#merge();
  }

  get sorted(): Float64Array {
    if (this.#added.length || this.#removed.length) this.#merge();
    return this.#sorted;
  }

  #merge(): void {
    const old = this.#sorted;
    const added = ascending(this.#added);
    const merged = old.length ? new Float64Array(old.length + added.length) : added;
    let read = 0;
    if (old.length) {
      added.forEach((value, i) => {
        const end = countUpTo(old, value);
        if (end > read) merged.set(old.subarray(read, end), read + i);
        merged[(read = end) + i] = value;
      });
      merged.set(old.subarray(read), read + added.length);
    }
    // The places of the removed numbers, descending. Equal ones take neighbouring places.
    const places: number[] = [];
    let place = merged.length;
    for (const value of ascending(this.#removed).reverse()) {
      places.push((place = Math.min(place, countUpTo(merged, value)) - 1));
    }
    places.reverse().forEach((at, i) => merged.copyWithin(at - i, at + 1, places[i + 1]));
    this.#sorted = merged.subarray(0, merged.length - places.length);
    this.#added = [];
    this.#removed = [];
  }
}
