/** Counts a key in or out, and forgets it at zero. */
export function recount<K>(counts: Map<K, number>, key: K, change: number): void {
  const count = (counts.get(key) ?? 0) + change;
  if (count) counts.set(key, count);
  else counts.delete(key);
}

/** Puts `value` at `at` in a binary heap, or further down if it is larger than what is there. */
function siftDown(heap: number[], at: number, value: number): void {
  for (let child; (child = 2 * at + 1) < heap.length; at = child) {
    if (child + 1 < heap.length && heap[child + 1] < heap[child]) child++;
    if (heap[child] >= value) break;
    heap[at] = heap[child];
  }
  heap[at] = value;
}

/**
 * The lowest of some numbers. A live one keeps them all, so that it survives losing the lowest, but it orders them
 * only once that happens.
 */
export class Minimum {
  /** NaN if it may have been removed. */
  #lowest = Infinity;
  /** With the removed numbers still among them. Absent unless live. */
  #numbers: number[] | undefined;
  #isHeap = false;
  /** How often each number was removed but is still in `#numbers`. */
  #removed: Map<number, number> | undefined;
  #removedCount = 0;

  constructor(live: boolean) {
    if (live) this.#numbers = [];
  }

  /** Adds the first `length` values, each times `factor`. It comes before any `change`. */
  addAll(values: Float64Array, length: number, factor: number): void {
    const numbers = this.#numbers;
    let lowest = this.#lowest;
    for (let i = 0; i < length; i++) {
      const value = values[i] * factor;
      if (value < lowest) lowest = value;
      numbers?.push(value);
    }
    this.#lowest = lowest;
  }

  change(value: number, sign: number): void {
    if (sign < 0) return this.#remove(value);
    if (value < this.#lowest) this.#lowest = value;
    if (this.#unremove(value)) return;
    const numbers = this.#numbers!;
    let at = numbers.length;
    for (let parent; this.#isHeap && at > 0 && numbers[(parent = (at - 1) >> 1)] > value; at = parent) {
      numbers[at] = numbers[parent];
    }
    numbers[at] = value;
  }

  get value(): number {
    if (!Number.isNaN(this.#lowest)) return this.#lowest;
    const heap = this.#numbers!;
    if (!this.#isHeap) for (let at = (heap.length >> 1) - 1; at >= 0; at--) siftDown(heap, at, heap[at]);
    this.#isHeap = true;
    while (heap.length && this.#unremove(heap[0])) {
      const last = heap.pop()!;
      if (heap.length) siftDown(heap, 0, last);
    }
    return (this.#lowest = heap[0] ?? Infinity);
  }

  #remove(value: number): void {
    if (value === this.#lowest) this.#lowest = NaN;
    recount((this.#removed ??= new Map()), value, 1);
    if (2 * ++this.#removedCount <= this.#numbers!.length + 32) return;
    this.#numbers = this.#numbers!.filter((number) => !this.#unremove(number));
    this.#isHeap = false;
  }

  /** Cancels one removal of the value, if there is one. */
  #unremove(value: number): boolean {
    if (!this.#removedCount || !this.#removed!.has(value)) return false;
    recount(this.#removed!, value, -1);
    this.#removedCount--;
    return true;
  }
}
