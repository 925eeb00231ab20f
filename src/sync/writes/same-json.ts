/** Compares as the server would see the values, to which a `Date` and its ISO string are one. */
export function sameJson(a: unknown, b: unknown): boolean {
  return a === b || (typeof (a ?? b) === 'object' && JSON.stringify(a) === JSON.stringify(b));
}
