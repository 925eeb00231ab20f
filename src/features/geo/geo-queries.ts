import type { Input } from '../../input.js';
import { type Clause, withParameters } from '../../search/queries/clause.js';
import { tied } from '../../search/queries/matches.js';
import type { Query } from '../../search/queries/query.js';
import { numberRange } from '../../search/queries/range.js';
import type { Row } from '../../search/view.js';
import { arcDistance, METRES_PER_DEGREE, readDistance, readPoint } from './distances.js';
import { fieldNameIn, type GeoField, geoField } from './geo-field.js';
import type { Point } from './geo-point.js';

/** The rows with a point that `accepts` takes. All such points lie between the latitudes `south` and `north`. */
function pointsWhere(geo: GeoField, south: number, north: number, accepts: (point: Point) => boolean): Query {
  const band = numberRange(geo.lat, south, north);
  const test = (row: Row): boolean => geo.pointsIn(row).some(accepts);
  return {
    test,
    prepare(view, boost) {
      const inBand = band.prepare(view, 0);
      return (segment) => tied(inBand(segment).positions.filter((at) => test(segment.rows[at])), boost);
    },
    score: 1,
    anchor: { ...band.anchor!, partial: true },
  };
}

/** A clause of the form `{ field: place, parameter: … }`. */
function onGeoField(own: readonly string[], compile: (geo: GeoField, place: Input, body: Input) => Query): Clause {
  const parameters = [...own, 'validation_method', 'ignore_unmapped'];
  return (body, context) => {
    const name = fieldNameIn(body, [...parameters, 'boost', '_name']);
    const place = body.at(name);
    const clause = withParameters([...parameters, name], () => compile(geoField(name, place, context), place, body));
    return clause(body, context);
  };
}

export const geoDistanceClause = /* @__PURE__ */ onGeoField(['distance', 'distance_type'], (geo, place, body) => {
  const centre = readPoint(place, body);
  const radius = readDistance(body.at('distance'));
  // The server reads this, and measures along the arc all the same.
  body.at('distance_type').choice(['arc', 'plane'], 'arc');
  // A little more, so that rounding cannot make the band narrower than the circle.
  const reach = (radius + 1) / METRES_PER_DEGREE;
  return pointsWhere(geo, centre.lat - reach, centre.lat + reach, (point) => arcDistance(centre, point) <= radius);
});

type Box = Record<'top' | 'bottom' | 'left' | 'right', number>;

const SIDES = ['left', 'right', 'top', 'bottom'] as const;
const CORNERS = ['top_left', 'top_right', 'bottom_left', 'bottom_right'];

function readBox(input: Input, options: Input): Box {
  const box: Partial<Box> = {};
  for (const key of input.keys([...SIDES, ...CORNERS, 'wkt'])) {
    const part = input.at(key);
    const [vertical, horizontal] = key.split('_') as (keyof Box)[];
    if (key === 'wkt') {
      const numbers = /^\s*bbox\s*\(([^)]*)\)\s*$/i.exec(part.string())?.[1].split(',');
      if (numbers?.length !== 4) part.expected('"BBOX (left, right, top, bottom)"');
      SIDES.forEach((side, i) => (box[side] = part.with(numbers![i]).number()));
    } else if (!horizontal) box[vertical] = part.number();
    else {
      const corner = readPoint(part, options, [vertical === 'top', horizontal === 'right']);
      box[vertical] = corner.lat;
      box[horizontal] = corner.lon;
    }
  }
  const missing = SIDES.find((side) => box[side] === undefined);
  if (missing) input.fail(`the box has no ${missing} side; give top_left and bottom_right`);
  if (box.top! < box.bottom!) input.fail(`the top, ${box.top}, is below the bottom, ${box.bottom}`);
  return box as Box;
}

export const geoBoundingBoxClause = /* @__PURE__ */ onGeoField(['type'], (geo, place, body) => {
  const { top, bottom, left, right } = readBox(place, body);
  // A box whose left side is east of its right side crosses the date line.
  const across = (lon: number): boolean => (left <= right ? lon >= left && lon <= right : lon >= left || lon <= right);
  return pointsWhere(geo, bottom, top, ({ lat, lon }) => lat >= bottom && lat <= top && across(lon));
});
