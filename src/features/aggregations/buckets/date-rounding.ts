import { UTC, type Zone } from '../../../search/dates/iso-dates.js';
import { DAY, toUtc } from '../../../search/dates/local-time.js';
import { truncate, UNITS } from '../../date-math/calendar.js';
import { transition } from '../../date-math/zone.js';

/** Divides time into the buckets of a date histogram. */
export interface Rounding {
  /** The start of the bucket that holds an instant. */
  floor(ms: number): number;
  /** The start of the following bucket. */
  next(bucketStart: number): number;
  /** Cheaper than `floor`, and instants with the same cell share a bucket. Neighbouring cells differ by about 1. */
  cell(ms: number): number;
}

/** Finds `next` by probing `floor`, so the two agree whatever the zone does. `size` is a bucket's usual length. */
function rounding(size: number, cell: Rounding['cell'] | undefined, floor: Rounding['floor']): Rounding {
  return {
    floor,
    cell: cell ?? ((ms) => floor(ms) / size),
    next(start) {
      let next = start;
      for (let probe = start + size; next <= start; probe += size) next = floor(probe);
      for (let earlier; (earlier = floor(next - 1)) > start && earlier < next; ) next = earlier;
      return next;
    },
  };
}

/** A bucket starts whenever the wall clock shows a multiple of `size`, so twice in an hour that repeats. */
function clockRounding(size: number, zone: Zone, startsAfterGap: boolean): Rounding {
  return rounding(size, zone === UTC ? (ms) => Math.floor(ms / size) : undefined, (ms) => {
    for (;;) {
      const offset = zone(ms);
      const local = Math.floor((ms + offset) / size) * size;
      // A long bucket may begin in an hour that repeated, and then it begins the second time.
      const early = size > DAY ? zone(Math.min(ms, local - offset + DAY)) : offset;
      if (zone(local - early) === early) return local - early;
      if (zone(local - offset) === offset) return local - offset;
      const change = transition(zone, local - offset, ms);
      if (startsAfterGap && local >= change + zone(change - 1)) return change;
      ms = change - 1;
    }
  });
}

/** One calendar unit, named as `'month'` or as `'1M'`: its milliseconds or, below 0, its months. */
export function calendarUnit(name: string): number | undefined {
  const match = /^(?:1([yqMwdhms])|(year|quarter|month|week|day|hour|minute|second))$/.exec(name);
  return match ? UNITS[name === 'month' ? 'M' : (match[1] ?? name[0])] : undefined;
}

/** Buckets of one calendar unit, or `undefined` if `interval` names none. */
export function calendarRounding(interval: string, zone: Zone): Rounding | undefined {
  const unit = calendarUnit(interval);
  if (!unit) return undefined;
  if (unit > 0 && unit < DAY) return clockRounding(unit, zone, false);
  const localDay = (ms: number): number => Math.floor((ms + zone(ms)) / DAY);
  return rounding(unit > 0 ? unit : -unit * 31 * DAY, localDay, (ms) => {
    const midnight = truncate(ms + zone(ms), unit);
    const start = toUtc(midnight, zone);
    // A day whose midnight was skipped starts where the gap ends.
    return start + zone(start) === midnight ? start : transition(zone, start - DAY, start);
  });
}

/** Buckets of `ms` on the zone's wall clock, counted from 1970. `ms` is a whole number, at least 1. */
export function fixedRounding(ms: number, zone: Zone): Rounding {
  return clockRounding(ms, zone, true);
}
