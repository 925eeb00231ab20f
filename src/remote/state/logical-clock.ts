let last = 0;

/** A number above all earlier ones. It orders requests, replies and writes, for which a real clock is too coarse. */
export function logicalTime(): number {
  return ++last;
}
