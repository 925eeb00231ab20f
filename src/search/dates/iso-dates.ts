import { localDay, toUtc } from './local-time.js';

/** A time zone: its offset from UTC at an instant, in milliseconds. */
export type Zone = (utcMs: number) => number;

/** The zone of requests that name none. */
export const UTC: Zone = () => 0;

/** Reads the dates of one format. */
export interface DateParser {
  /** `zone` is for a text that names none. `roundUp` fills a missing time with 23:59:59.999, not with zeros. */
  parse(text: string, zone: Zone, roundUp: boolean): number | undefined;
  /** Set if no format was named. A number is then milliseconds, where as text 2024 would be a year. */
  readonly isDefault?: boolean;
}

/** Its groups are the parts that `instant` takes. */
export const STRICT_ISO =
  /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?(?:T(?:(\d\d)(?::(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?)?([Z+-].*)?)?)?$/;

/** The milliseconds of an offset such as `+01:00`, `Z` or `GMT-5`. */
export function parseOffset(text: string): number | undefined {
  const match = /^(?:Z|UTC?|GMT|(?:UTC?|GMT)?([+-])(\d\d?)(?::?([0-5]\d)(?::?([0-5]\d))?)?)$/i.exec(text);
  if (!match) return undefined;
  const [, sign, hours = 0, minutes = 0, seconds = 0] = match;
  const size = +hours * 3600 + +minutes * 60 + +seconds;
  return size > 18 * 3600 ? undefined : size * (sign === '-' ? -1000 : 1000);
}

/** The time of year, month, day, hour, minute, second, fraction and offset, indexed from 1 like a regexp's groups. */
export function instant(parts: (string | undefined)[] | null, zone: Zone, roundUp: boolean): number | undefined {
  if (!parts) return undefined;
  const up = +roundUp;
  const year = +(parts[1] ?? 1970);
  const month = +(parts[2] ?? 1);
  const day = +(parts[3] ?? 1);
  const hour = +(parts[4] ?? 23 * up);
  const minute = +(parts[5] ?? 59 * up);
  const second = +(parts[6] ?? 59 * up);
  const milli = parts[7] ? +(parts[7] + '00').slice(0, 3) : 999 * up;
  const midnight = localDay(year, month - 1, day);
  if (!month || month > 12 || !day || hour > 23 || minute > 59 || second > 59) return undefined;
  if (day > 28 && midnight >= localDay(year, month, 1)) return undefined;
  const local = midnight + ((hour * 60 + minute) * 60 + second) * 1000 + milli;
  if (!parts[8]) return toUtc(local, zone);
  const offset = parts[8] === 'Z' ? 0 : parseOffset(parts[8]);
  return offset === undefined ? undefined : local - offset;
}

/** Reads a count of milliseconds (`unit` 1) or seconds (1000) since 1970. */
export function parseEpoch(text: string, unit: number, roundUp: boolean): number | undefined {
  const match = /^-?\d{1,16}(\.\d{1,9})?$/.exec(text);
  // The exponent scales the decimal digits exactly, which a multiplication would not.
  return match ? Math.floor(+(unit > 1 ? `${text}e3` : text)) + (roundUp && !match[1] ? unit - 1 : 0) : undefined;
}

/** What a server reads into a date field that names no format: `'2024'` as a year and `'20240'` as milliseconds. */
export const SERVER_DATES: DateParser = {
  parse: (text, zone, roundUp) => instant(STRICT_ISO.exec(text), zone, roundUp) ?? parseEpoch(text, 1, roundUp),
};

/**
 * Timestamps as databases and their drivers print them, with the same groups: a space before the time or the offset,
 * `UTC` as the offset, or a zone's name after it, as in `+0200 CEST` and `+02:00[Europe/Oslo]`.
 */
const DATABASE_TIME =
  /^(\d{4})-(\d\d)-(\d\d)[ T](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?(Z|UTC|GMT|[+-][\d:]+)(?: [A-Z]+|\[.+\])?)?$/i;

/** The format of unmapped values, and of requests that name none. */
export const ISO_DATES: DateParser = {
  parse: (text, zone, up) => SERVER_DATES.parse(text, zone, up) ?? instant(DATABASE_TIME.exec(text), zone, up),
  isDefault: true,
};
