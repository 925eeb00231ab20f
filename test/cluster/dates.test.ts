import { beforeAll, expect, test } from 'vitest';
import { ISO, parseFormat } from '../../src/features/date-math/format.js';
import { resolveDate } from '../../src/features/date-math/math.js';
import { calendarRounding, fixedRounding } from '../../src/features/aggregations/buckets/date-rounding.js';
import { parseZone } from '../../src/features/date-math/zone.js';
import { call, createServerIndex, load, send } from './client.js';

const MINUTE = 60_000;
const mappings = { properties: { at: { type: 'date' }, zone: { type: 'keyword' } } };

/** Changes of offset: the usual two, half-hour ones, a midnight skipped, a midnight repeated, and a day skipped. */
const CHANGES = [
  ['UTC', '2024-02-29T00:00Z'], ['+05:45', '1969-12-31T20:00Z'],
  ['Europe/Berlin', '2024-03-31T01:00Z'], ['Europe/Berlin', '2023-10-29T01:00Z'],
  ['Australia/Lord_Howe', '2021-04-03T15:00Z'], ['Australia/Lord_Howe', '2021-10-02T15:30Z'],
  ['America/Sao_Paulo', '2017-10-15T03:00Z'], ['America/Sao_Paulo', '2018-02-18T02:00Z'],
  ['America/Havana', '2022-11-06T05:00Z'], ['Pacific/Apia', '2011-12-30T10:00Z'],
];
const around = (change) => [...Array(81).keys()]
  .flatMap((n) => [5, 45].map((step) => Date.parse(change) + (n - 40) * step * MINUTE));

let index;
/** Holds the first and last date, or the server would explain a range beyond its documents as matching none. */
let wideIndex;
beforeAll(async () => {
  wideIndex = await createServerIndex({ mappings });
  await load(wideIndex, ['0000-01-01', '9999-12-31'].map((at) => ({ id: at, at })));
  index = await createServerIndex({ mappings });
  const docs = CHANGES.flatMap(([zone, change]) => around(change).map((ms) => ({
    at: new Date(ms),
    zone: zone + change,
  })));
  await load(index, docs.map((doc, id) => ({ id, ...doc })));
});

/** The server shows what it made of a bound in the explanation of a range query. */
async function serverReads(text, format, time_zone, roundUp) {
  const query = { range: { at: { [roundUp ? 'lte' : 'gte']: text, format, time_zone } } };
  const { body } = await send('POST', `/${wideIndex}/_validate/query?explain=true`, { query });
  return body.valid ? +/\[(-?\d+) TO (-?\d+)]/.exec(body.explanations[0].explanation)[roundUp ? 2 : 1] : undefined;
}

async function serverBuckets(query, options) {
  const aggs = { at: { date_histogram: { field: 'at', min_doc_count: 1, ...options } } };
  return (await call('POST', `/${index}/_search`, { size: 0, query, aggs })).aggregations.at.buckets;
}

async function expectSameReading(texts, name, zones) {
  const format = name ? parseFormat(name) : ISO;
  for (const text of texts) {
    for (const zone of zones) {
      for (const roundUp of [false, true]) {
        const ours = resolveDate(text, { now: Date.now, format, zone: parseZone(zone), roundUp });
        expect.soft(ours, `${text} in ${zone}, roundUp ${roundUp}`).toBe(await serverReads(text, name, zone, roundUp));
      }
    }
  }
}

const TEXTS = [
  '2024-02', '2024-02-29', '2024-2-9', '2024-13', '0001-01-01', '2024-02-29T', '2024-02-29T10',
  '2024-02-29T24', '2024-02-29T10:20', '2024-02-29T1:2:3', '2024-02-29T10:20:30', '2024-02-29T10:20:60', '2024-02T10',
  '2024-02-29T10:20:30.4', '2024-02-29T10:20:30,456', '2024-02-29T10:20:30.456', '2024-02-29T10:20:30.456789123Z',
  '2024-02-29T10:20:30Z', '2024-02-29T10Z', '2024-02-29T10:20:30+01', '2024-02-29T10:20:30-0130', '2024-02-29Z',
  '2024-02-29T10:20:30.456+01:00', '2024-02-29 10:20:30', '20240229T102030Z', '20240229T102030.456+0100',
  '10:20', '10:20:30', 'soon',
];
const NUMBERS = ['1709202030', '1709202030.5', '2024', '20240229'];

