// What `extended_stats` adds to `stats`.

/** A figure comes for the population, under two names, and for a sample of it. */
const SUFFIXES = ['', '_population', '_sampling'];

/** The names that a path may give. */
export const SPREAD_FIGURES = /* @__PURE__ */ Object.keys(/* @__PURE__ */ spreadFigures(0, 0, 0, 0));

/** Finite, so that it can be taken out of a sum again. */
export function square(value: number): number {
  return Math.min(value * value, Number.MAX_VALUE);
}

/** By the server's formulas. A figure is NaN if there are too few values for it. */
export function spreadFigures(count: number, sum: number, squares: number, sigma: number): Record<string, number> {
  const figures: Record<string, number> = { sum_of_squares: squares };
  for (const suffix of SUFFIXES) {
    const divisor = suffix === '_sampling' ? count - 1 : count;
    const variance = divisor > 0 ? Math.max(0, (squares - (sum * sum) / count) / divisor) : NaN;
    const deviation = Math.sqrt(variance);
    figures[`variance${suffix}`] = variance;
    figures[`std_deviation${suffix}`] = deviation;
    figures[`std_upper${suffix}`] = sum / count + sigma * deviation;
    figures[`std_lower${suffix}`] = sum / count - sigma * deviation;
  }
  return figures;
}

/** The figures as a result has them, with the bounds in an object of their own. */
export function spreadResult(figures: Record<string, number>): object {
  const result: Record<string, unknown> = {};
  const bounds: Record<string, unknown> = {};
  for (const [name, figure] of Object.entries(figures)) {
    const bound = /^std_((?:upper|lower).*)/.exec(name)?.[1];
    (bound ? bounds : result)[bound ?? name] = Number.isNaN(figure) ? null : figure;
  }
  // Of no values it orders buckets as 0, but is shown as null.
  if (result.variance === null) result.sum_of_squares = null;
  return { ...result, std_deviation_bounds: Object.freeze(bounds) };
}
