/** Edits that turn `a` into `b`, or more than `limit` if that is so. Only the band within `limit` is computed. */
export function editDistance(a: ArrayLike<string>, b: ArrayLike<string>, limit: number, transpositions = true): number {
  const beyond = limit + 1;
  if (Math.abs(a.length - b.length) > limit) return beyond;
  let older: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  let row: number[] = [];
  for (let i = 1; i <= a.length; i++) {
    const from = Math.max(1, i - limit);
    const to = Math.min(b.length, i + limit);
    let best = (row[from - 1] = from === 1 ? i : beyond);
    for (let j = from; j <= to; j++) {
      let cost = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (transpositions && i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        cost = Math.min(cost, older[j - 2] + 1);
      }
      row[j] = cost;
      if (cost < best) best = cost;
    }
    if (best > limit) return beyond;
    row[to + 1] = beyond;
    [older, last, row] = [last, row, older];
  }
  return last[b.length];
}
