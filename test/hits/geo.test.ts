import { expect, test, vi } from 'vitest';
import { found, holding } from '../search/indexed.js';
import { thrown } from '../support/observe.js';

const OSLO = { lat: 59.91, lon: 10.75 };
const BERGEN = { lat: 60.39, lon: 5.32 };
const GEO_POINT = { type: 'geo_point' };
const SPELLINGS = [
  OSLO, { lat: '59.91', lon: '10.75' }, [10.75, 59.91], [10.75, 59.91, 20], '59.91, 10.75', 'POINT (10.75 59.91)',
  { type: 'Point', coordinates: [10.75, 59.91] }, 'u4xsuf',
];

test.each([GEO_POINT, undefined])('every spelling of a point finds every other, with the mapping %j', (mapping) => {
  const index = holding([...SPELLINGS, [BERGEN, [10.75, 59.91]], BERGEN, null], mapping);
  for (const f of SPELLINGS) {
    expect(found(index, { geo_distance: { distance: '3km', f } })).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
  }
  expect(found(index, { exists: { field: 'f' } })).toHaveLength(10);
});

test('a box may cross the date line', () => {
  const index = holding([[179, 0], [-179, 0], [0, 0]], GEO_POINT);
  expect(found(index, { geo_bounding_box: { f: { top_left: [170, 5], bottom_right: [-170, -5] } } })).toEqual([0, 1]);
  expect(found(index, { geo_bounding_box: { f: { top: 5, bottom: -5, left: -170, right: 170 } } })).toEqual([2]);
});

test('a sort gives distances, pages by cursor, and refuses the cursor of another origin', () => {
  const index = holding([BERGEN, undefined, OSLO], GEO_POINT);
  const from = (f: object) => ({ sort: { _geo_distance: { f, unit: 'km' } }, size: 2 });
  const first = index.search(from(OSLO));
  expect(first.hits.map(({ sort }) => Math.round(sort![0] as number))).toEqual([0, 305]);
  expect(index.search({ ...from(OSLO), cursor: first.next }).hits).toMatchObject([{ id: '1', sort: [null] }]);
  expect(thrown(() => index.search({ ...from(BERGEN), cursor: first.next })).message).toContain('another sort');
});

test('a deep page by distance is the same as that part of the whole list', () => {
  const index = holding(Array.from({ length: 1100 }, (_, i) => [(i * 37) % 180, 0]), GEO_POINT);
  const sort = { _geo_distance: { f: OSLO } };
  expect(index.search({ sort, from: 1050 }).hits).toEqual(index.search({ sort, size: 1060 }).hits.slice(1050));
});

test('a value that is no point is stored, counts as missing, and gets one warning', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const index = holding([{ lat: 59.91, lng: 10.75 }, [59, 200], OSLO], GEO_POINT);
  expect(found(index, { geo_distance: { distance: '1km', f: OSLO } })).toEqual([2]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('id "0", f')]]);
  warn.mockRestore();
});

test.each([
  [{ geo_distance: { distance: '5 parsecs', f: OSLO } }, 'a unit'],
  [{ geo_distance: { distance: 'km', f: OSLO } }, 'a distance above 0'],
  [{ geo_distance: { distance: '5km', f: [59, 100] } }, '[lon, lat]'],
  [{ geo_distance: { distance: '5km' } }, 'exactly one field'],
  [{ geo_bounding_box: { f: { top_left: OSLO } } }, 'no right side'],
  [{ geo_bounding_box: { f: { top_left: OSLO, bottom_right: BERGEN } } }, 'below the bottom'],
  [{ term: { f: 1 } }, 'geo_point'],
])('%j is refused', (query, message) => {
  expect(thrown(() => holding([], GEO_POINT).count(query as object)).message).toContain(message);
});
