/** A binary search for the first index from `low` up to `high` at which `before` stops being true. */
export function partitionPoint(low: number, high: number, before: (index: number) => boolean): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (before(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
