/** Sums from here up are kept scaled down, so that no step overflows and leaves a NaN behind. */
const HUGE = 2 ** 960;

/**
 * A sum with no rounding error, kept as doubles that do not overlap (Shewchuk's expansions). Taking a value
 * out undoes adding it, and the order does not matter, so a live sum never drifts from a fresh one.
 */
export class ExactSum {
  /** Ascending by size. Whole numbers of ordinary size need just one. */
  readonly #parts: number[] = [];
  #huge: ExactSum | undefined;

  add(value: number): void {
    if (Math.abs(value) >= HUGE) return (this.#huge ??= new ExactSum()).add(value / HUGE);
    const parts = this.#parts;
    let kept = 0;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      const sum = value + part;
      const fromPart = sum - value;
      const error = value - (sum - fromPart) + (part - fromPart);
      if (error) parts[kept++] = error;
      value = sum;
    }
    parts[kept++] = value;
    while (parts.length > kept) parts.pop();
  }

  /** The double nearest to the exact sum. */
  get value(): number {
    const parts = this.#parts;
    let next = parts.length;
    let sum = 0;
    let error = 0;
    while (next > 0 && !error) {
      const part = parts[--next];
      const rounded = sum + part;
      error = part - (rounded - sum);
      sum = rounded;
    }
    // If that was a tie, the smaller parts decide which way it goes.
    if (next > 0 && error < 0 === parts[next - 1] < 0 && sum + 2 * error - sum === 2 * error) sum += 2 * error;
    return this.#huge ? sum + this.#huge.value * HUGE : sum;
  }
}
