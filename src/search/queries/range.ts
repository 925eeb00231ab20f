import type { Context } from '../context.js';
import type { Input } from '../../input.js';
import type { Field } from '../mapping/field.js';
import { booleanOf, numberOf } from '../mapping/field-types.js';
import { pointsOf } from '../field-indices/points.js';
import { compareTerms, isDate, someValue, type Term } from '../../values.js';
import { union } from './combine.js';
import { anyOf } from './compound.js';
import { termsWhere } from './pattern.js';
import { constantScore, filter, type Query } from './query.js';

interface Bound {
  readonly input: Input;
  readonly upper: boolean;
  readonly inclusive: boolean;
}

/** `relation` matters only to fields that hold ranges. */
export const RANGE_PARAMETERS = [
  'gt', 'gte', 'lt', 'lte', 'from', 'to', 'include_lower', 'include_upper', 'format', 'time_zone', 'relation',
];

const float = new Float64Array(1);
const bits = new BigInt64Array(float.buffer);

/** The next double above or below, which turns an open bound into a closed one. */
function adjacent(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * Number.MIN_VALUE;
  if (!Number.isFinite(value)) return value;
  float[0] = value;
  bits[0] += BigInt(Math.sign(value) * direction);
  return float[0];
}

/** Numbers from `min` to `max`, both included. */
export function numberRange(field: Field, min: number, max: number): Query {
  const inside = (term: Term): boolean => typeof term === 'number' && term >= min && term <= max;
  const floor = adjacent(min, -1);
  return filter(
    (row) => someValue(field.read(row), inside),
    (segment) => {
      const column = pointsOf(segment, field);
      const positions = column.between(floor, max);
      return column.repeats ? union(segment.rows.length, [positions]) : positions;
    },
    { field, min, max },
  );
}

function numbersWithin(field: Field, bounds: readonly Bound[], valueOf: (bound: Bound) => number): Query {
  const ends: [number, number] = [-Infinity, Infinity];
  for (const bound of bounds) {
    ends[+bound.upper] = bound.inclusive ? valueOf(bound) : adjacent(valueOf(bound), bound.upper ? -1 : 1);
  }
  return numberRange(field, ...ends);
}

function termsWithin(field: Field, bounds: readonly Bound[], termOf: (input: Input) => Term): Query {
  const limits = bounds.map(({ input }) => termOf(input));
  return termsWhere(field, (term) =>
    bounds.every(({ upper, inclusive }, i) => {
      const side = compareTerms(term, limits[i]);
      return typeof term === typeof limits[i] && (side ? side < 0 === upper : inclusive);
    }),
  );
}

/** Of two bounds on one side the later counts, as on the server. */
function boundsOf(options: Input): Bound[] {
  const bounds: Bound[] = [];
  for (const key of options.keys()) {
    const upper = key === 'lt' || key === 'lte' || key === 'to';
    if (!upper && key !== 'gt' && key !== 'gte' && key !== 'from') continue;
    const input = options.at(key);
    const old = key === 'from' || key === 'to';
    const inclusive = old ? options.at(upper ? 'include_upper' : 'include_lower').boolean(true) : key.endsWith('e');
    if (input.given) bounds[+upper] = { input, upper, inclusive };
  }
  return bounds.flat();
}

const isInfinite = ({ value }: Input): boolean => value === Infinity || value === -Infinity;
const numberIn = ({ input }: Bound): number => (isInfinite(input) ? (input.value as number) : input.number());
const looksLikeDate = ({ input: { value } }: Bound): boolean =>
  isDate(value) || (typeof value === 'string' && /^(now($|[-+/])|\d{4}-\d\d(-\d\d|$)|.*\|\|)/.test(value));
const textIn = (input: Input): string =>
  typeof input.value === 'object' ? input.expected('a string') : String(input.value);

export function range(
  field: Field,
  options: Input,
  context: Context,
  exists: (field: Field, context: Context) => Query,
): Query {
  const bounds = boundsOf(options);
  if (!bounds.length) return exists(field, context);
  const dates = (): Query => {
    const style = context.dateStyle(field, options);
    const timeOf = (bound: Bound): number =>
      isInfinite(bound.input) ? numberIn(bound) : context.date(bound.input, style, bound.upper === bound.inclusive);
    return numbersWithin(field.comparable, bounds, timeOf);
  };
  const booleans = (): Query =>
    termsWithin(field, bounds, (input) => booleanOf(input.value) ?? input.expected('true or false'));

  if (field.type === 'date') return dates();
  if (field.type === 'boolean') return booleans();
  if (field.type === 'number') return numbersWithin(field, bounds, (bound) => field.round(numberIn(bound)));
  if (field.type !== 'unmapped') {
    return termsWithin(field, bounds, (input) => field.convert(textIn(input)) ?? textIn(input));
  }

  // Unmapped, the bounds say what is compared: each value only ever with its own kind.
  const all = (type: string): boolean => bounds.every(({ input }) => typeof input.value === type);
  if (options.at('format').given) return dates();
  if (all('number')) return numbersWithin(field.comparable, bounds, numberIn);
  if (all('boolean')) return booleans();
  if (bounds.some(looksLikeDate) && (field.comparable !== field || !all('string'))) {
    const months = bounds.every(({ input }) => /^\d{4}-\d\d$/.test(String(input.value)));
    if (!months) return dates();
    // '2024-03' is a month to a date, and plain text to a string that is no whole date.
    const valid = bounds.every(({ input }) => context.time(input, context.dateStyle(field), false) !== undefined);
    return constantScore(anyOf([termsWithin(field.comparable, bounds, textIn), ...(valid ? [dates()] : [])]));
  }
  const strings = termsWithin(field, bounds, textIn);
  if (bounds.every(({ input }) => input.value !== '' && booleanOf(input.value) !== undefined)) {
    return constantScore(anyOf([strings, booleans()]));
  }
  if (bounds.some(({ input }) => !isInfinite(input) && numberOf(input.value) === undefined)) return strings;
  return constantScore(anyOf([strings, numbersWithin(field, bounds, numberIn)]));
}
