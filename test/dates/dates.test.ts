import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { ISO, parseFormat } from '../../src/features/date-math/format.js';
import { resolveDate } from '../../src/features/date-math/math.js';
import { calendarRounding, fixedRounding } from '../../src/features/aggregations/buckets/date-rounding.js';
import { parseZone } from '../../src/features/date-math/zone.js';
import { UTC } from '../../src/search/dates/iso-dates.js';

const HOUR = 3_600_000;
const iso = (ms) => (ms === undefined ? undefined : new Date(ms).toISOString());
const berlin = parseZone('Europe/Berlin');

describe('zones', () => {
  test.each([['Z', 0], ['UTC', 0], ['+01:00', 1], ['-0530', -5.5], ['+2', 2], ['GMT+3', 3], ['Asia/Kathmandu', 5.75]])(
    '%s is %d hours from UTC',
    (name, hours) => expect(parseZone(name)(Date.UTC(2024, 0))).toBe(hours * HOUR),
  );

  test.each(['', 'Mars/Olympus', '+19:00', '+01:60', 'constructor'])('%j is no zone', (name) => {
    expect(parseZone(name)).toBeUndefined();
  });

  test('the offset changes on the very millisecond', () => {
    const change = Date.parse('2024-03-31T01:00:00Z');
    expect([berlin(change - 1), berlin(change)]).toEqual([HOUR, 2 * HOUR]);
  });
});

describe('formats', () => {
  test.each([
    ['2024', '2024-01-01T00:00:00.000Z', '2024-01-01T23:59:59.999Z'],
    ['2024-02', '2024-02-01T00:00:00.000Z', '2024-02-01T23:59:59.999Z'],
    ['2024-02-29T10', '2024-02-29T10:00:00.000Z', '2024-02-29T10:59:59.999Z'],
    ['2024-02-29T10:20:30+01:00', '2024-02-29T09:20:30.000Z', '2024-02-29T09:20:30.999Z'],
    ['2024-02-29T10:20:30.123456789Z', '2024-02-29T10:20:30.123Z', '2024-02-29T10:20:30.123Z'],
    ['0050-01-01T00:00:00.5Z', '0050-01-01T00:00:00.500Z', '0050-01-01T00:00:00.500Z'],
    ['86400000', '1970-01-02T00:00:00.000Z', '1970-01-02T00:00:00.000Z'],
  ])('the default format reads %s', (text, down, up) => {
    expect([iso(ISO.parse(text, UTC, false)), iso(ISO.parse(text, UTC, true))]).toEqual([down, up]);
  });

  test.each(['', 'soon', '2023-02-29', '2024-13-01', '2024-1-1', '2024-01-01T24:00', '2024-01-01 10:00'])(
    'the default format refuses %j',
    (text) => expect(ISO.parse(text, UTC, false)).toBeUndefined(),
  );

  test('the default format agrees with Date, and reads back what it prints', () => {
    const dates = fc.date({ min: new Date('1900-01-01'), max: new Date('9999-12-30'), noInvalidDate: true });
    fc.assert(fc.property(dates, (date) => {
      expect(ISO.print(+date, UTC)).toBe(date.toISOString());
      expect(ISO.parse(ISO.print(+date, berlin), UTC, false)).toBe(+date);
    }), { seed: 1 });
  });

  test.each([
    ['yyyy/MM/dd HH:mm', '2024/07/04 09:05'],
    ["d.M.uuuu 'at' H 'o''clock' mm", "4.7.2024 at 9 o'clock 05"],
    ['strict_date_time', '2024-07-04T09:05:00.000+02:00'],
    ['date_time_no_millis', '2024-07-04T09:05:00+02:00'],
    ['yyyyMMddHHmmZ', '202407040905+0200'],
    ['EEE MMM dd HH:mm:ss Z yyyy', 'Thu Jul 04 09:05:00 +0200 2024'],
    ['EEEE, MMMM d, yyyy h:mm a', 'Thursday, July 4, 2024 9:05 AM'],
    ['MM/dd/yy hh:mm a', '07/04/24 09:05 AM'],
    ['epoch_second||date', '1720076700'],
  ])('%s prints and reads %s', (name, text) => {
    const ms = Date.parse('2024-07-04T07:05:00Z');
    expect(parseFormat(name).print(ms, berlin)).toBe(text);
    expect(parseFormat(name).parse(text, berlin, false)).toBe(ms);
  });

  test.each([
    ['1969-12-28T00:30Z', 'Sun 1969-12-28 12:30 AM'],
    ['1970-01-01T12:30Z', 'Thu 1970-01-01 12:30 PM'],
    ['2024-07-06T23:30Z', 'Sat 2024-07-06 11:30 PM'],
  ])('%s is %s on a clock of twelve hours', (iso, text) => {
    const format = parseFormat('EEE yyyy-MM-dd hh:mm a');
    expect(format.print(Date.parse(iso), UTC)).toBe(text);
    expect(format.parse(text, UTC, false)).toBe(Date.parse(iso));
    expect(format.parse(text.replace(/\d\d:/, '13:'), UTC, false)).toBeUndefined();
  });

  test.each(['', 'week_date', 'ww', 'yyyy[-MM]', "yyyy'T", 'date||'])('%j is a format we lack', (name) => {
    expect(parseFormat(name)).toBeUndefined();
  });
});

