// A "local" time is a wall-clock reading, counted in milliseconds as if it were UTC.

export const DAY = 86_400_000;
/** The calendar repeats after 400 years. */
export const CYCLE = 146_097 * DAY;

/** Midnight of a day. `month` counts from 0, and both it and `day` may overflow. */
export function localDay(year: number, month: number, day: number): number {
  // Date.UTC reads the years 0 to 99 as 19xx.
  return year >= 0 && year < 100 ? Date.UTC(year + 400, month, day) - CYCLE : Date.UTC(year, month, day);
}

/**
 * The instant of a local time, by the rules of java.time. One that occurs twice takes the `preferred` offset,
 * or else is the earlier; one that was skipped moves forward by the length of the gap.
 */
export function toUtc(local: number, zone: (utcMs: number) => number, preferred?: number): number {
  if (preferred !== undefined && zone(local - preferred) === preferred) return local - preferred;
  const before = zone(local - DAY);
  const after = zone(local + DAY);
  return local - (zone(local - before) !== before && zone(local - after) === after ? after : before);
}
