/** Sums from here up are kept scaled down, so that no step overflows and leaves a NaN behind. */
const HUGE = 2 ** 960;
/** No array holds enough numbers below this for their sum to be huge. */
const ORDINARY = 2 ** 900;

/** Exactly what rounding took from `sum`, which is `a + b`. */
function roundingError(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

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
      const error = roundingError(value, part, sum);
      if (error) parts[kept++] = error;
      value = sum;
    }
    parts[kept++] = value;
    while (parts.length > kept) parts.pop();
  }

  /** Adds the first `length` values. Two doubles hold most sums exactly, and `add` takes what they lose. */
  addAll(values: Float64Array, length: number): void {
    let high = 0;
    let low = 0;
    for (let i = 0; i < length; i++) {
      const value = values[i];
      if (Math.abs(value) >= ORDINARY) {
        this.add(value);
        continue;
      }
      const sum = high + value;
      const error = roundingError(high, value, sum);
      const errors = low + error;
      const lost = roundingError(low, error, errors);
      if (lost) this.add(lost);
      high = sum;
      low = errors;
    }
    this.add(low);
    this.add(high);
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
