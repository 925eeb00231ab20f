import { parseOffset, UTC, type Zone } from '../../search/dates/iso-dates.js';
import { DAY } from '../../search/dates/local-time.js';

/** From the weekday of 1 January 1970. */
const WEEKDAYS = ['Thu', 'Fri', 'Sat', 'Sun', 'Mon', 'Tue', 'Wed'];
const WEEK = 7 * DAY;

/** About three days: no zone has changed its offset twice in so short a time. */
const SPAN = 2 ** 28;

/** Remembers at most `limit` answers, then starts afresh. */
function remember<K, V>(limit: number, compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      if (known.size >= limit) known.clear();
      known.set(key, (value = compute(key)));
    }
    return value;
  };
}

/** The first instant after `from` that has the offset of `to`. */
export function transition(zone: Zone, from: number, to: number): number {
  const offset = zone(to);
  while (to - from > 1) {
    const middle = Math.floor((from + to) / 2);
    if (zone(middle) === offset) to = middle;
    else from = middle;
  }
  return to;
}

function namedZone(timeZone: string): Zone {
  const clock = { weekday: 'short', hour: 'numeric', minute: 'numeric', second: 'numeric', hourCycle: 'h23' } as const;
  const { format } = new Intl.DateTimeFormat('en-US', { timeZone, ...clock });
  // The offset is read off the wall clock, because not every engine prints it. The weekday tells the day apart in any
  // calendar and era.
  const lookUp: Zone = (ms) => {
    // Intl throws outside the range of Date.
    const utc = Math.abs(ms) < 8.64e15 ? Math.floor(ms / 1000) * 1000 : 0;
    const text = format(utc);
    const [hour, minute, second] = text.match(/\d+/g)!.map(Number);
    const day = WEEKDAYS.findIndex((name) => text.includes(name));
    const ahead = (day * DAY + ((hour * 60 + minute) * 60 + second) * 1000 - utc) % WEEK;
    return ahead - Math.round(ahead / WEEK) * WEEK;
  };
  const spans = remember(2 ** 14, (span: number) => {
    const start = span * SPAN;
    const before = lookUp(start);
    const after = lookUp(start + SPAN);
    return [before, before === after ? start : transition(lookUp, start, start + SPAN), after];
  });
  return (ms) => {
    const span = spans(Math.floor(ms / SPAN));
    return ms < span[1] ? span[0] : span[2];
  };
}

/** Reads an offset such as `'+01:00'` or `'Z'`, or an IANA name. */
export const parseZone: (name: string) => Zone | undefined = /* @__PURE__ */ remember(32, (name: string) => {
  const offset = parseOffset(name);
  if (offset !== undefined) return offset ? () => offset : UTC;
  try {
    return namedZone(name);
  } catch {
    return undefined;
  }
});
