import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import { numberOf } from '../../search/mapping/field-types.js';
import type { Row } from '../../search/view.js';
import { isRecord } from '../../values.js';
import { readDistance } from '../geo/distances.js';
import { numbersOf, numericField, type ScoreFunction } from './score-functions.js';

/** The score at a distance, which is counted in scales. At one scale it is `decay`. */
export type Curve = (distance: number, decay: number) => number;

export const gauss: Curve = (distance, decay) => decay ** (distance * distance);
export const exp: Curve = (distance, decay) => decay ** distance;
export const linear: Curve = (distance, decay) => Math.max(0, 1 - distance * (1 - decay));

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b);

const MODES: Readonly<Record<string, (distances: readonly number[]) => number>> = {
  min: (distances) => distances.reduce((a, b) => Math.min(a, b)),
  max: (distances) => distances.reduce((a, b) => Math.max(a, b)),
  avg: (distances) => sum(distances) / distances.length,
  sum,
};

/** How far a row's values are from the origin, and how `scale` and `offset` are read into the same unit. */
type Measure = [distances: (row: Row) => number[], length: (input: Input) => number];

const isPoint = ({ value }: Input): boolean =>
  isRecord(value) || Array.isArray(value) || (typeof value === 'string' && /^[-\d. ]+,|^point/i.test(value));

/** Of an unmapped field, the origin and the scale tell whether it holds points, dates or numbers. */
function measureOf(name: string, options: Input, context: Context): Measure {
  const { features, declared } = context.mapping;
  const origin = options.at('origin');
  if (declared.has(name) ? declared.get(name)!.type === 'geo_point' : isPoint(origin)) {
    const distances = features.require('geoDistances', 'decay by distance', options);
    const metres = distances(options.with({ field: name, origin: origin.value }), context);
    return [(row) => numbersOf(metres, row), readDistance];
  }
  const field = numericField(name, options, context);
  const dates = field.type === 'unmapped' ? numberOf(options.at('scale').value) === undefined : field.type === 'date';
  // The origin of a date is now unless it is given.
  const centre = dates ? context.date(origin.with(origin.value ?? 'now'), context.dateStyle(field)) : origin.number();
  return [
    (row) => numbersOf(field, row).map((value) => Math.abs(value - centre)),
    (input) => (dates ? input.duration() : input.number(undefined, 0)),
  ];
}

/** A score of 1 near the origin and for a row without the field, which falls along a curve further away. */
export function decayFunction(curve: Curve, body: Input, context: Context): ScoreFunction {
  const names = body.keys().filter((key) => key !== 'multi_value_mode');
  if (names.length !== 1) body.fail('expected exactly one field with an origin and a scale');
  const options = body.at(names[0]);
  options.keys(['origin', 'scale', 'offset', 'decay']);
  const [distancesOf, lengthOf] = measureOf(names[0], options, context);
  const scale = lengthOf(options.at('scale')) || options.at('scale').expected('a scale above 0');
  const offset = /^0(\.0*)?[a-z]*$/i.test(`${options.at('offset').value ?? 0}`) ? 0 : lengthOf(options.at('offset'));
  const decay = options.at('decay').number(0.5);
  if (decay <= 0 || decay >= 1) options.at('decay').expected('a number between 0 and 1');
  const pick = MODES[body.at('multi_value_mode').choice(Object.keys(MODES), 'min')];
  return (row) => {
    const distances = distancesOf(row).map((distance) => Math.max(0, distance - offset));
    return distances.length ? curve(pick(distances) / scale, decay) : 1;
  };
}
