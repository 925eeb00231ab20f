/** Keys with a number each, and cheap access to the key with the lowest. */
export class PriorityMap<K> {
  readonly #priorities = new Map<K, number>();
  /** A binary heap. Entries that no longer agree with the map are dropped when they surface. */
  #heap: [K, number][] = [];

  get(key: K): number | undefined {
    return this.#priorities.get(key);
  }

  set(key: K, priority: number): void {
    if (this.#priorities.get(key) === priority) return;
    this.#priorities.set(key, priority);
    const heap = this.#heap;
    if (heap.length > 2 * this.#priorities.size + 32) {
      this.#heap = [...this.#priorities].sort((a, b) => a[1] - b[1]);
      return;
    }
    let at = heap.length;
    for (let parent; at > 0 && heap[(parent = (at - 1) >> 1)][1] > priority; at = parent) heap[at] = heap[parent];
    heap[at] = [key, priority];
  }

  delete(key: K): void {
    this.#priorities.delete(key);
  }

  first(): readonly [key: K, priority: number] | undefined {
    const heap = this.#heap;
    while (heap.length && this.#priorities.get(heap[0][0]) !== heap[0][1]) {
      const last = heap.pop()!;
      if (!heap.length) break;
      let at = 0;
      for (let child; (child = 2 * at + 1) < heap.length; at = child) {
        if (child + 1 < heap.length && heap[child + 1][1] < heap[child][1]) child++;
        if (heap[child][1] >= last[1]) break;
        heap[at] = heap[child];
      }
      heap[at] = last;
    }
    return heap[0];
  }
}
