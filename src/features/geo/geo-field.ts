import { describe } from '../../errors.js';
import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import { Field } from '../../search/mapping/field.js';
import type { Mapping } from '../../search/mapping/mapping.js';
import type { Row } from '../../search/view.js';
import { listOf } from '../../values.js';
import { warnOnce } from '../../warn-once.js';
import { isOnMap, ontoMap, parsePoint, type Point, spellingsIn } from './geo-point.js';

/** The points of one field. */
export interface GeoField {
  pointsIn(row: Row): readonly Point[];
  /** The points' coordinates as number fields. The index of the latitudes narrows a search down. */
  readonly lat: Field;
  readonly lon: Field;
}

/** Lucene keeps a coordinate in 32 bits, rounded down, which is within a centimetre. */
function stored(degrees: number, limit: number): number {
  const step = limit / 2 ** 31;
  return Math.min(Math.floor(degrees / step), 2 ** 31 - 1) * step;
}

function createGeoField(name: string, mapping: Mapping, index: string | undefined): GeoField {
  const declared = mapping.declared.get(name);
  const lenient = declared?.mapping.at('ignore_malformed').value === true;
  const nullValue = declared?.mapping.at('null_value').value;
  const read = mapping.reader(declared?.source ?? name, { wholeArrays: true, nullValue });
  let warned = lenient;

  /** The rows whose points are text, which is slow to read and would be read again by each search. */
  const parsed = new WeakMap<Row, Point[]>();

  function pointsIn(row: Row): Point[] {
    const known = parsed.get(row);
    if (known) return known;
    const points: Point[] = [];
    for (const value of listOf(read(row))) {
      for (const spelling of spellingsIn(value)) {
        if (typeof spelling === 'string') parsed.set(row, points);
        let point = parsePoint(spelling);
        if (point && lenient) point = ontoMap(point);
        if (point && isOnMap(point)) points.push({ lat: stored(point.lat, 90), lon: stored(point.lon, 180) });
        else if (!warned) {
          warned = true;
          const problem = `${describe(spelling)} is not a point on the map, such as { lat, lon } or [lon, lat]`;
          warnOnce(`index "${index}", id "${row.id}", ${name}: ${problem}; it counts as missing`);
        }
      }
    }
    return points;
  }

  const coordinate = (key: keyof Point): Field =>
    new Field({ type: 'number', raw: (row) => pointsIn(row).map((point) => point[key]), convert: Number });
  return { pointsIn, lat: coordinate('lat'), lon: coordinate('lon') };
}

/** Segments keep the latitudes by the identity of their field, so each field has one `GeoField`. */
const geoFields = /* @__PURE__ */ new WeakMap<Field, GeoField>();

/** The points of a field that is mapped as `geo_point`, or not mapped at all. */
export function geoField(name: string, at: Input, { mapping, queried }: Context): GeoField {
  const field = mapping.anyField(name, at);
  const type = mapping.declared.get(name)?.type ?? 'geo_point';
  if (type !== 'geo_point') at.fail(`"${name}" is mapped as ${type}; give it the type geo_point`);
  const geo = geoFields.get(field) ?? geoFields.set(field, createGeoField(name, mapping, at.index)).get(field)!;
  queried.push(geo.lat, geo.lon);
  return geo;
}

/** The one key of a clause or sort key that is no parameter, and so names the field. */
export function fieldNameIn(body: Input, parameters: readonly string[]): string {
  const names = body.keys().filter((key) => !parameters.includes(key));
  return names.length === 1 ? names[0] : body.fail(`expected exactly one field, got ${names.join(', ') || 'none'}`);
}
