/** Puts `value` at `at` in a binary heap, or further down if it is larger than what is there. */
function siftDown(heap: number[], at: number, value: number): void {
  for (let child; (child = 2 * at + 1) < heap.length; at = child) {
    if (child + 1 < heap.length && heap[child + 1] < heap[child]) child++;
    if (heap[child] >= value) break;
    heap[at] = heap[child];
  }
  heap[at] = value;
}

function push(heap: number[], value: number): void {
  let at = heap.length;
  for (let parent; at > 0 && heap[(parent = (at - 1) >> 1)] > value; at = parent) heap[at] = heap[parent];
  heap[at] = value;
}

/** The numbers, less one copy of each of `removed`. It hashes by itself, since a `Map` is slow with fractional keys. */
function without(numbers: readonly number[], removed: readonly number[]): number[] {
  const shift = Math.clz32(2 * removed.length);
  const keys = new Float64Array(2 ** (32 - shift)).fill(NaN);
  const counts = new Int32Array(keys.length);
  const double = new Float64Array(1);
  const halves = new Int32Array(double.buffer);
  function slotOf(value: number): number {
    // Adding 0 gives -0 the bits of 0.
    double[0] = value + 0;
    let slot = Math.imul(Math.imul(halves[0], 0x85ebca6b) ^ halves[1], 0x9e3779b1) >>> shift;
    while (keys[slot] !== value && !Number.isNaN(keys[slot])) slot = (slot + 1) & (keys.length - 1);
    return slot;
  }
  for (const value of removed) {
    const slot = slotOf(value);
    keys[slot] = value;
    counts[slot]++;
  }
  return numbers.filter((value) => counts[slotOf(value)]-- <= 0);
}

/**
 * The lowest of some numbers. A live one keeps them all, so that it survives losing the lowest, but it orders them
 * only once that happens.
 */
export class Minimum {
  /** NaN if it may have been removed. */
  #lowest = Infinity;
  /** With the removed numbers still among them. Empty unless live. */
  #added: number[] = [];
  #removed: number[] = [];
  /** Whether both are binary heaps. */
  #ordered = false;
  readonly #live: boolean;

  constructor(live: boolean) {
    this.#live = live;
  }

  /** Adds the first `length` values, each times `factor`. It comes before any `change`. */
  addAll(values: Float64Array, length: number, factor: number): void {
    let lowest = this.#lowest;
    for (let i = 0; i < length; i++) if (values[i] * factor < lowest) lowest = values[i] * factor;
    this.#lowest = lowest;
    if (this.#live) for (let i = 0; i < length; i++) this.#added.push(values[i] * factor);
  }

  change(value: number, sign: number): void {
    const numbers = sign > 0 ? this.#added : this.#removed;
    if (this.#ordered) push(numbers, value);
    else numbers.push(value);
    if (value <= this.#lowest) this.#lowest = sign > 0 ? value : NaN;
    if (2 * this.#removed.length <= this.#added.length + 32) return;
    this.#added = without(this.#added, this.#removed);
    this.#removed = [];
    this.#ordered = false;
  }

  get value(): number {
    if (!Number.isNaN(this.#lowest)) return this.#lowest;
    const heaps = [this.#added, this.#removed];
    const [added, removed] = heaps;
    if (!this.#ordered) for (const heap of heaps) for (let at = heap.length >> 1; at--; ) siftDown(heap, at, heap[at]);
    this.#ordered = true;
    while (removed.length && added[0] === removed[0]) {
      for (const heap of heaps) {
        const last = heap.pop()!;
        if (heap.length) siftDown(heap, 0, last);
      }
    }
    return (this.#lowest = added[0] ?? Infinity);
  }
}
