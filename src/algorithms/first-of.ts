/** The first `size` of `count` items, in order, without sorting or even holding them all. */
export function firstOf<T>(
  size: number,
  count: number,
  itemAt: (index: number) => T,
  order: (a: T, b: T) => number,
): T[] {
  let first: T[] = [];
  let worst: T | undefined;
  for (let i = 0; i < count; i++) {
    const item = itemAt(i);
    if (worst && order(item, worst) > 0) continue;
    if (first.push(item) > 2 * size + 64) worst = (first = first.sort(order).slice(0, size)).at(-1);
  }
  return first.sort(order).slice(0, size);
}
