import type { AnalysisSource } from '../analysis.js';
import { ISO_DATES, SERVER_DATES, UTC } from '../dates/iso-dates.js';
import type { FeatureDefinition, FeatureSet } from '../feature.js';
import type { Input } from '../../input.js';
import { isDate } from '../../values.js';
import type { FieldDefinition } from './field.js';
import { lowercase } from './lowercase.js';

/** How one mapping type reads values. */
export interface FieldKind extends Omit<FieldDefinition, 'raw'> {
  /** Multi-fields that the type brings by itself, by name. */
  readonly subfields?: Readonly<Record<string, FieldKind>>;
}

export function textOf(value: unknown): string | undefined {
  if (typeof value !== 'object') return String(value);
  return isDate(value) ? value.toISOString() : undefined;
}

export function numberOf(value: unknown): number | undefined {
  const number = typeof value === 'string' && /^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i.test(value) ? +value : value;
  return Number.isFinite(number) ? (number as number) : undefined;
}

export function booleanOf(value: unknown): boolean | undefined {
  if (value === true || value === 'true') return true;
  return value === false || value === 'false' || value === '' ? false : undefined;
}

function numeric(store: (value: number) => number, round?: (value: number) => number, limit = Infinity): FieldKind {
  return {
    type: 'number',
    round,
    convert(value) {
      const stored = store(numberOf(value) ?? NaN) + 0;
      return Number.isFinite(stored) && stored >= -limit && stored < limit ? stored : undefined;
    },
  };
}

const whole = (bits: number) => (): FieldKind => ({
  ...numeric(Math.trunc, undefined, 2 ** (bits - 1)),
  settle: Math.round,
});

function normalizerOf(name: Input, features: FeatureSet, source: AnalysisSource): (text: string) => string {
  if (!name.given || name.value === 'none') return String;
  if (name.value === 'lowercase') return lowercase;
  if (!source.settings.given) name.expected('lowercase, none, or a normalizer that the index settings define');
  return features.require('analysis', 'a normalizer', name).normalizer(name, source);
}

/** The mapping types of every store, and how each reads its parameters. */
export const CORE_FIELD_TYPES: FeatureDefinition['fieldTypes'] = {
  keyword(mapping, features, owner) {
    const longest = mapping.at('ignore_above').integer(Infinity);
    const name = mapping.at('normalizer');
    const normalize = normalizerOf(name, features, owner);
    return {
      type: 'keyword',
      analyzer: name.given ? (text) => [normalize(text)] : undefined,
      convert(value) {
        const text = textOf(value);
        return text === undefined || text.length > longest ? undefined : normalize(text);
      },
    };
  },
  long: whole(64),
  integer: whole(32),
  short: whole(16),
  byte: whole(8),
  double: () => numeric(Number),
  float: () => numeric(Math.fround, Math.fround),
  scaled_float(mapping) {
    const factor = mapping.at('scaling_factor').number();
    return numeric((value) => Math.round(value * factor) / factor);
  },
  boolean: () => ({ type: 'boolean', convert: booleanOf }),
  date(mapping, features) {
    const named = mapping.at('format');
    const format = named.given ? features.require('dateMath', 'a date format', named).format(named) : ISO_DATES;
    return {
      type: 'date',
      format,
      settle: Math.round,
      convert: (value) =>
        isDate(value) || (format.isDefault && typeof value === 'number')
          ? Math.floor(+value)
          : (format.isDefault ? SERVER_DATES : format).parse(textOf(value) ?? '', UTC, false),
    };
  },
};