// Formats without `strict_` take other incomplete texts on the server than here, so they get complete ones.
test.each([
  ['date_optional_time', '2024-2-9T1:2:3'], ['date', '2024-2-9'], ['date_time', '2024-2-9T1:2:3.4+01:00'],
  ['date_time_no_millis', '2024-02-09T01:02:03-0130'], ['date_hour', '2024-02-09T01'],
  ['date_hour_minute_second_millis', '2024-02-09T01:02:03.456'],
  ['EEE MMM dd HH:mm:ss Z yyyy', 'Fri Feb 09 01:02:03 +0100 2024'], ['MM/dd/yy', '02/09/99'],
])('the format %s reads %s as on the server', (name, text) => expectSameReading([text], name, ['America/New_York']));

test.each([
  undefined, 'strict_date_optional_time', 'epoch_millis', 'epoch_second', 'strict_date', 'strict_year_month',
  'strict_year', 'strict_date_time', 'date_hour_minute', 'date_hour_minute_second', 'hour_minute',
  'strict_hour_minute_second', 'yyyy', 'uuuu-MM', 'yyyy-M-d', 'yyyy-MM-dd HH:mm:ss||yyyyMMdd',
  "yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "uuuu-MM-dd'T'HH:mm:ssZ", 'EEE MMM d yy h:mm a',
])('the format %s reads and prints as on the server', async (format) => {
  await expectSameReading(TEXTS, format, ['UTC', 'America/New_York']);
  // The server shifts an epoch time by `time_zone`, which we do not.
  await expectSameReading(NUMBERS, format, ['UTC']);
  for (const time_zone of ['UTC', 'Asia/Kolkata']) {
    const recent = { range: { at: { gte: '2000' } } };
    const buckets = await serverBuckets(recent, { fixed_interval: '987ms', format, time_zone });
    expect(buckets.map(({ key }) => (format ? parseFormat(format) : ISO).print(key, parseZone(time_zone))))
      .toEqual(buckets.map((bucket) => bucket.key_as_string));
  }
});

test.each(CHANGES)('date math in %s around %s', async (zone, change) => {
  const steps = ['', '/y', '/M', '/w', '/d', '/h', '/m', '+1d', '-1d/d', '+24H', '-M', '+1y-2w/s', '/2d', '+1q', '+1'];
  const anchors = [-1440, -20, 20, 1440].map((minutes) => new Date(Date.parse(change) + minutes * MINUTE).toJSON());
  const wallClock = [-1, 0].map((ms) => ISO.print(Date.parse(change) + ms, parseZone(zone)).slice(0, 14) + '59');
  const skipped = new Date(Date.parse(change) + parseZone(zone)(Date.parse(change) - 1)).toJSON().slice(0, 16);
  const texts = anchors.flatMap((anchor) => steps.map((step) => `${anchor}||${step}`));
  await expectSameReading([...texts, ...wallClock, skipped], undefined, [zone]);
});

test.each(CHANGES)('buckets in %s around %s', async (time_zone, change) => {
  const zone = parseZone(time_zone);
  const roundings = [
    ...['1m', 'hour', '1d', 'week', '1M', 'quarter', '1y']
      .map((interval) => [{ calendar_interval: interval }, calendarRounding(interval, zone)] as const),
    ...[7, 20, 60, 90, 720, 1440, 43_200]
      .map((minutes) => [{ fixed_interval: `${minutes}m` }, fixedRounding(minutes * MINUTE, zone)] as const),
  ];
  for (const [interval, rounding] of roundings) {
    const buckets = await serverBuckets({ term: { zone: time_zone + change } }, { time_zone, ...interval });
    const counts = {};
    for (const key of around(change).map(rounding.floor)) counts[key] = (counts[key] ?? 0) + 1;
    const theirs = buckets.map((bucket) => [bucket.key, bucket.doc_count]);
    expect.soft(counts, JSON.stringify(interval)).toEqual(Object.fromEntries(theirs));
  }
});