describe('date math', () => {
  const options = { now: () => Date.parse('2024-03-31T10:30:00Z'), format: ISO, zone: berlin, roundUp: false };

  test.each([
    ['now-5m', false, '2024-03-31T10:25:00.000Z'],
    ['now-24h', false, '2024-03-30T10:30:00.000Z'],
    ['now-1d', false, '2024-03-30T11:30:00.000Z'],
    ['now/d', false, '2024-03-30T23:00:00.000Z'],
    ['now/d', true, '2024-03-31T21:59:59.999Z'],
    ['now/w', false, '2024-03-24T23:00:00.000Z'],
    ['2024-01-31||+1M/d', false, '2024-02-28T23:00:00.000Z'],
    ['2024-01-31||/y', true, '2024-12-31T22:59:59.999Z'],
  ])('%s, rounding up: %s', (text, roundUp, expected) => {
    expect(iso(resolveDate(text, { ...options, roundUp }))).toBe(expected);
  });

  test.each(['now-', 'now-5', 'now-5x', 'now/2d', 'now -5m', 'nowadays', '||+1d', 'soon||+1d', 'now+999999999y'])(
    'refuses %j',
    (text) => expect(resolveDate(text, options)).toBeUndefined(),
  );

  test('asks for the time only when the text uses it', () => {
    const now = vi.fn();
    expect(resolveDate('2024-01-01||+1d', { ...options, now })).toBe(Date.parse('2024-01-01T23:00:00Z'));
    expect(now).not.toHaveBeenCalled();
  });
});

describe('rounding', () => {
  const starts = (rounding, from, count) => {
    const keys = [rounding.floor(Date.parse(from))];
    while (keys.length < count) keys.push(rounding.next(keys.at(-1)));
    return keys.map((key) => iso(key).slice(5, 16));
  };

  test('an hour that repeats is two buckets', () => {
    expect(starts(calendarRounding('1h', berlin), '2024-10-27T00:30Z', 3))
      .toEqual(['10-27T00:00', '10-27T01:00', '10-27T02:00']);
  });

  test('a day without a midnight starts at one o’clock', () => {
    expect(starts(calendarRounding('day', parseZone('America/Sao_Paulo')), '2017-10-14T12:00Z', 3))
      .toEqual(['10-14T03:00', '10-15T03:00', '10-16T02:00']);
  });

  test('quarters follow the calendar', () => {
    expect(starts(calendarRounding('quarter', berlin), '2024-02-10T00:00Z', 3))
      .toEqual(['12-31T23:00', '03-31T22:00', '06-30T22:00']);
  });

  test.each(['2d', '1H', 'fortnight', ''])('%j is no calendar interval', (interval) => {
    expect(calendarRounding(interval, UTC)).toBeUndefined();
  });

  test('buckets tile time around every kind of change', () => {
    const changes = fc.constantFrom(
      ['Europe/Berlin', '2024-03-31T01:00Z'], ['Europe/Berlin', '2024-10-27T01:00Z'],
      ['Australia/Lord_Howe', '2024-04-06T15:00Z'], ['Australia/Lord_Howe', '2024-10-05T15:30Z'],
      ['America/Sao_Paulo', '2017-10-15T03:00Z'], ['America/Havana', '2023-11-05T05:00Z'],
      ['Pacific/Apia', '2011-12-30T10:00Z'],
    );
    const intervals = fc.constantFrom('1m', '1h', '1d', '1w', '1M', '1y', 420_000, 1.5 * HOUR, 12 * HOUR, 720 * HOUR);
    const minutes = fc.oneof(fc.integer({ min: -150, max: 150 }), fc.integer({ min: -3000, max: 3000 }));
    fc.assert(fc.property(changes, intervals, minutes, ([name, change], interval, distance) => {
      const rounding = (typeof interval === 'string' ? calendarRounding : fixedRounding)(interval, parseZone(name));
      const ms = Date.parse(change) + distance * 60_000;
      const start = rounding.floor(ms);
      const next = rounding.next(start);
      expect(start).toBeLessThanOrEqual(ms);
      expect(next).toBeGreaterThan(ms);
      expect([start, next - 1, next].map(rounding.floor)).toEqual([start, start, next]);
    }), { seed: 1, numRuns: 2000 });
  });
});
