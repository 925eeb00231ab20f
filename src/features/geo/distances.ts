import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import type { SortOption } from '../../search/feature.js';
import { Field } from '../../search/mapping/field.js';
import { fieldNameIn, type GeoField, geoField } from './geo-field.js';
import { type Corner, isOnMap, ontoMap, parsePoint, type Point, spellingsIn } from './geo-point.js';

/** The Earth's mean radius in metres, as the server has it. */
const RADIUS = 6_371_008.7714;
const RADIANS = Math.PI / 180;
export const METRES_PER_DEGREE = RADIUS * RADIANS;

/** Each unit's length in metres, and its names. */
const UNITS: readonly (readonly [number, ...string[]])[] = [
  [1, 'm', 'meters'],
  [1000, 'km', 'kilometers'],
  [0.01, 'cm', 'centimeters'],
  [0.001, 'mm', 'millimeters'],
  [1609.344, 'mi', 'miles'],
  [0.9144, 'yd', 'yards'],
  [0.3048, 'ft', 'feet'],
  [0.0254, 'in', 'inch'],
  [1852, 'NM', 'nmi', 'nauticalmiles'],
];

function metresIn(unit: string, at: Input): number {
  return UNITS.find((names) => names.includes(unit))?.[0] ?? at.expected('a unit such as m, km, mi, yd, ft or nmi');
}

/** Metres, from a number of them or from a string such as `'5km'`. */
export function readDistance(input: Input): number {
  const text = typeof input.value === 'number' ? String(input.value) : input.string().trim();
  const unit = /[a-z]{0,20}$/i.exec(text.slice(-20))![0];
  const length = +text.slice(0, text.length - unit.length) * metresIn(unit || 'm', input);
  return length > 0 && length < Infinity ? length : input.expected('a distance above 0, such as "5km"');
}

/** A point in a request. `options` has the `validation_method`. */
export function readPoint(input: Input, options: Input, corner?: Corner): Point {
  const point = parsePoint(input.value, corner) ?? input.expected('a point such as { lat, lon } or [lon, lat]');
  const method = options.at('validation_method').choice(['strict', 'coerce', 'ignore_malformed'], 'strict');
  if (isOnMap(point) || method !== 'strict') return ontoMap(point);
  return input.fail(`latitude ${point.lat}, longitude ${point.lon} is off the map; an array is [lon, lat]`);
}

/** Metres along the great circle, by the haversine formula. */
export function arcDistance(a: Point, b: Point): number {
  const north = Math.sin(((b.lat - a.lat) * RADIANS) / 2);
  const east = Math.sin(((b.lon - a.lon) * RADIANS) / 2);
  const haversine = north * north + Math.cos(a.lat * RADIANS) * Math.cos(b.lat * RADIANS) * east * east;
  return 2 * RADIUS * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

function planeDistance(a: Point, b: Point): number {
  return METRES_PER_DEGREE * Math.hypot((b.lon - a.lon) * Math.cos(((a.lat + b.lat) / 2) * RADIANS), b.lat - a.lat);
}

/** A number field of the distances from each origin to each of a row's points. */
function distanceField({ pointsIn }: GeoField, origins: readonly Point[], options: Input): Field {
  const unit = options.at('unit');
  const metres = unit.given ? metresIn(unit.string(), unit) : 1;
  const measure = options.at('distance_type').choice(['arc', 'plane'], 'arc') === 'arc' ? arcDistance : planeDistance;
  const raw: Field['raw'] = (row) => {
    const distances: number[] = [];
    for (const point of pointsIn(row)) for (const origin of origins) distances.push(measure(origin, point) / metres);
    return distances.length > 1 ? distances : distances[0];
  };
  return new Field({ type: 'number', raw, convert: Number, transient: true });
}

/** The distances that the `geo_distance` aggregation groups. */
export function geoDistances(body: Input, context: Context): Field {
  const field = body.at('field');
  return distanceField(geoField(field.string(), field, context), [readPoint(body.at('origin'), body)], body);
}

const SORT_OPTIONS = ['order', 'mode', 'unit', 'distance_type', 'nested', 'ignore_unmapped', 'validation_method'];

export const distanceSort: SortOption = (options, context) => {
  const name = fieldNameIn(options, SORT_OPTIONS);
  const input = options.at(name);
  const origins = spellingsIn(input.value).map((spelling) => readPoint(input.with(spelling), options));
  if (!origins.length) input.expected('a point to measure from');
  context.countClauses(origins.length, input);
  return distanceField(geoField(name, input, context), origins, options);
};
