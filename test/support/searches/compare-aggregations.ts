/** A server's sums carry rounding errors. */
const SUM_TOLERANCE = 1e-11;
/** A variance is the difference of two such sums, and a float's sort value is printed short. */
const DERIVED_TOLERANCE = 1e-6;

const SUMMED = /\.(value|sum|avg|sum_of_squares|normalized_value|values\.[\d.]+)$/;
const DERIVED = /\.(variance\w*|std_deviation[\w.]*|sort\.\d+|_score|max_score)$/;

export function near(a: unknown, b: unknown, tolerance: number, floor = 0): boolean {
  if (typeof a !== 'number' || typeof b !== 'number') return a === b;
  return Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b), floor);
}

export const report = (path: string, ours: unknown, theirs: unknown) =>
  `${path}: ${JSON.stringify(ours)?.slice(0, 300)} here, ${JSON.stringify(theirs)?.slice(0, 300)} on the server`;

/** Keys of a server's aggregation results that we leave out, as docs/differences.md says. */
function leftOut(key: string, theirs: any): boolean {
  if (key === 'meta') return !Object.keys(theirs.meta).length;
  const ofBooleans = /^(true|false)$/.test(theirs[key]);
  return /^(value|min|max|avg|sum)_as_string$/.test(key) && (ofBooleans || theirs.value === 0);
}

/** The first way in which our aggregation results differ from a server's, if any. */
export function aggregationDifference(ours: any, theirs: any, path = 'aggregations'): string | undefined {
  if (typeof ours !== 'object' || typeof theirs !== 'object' || !ours || !theirs) {
    if (ours === null && theirs === 'NaN') return undefined;
    const tolerance = DERIVED.test(path) ? DERIVED_TOLERANCE : SUMMED.test(path) ? SUM_TOLERANCE : 0;
    return near(ours, theirs, tolerance, 1) ? undefined : report(path, ours, theirs);
  }
  for (const key of new Set([...Object.keys(theirs), ...Object.keys(ours)])) {
    if (!(key in ours) && leftOut(key, theirs)) continue;
    const found = aggregationDifference(ours[key], theirs[key], `${path}.${key}`);
    if (found) return found;
  }
}
