import { describe, expect, test } from 'vitest';
import { record } from '../support/observe.js';
import { VirtualClock } from '../support/virtual-clock.js';
import { aggregated, found, holding } from './indexed.js';

const NOON = Date.parse('2024-03-15T12:00:00Z');

describe.each([['unmapped', undefined], ['mapped', { type: 'date' }]])('%s', (_, mapping) => {
  const dates = ['2024-02-29', new Date('2024-03-14T23:30:00Z'), '2024-03-15T13:58:00+02:00', '2024-03-15T23:59:59Z'];
  const index = holding(dates, mapping, new VirtualClock(NOON));

  test.each<[object, number[]]>([
    [{ gte: 'now-5m', lte: 'now' }, [2]],
    [{ gte: 'now/d' }, [2, 3]],
    [{ lt: 'now/d' }, [0, 1]],
    [{ gt: 'now-1d/d', lte: 'now/d' }, [2, 3]],
    [{ gte: 'now/d', lte: 'now/d', time_zone: 'Europe/Berlin' }, [1, 2]],
    [{ lte: '2024-03-14' }, [0, 1]],
    [{ gt: '2024-03-14' }, [2, 3]],
    [{ lte: '2024-01-31||+1M' }, [0]],
    [{ gt: new Date(NOON) }, [3]],
    [{ lt: NOON }, [0, 1, 2]],
    [{ gte: '15/03/2024', format: 'dd/MM/yyyy' }, [2, 3]],
    [{ lt: 'Mar 2024', format: 'MMM yyyy' }, [0]],
  ])('range %j', (bounds, expected) => {
    expect(found(index, { range: { f: bounds } })).toEqual(expected);
  });

  test('term finds an instant however it is spelled, and a day as a whole', () => {
    expect(found(index, { term: { f: new Date('2024-03-15T11:58:00Z') } })).toEqual([2]);
    expect(found(index, { term: { f: '2024-03-15' } })).toEqual([2, 3]);
  });

  test('a live search relative to now moves on at ticks, with nothing written', () => {
    const clock = new VirtualClock(NOON);
    const recent = holding([new Date(NOON - 3500), new Date(NOON)], mapping, clock);
    const seen = record(recent.search$({ query: { range: { f: { gte: 'now-5s' } } } }));
    const totals = () => seen.values.map(({ total }) => total);
    clock.advance(1999);
    expect(totals()).toEqual([2]);
    clock.advance(1);
    expect(totals()).toEqual([2, 1]);
    clock.advance(10_000);
    expect(totals()).toEqual([2, 1, 0]);
    seen.stop();
    clock.advance(1000);
    expect(clock.pending).toBe(0);
  });
});

test('a number is milliseconds in documents and in queries alike, also one that looks like a year', () => {
  const index = holding([2024, '2024'], { type: 'date' });
  expect(found(index, { term: { f: 2024 } })).toEqual([0]);
  expect(found(index, { range: { f: { gte: '2024' } } })).toEqual([1]);
});

test('a mapped format reads the documents and the queries, and prints the results', () => {
  const index = holding(['Jun 12 1998', 'Dec 01 2001'], { type: 'date', format: 'MMM dd yyyy' });
  expect(found(index, { range: { f: { gt: 'Jun 12 1998' } } })).toEqual([1]);
  expect(aggregated(index, { max: { field: 'f' } })).toEqual({
    value: Date.UTC(2001, 11, 1),
    value_as_string: 'Dec 01 2001',
  });
});

describe('dates as databases spell them', () => {
  test.each([
    '2025-04-09 08:15:00+00',
    '2025-04-09 08:15:00',
    '2025-04-09 08:15',
    '2025-04-09 13:45:00.000000+05:30',
    '2025-04-09 10:15:00.0000000 +02:00',
    '2025-04-09 04:15:00 -0400',
    '2025-04-09 08:15:00 UTC',
    '2025-04-09 10:15:00 +0200 CEST',
    '2025-04-09t08:15:00z',
    '2025-04-09T10:15:00+02:00[Europe/Oslo]',
  ])('%s', (text) => {
    const index = holding([text, '2025-04-09T08:16:00Z', '2025-04-09T08:14:00Z']);
    const time = Date.UTC(2025, 3, 9, 8, 15);
    expect(found(index, { range: { f: { gte: '2025-01-01' } } })).toEqual([0, 1, 2]);
    expect(found(index, { term: { f: new Date(time) } })).toEqual([0]);
    expect(found(index, { range: { f: { gte: text } } })).toEqual([0, 1]);
    expect(index.search({ sort: 'f' }).hits.map(({ id }) => id)).toEqual(['2', '0', '1']);
    expect(aggregated(index, { date_histogram: { field: 'f', calendar_interval: 'day' } }).buckets)
      .toMatchObject([{ key: Date.UTC(2025, 3, 9), doc_count: 3 }]);
  });

  test('text that only starts with a date, or names a zone that could be several, stays text', () => {
    const index = holding(['2025-04-09 08:15 standup', '2025-04-09 08:15:00 IST', '2025-04-09 25:00:00']);
    expect(found(index, { range: { f: { gte: '2025-01-01' } } })).toEqual([]);
  });

  test('a mapped date takes them in a request, and in a document only with a format, as the server does', () => {
    expect(found(holding([new Date(0)], { type: 'date' }), { term: { f: '1970-01-01 01:00:00+01' } })).toEqual([0]);
    expect(() => holding(['2025-04-09 08:15:00'], { type: 'date' })).toThrow(/does not fit the mapped type date/);
    expect(holding(['2025-04-09 08:15:00'], { type: 'date', format: 'yyyy-MM-dd HH:mm:ss' }).count()).toBe(1);
  });
});
