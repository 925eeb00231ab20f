/** Callbacks that wait for the next refresh. Each takes one slot, and any refresh releases them all. */
export class Waiters {
  #waiting = new Set<() => void>();
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get size(): number {
    return this.#waiting.size;
  }

  /** Returns the function that gives up the wait and frees its slot. */
  add(release: () => void): () => void {
    const waiting = this.#waiting;
    if (waiting.add(release).size === 1) this.#onChange();
    return () => void (waiting.delete(release) && this.#onChange());
  }

  /** Frees every slot now, and returns the function that tells those who have not given up by then. */
  take(): () => void {
    const waiting = this.#waiting;
    this.#waiting = new Set();
    return () => waiting.forEach((release) => release());
  }
}
