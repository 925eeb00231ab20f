import { numberOf } from '../../search/mapping/field-types.js';
import { isRecord } from '../../values.js';

/** In degrees. */
export interface Point {
  readonly lat: number;
  readonly lon: number;
}

/** Which corner of a geohash's cell stands for it: whether the top one, and whether the right one. */
export type Corner = readonly [top: boolean, right: boolean];

const GEOHASH_DIGITS = '0123456789bcdefghjkmnpqrstuvwxyz';

function pointAt(lat: unknown, lon: unknown): Point | undefined {
  const point = { lat: numberOf(lat), lon: numberOf(lon) };
  return point.lat === undefined || point.lon === undefined ? undefined : (point as Point);
}

/** Each bit of a geohash halves its cell, in longitude and latitude by turns. */
function decodeGeohash(hash: string, [top, right]: Corner): Point | undefined {
  const low = [-180, -90];
  const size = [360, 180];
  for (let bit = 0; bit < 5 * Math.min(hash.length, 12); bit++) {
    const digit = GEOHASH_DIGITS.indexOf(hash[Math.floor(bit / 5)]);
    if (digit < 0) return undefined;
    size[bit % 2] /= 2;
    if (digit & (16 >> bit % 5)) low[bit % 2] += size[bit % 2];
  }
  return hash ? { lat: low[1] + +top * size[1], lon: low[0] + +right * size[0] } : undefined;
}

/** Reads a point in any of the server's spellings. It may be off the map. */
export function parsePoint(value: unknown, corner: Corner = [false, false]): Point | undefined {
  if (Array.isArray(value)) return value.length <= 3 ? pointAt(value[1], value[0]) : undefined;
  if (isRecord(value)) {
    if (typeof value.geohash === 'string') return decodeGeohash(value.geohash, corner);
    const isGeoJson = typeof value.type === 'string' && value.type.toLowerCase() === 'point';
    if (isGeoJson && Array.isArray(value.coordinates)) return parsePoint(value.coordinates);
    return pointAt(value.lat, value.lon);
  }
  if (typeof value !== 'string') return undefined;
  if (value.includes(',')) return parsePoint(value.split(',').slice(0, 2).reverse());
  const wellKnownText = /^\s*point\s*\(([^)]*)\)\s*$/i.exec(value);
  return wellKnownText ? parsePoint(wellKnownText[1].trim().split(/\s+/)) : decodeGeohash(value, corner);
}

/** The spellings of points in a value: itself, or its items unless it is one `[lon, lat]`. */
export function spellingsIn(value: unknown): unknown[] {
  if (!Array.isArray(value) || typeof value[0] === 'number') return value === null ? [] : [value];
  return value.flatMap(spellingsIn);
}

export const isOnMap = ({ lat, lon }: Point): boolean => Math.abs(lat) <= 90 && Math.abs(lon) <= 180;

const wrap = (degrees: number): number =>
  Math.abs(degrees) <= 180 ? degrees : ((((degrees + 180) % 360) + 360) % 360) - 180;

/** The same place, with coordinates that are on the map. Past a pole one comes down on the other side. */
export function ontoMap(point: Point): Point {
  const lat = wrap(point.lat);
  if (Math.abs(lat) <= 90) return { lat, lon: wrap(point.lon) };
  return { lat: Math.sign(lat) * 180 - lat, lon: wrap(point.lon + 180) };
}
