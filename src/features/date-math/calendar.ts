// A "local" time is a wall-clock reading, counted in milliseconds as if it were UTC.
import { DAY, localDay } from '../../search/dates/local-time.js';

/** Units by their date-math letter. A negative size is a number of months. */
export const UNITS: Readonly<Record<string, number>> = {
  y: -12, q: -3, M: -1, w: 7 * DAY, d: DAY, h: 3_600_000, H: 3_600_000, m: 60_000, s: 1000,
};

/** The start of the unit that holds a local time. Weeks start on Monday. */
export function truncate(local: number, unit: number): number {
  if (unit > 0) {
    const shift = unit === UNITS.w ? 3 * DAY : 0;
    return Math.floor((local + shift) / unit) * unit - shift;
  }
  const date = new Date(local);
  const month = date.getUTCMonth();
  return localDay(date.getUTCFullYear(), month - (month % unit), 1);
}

/** Moves a local time by whole units. A day that the new month lacks becomes its last. */
export function add(local: number, unit: number, count: number): number {
  if (unit > 0) return local + unit * count;
  const date = new Date(local);
  const year = date.getUTCFullYear();
  const month = date.getUTCMonth() - unit * count;
  const midnight = Math.min(localDay(year, month, date.getUTCDate()), localDay(year, month + 1, 0));
  return midnight + local - truncate(local, DAY);
}
