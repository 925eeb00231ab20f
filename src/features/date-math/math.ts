import type { DateParser, Zone } from '../../search/dates/iso-dates.js';
import { DAY, toUtc } from '../../search/dates/local-time.js';
import { add, truncate, UNITS } from './calendar.js';

/**
 * Reads a date, or date math such as `now-5m` and `2024-01-01||+1M/d`. `roundUp` is for the bounds `lte` and `gt`:
 * rounding then goes to the last millisecond of the unit.
 */
export function resolveDate(
  text: string,
  { now, format, zone, roundUp }: { now: () => number; format: DateParser; zone: Zone; roundUp: boolean },
): number | undefined {
  const match = /^(?:now|(.*?)\|\|)(.*)$/.exec(text);
  if (!match) return format.parse(text, zone, roundUp);
  const [, anchor, steps] = match;
  let ms = anchor === undefined ? now() : format.parse(anchor, zone, false) ?? NaN;

  const onWallClock = (move: (local: number) => number): void => {
    ms = toUtc(move(ms + zone(ms)), zone, zone(ms));
  };
  const advance = (unit: number, count: number): void => {
    // Hours are elapsed time, but a day later is the same time on the wall clock.
    if (unit > 0 && unit < DAY) ms += unit * count;
    else onWallClock((local) => add(local, unit, count));
  };

  const unread = steps.replace(/([+-]\d*|\/1?)([yMwdhHms])/gy, (_, step: string, letter: string) => {
    const unit = UNITS[letter];
    if (step[0] !== '/') advance(unit, +(step[1] ? step : step + 1));
    else {
      onWallClock((local) => truncate(local, unit));
      if (roundUp) {
        advance(unit, 1);
        ms--;
      }
    }
    return '';
  });
  return unread || Number.isNaN(ms) ? undefined : ms;
}
