import { type Analyzer, ANALYZERS, lowercase } from '../../features/full-text/analysis/analyzers.js';
import { type DateFormat, ISO, parseFormat } from '../../features/date-math/format.js';
import { UTC } from '../../features/date-math/zone.js';
import type { Input } from '../../input.js';
import { isDate } from '../../values.js';
import type { FieldDefinition } from './field.js';

type FieldKind = Omit<FieldDefinition, 'raw'>;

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

export function analyzerOf(input: Input): Analyzer | undefined {
  if (!input.given) return undefined;
  if (typeof input.value !== 'function') {
    return ANALYZERS.get(input.string()) ?? input.unknown('analyzer', input.string(), [...ANALYZERS.keys()]);
  }
  const analyze = input.value as Analyzer;
  return (text) => {
    const tokens = analyze(text);
    const valid = Array.isArray(tokens) && tokens.every((token) => typeof token === 'string');
    return valid ? tokens : input.fail('the function must return an array of strings');
  };
}

export function formatOf(input: Input, fallback: DateFormat): DateFormat {
  return input.given ? (parseFormat(input.string()) ?? input.expected('a supported date format')) : fallback;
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

/** Each mapping type that can be queried, and how it reads its parameters. */
export const FIELD_TYPES: Readonly<Record<string, (mapping: Input) => FieldKind>> = {
  text: (mapping) => ({
    type: 'text',
    convert: textOf,
    analyzer: analyzerOf(mapping.at('analyzer')),
    searchAnalyzer: analyzerOf(mapping.at('search_analyzer')),
  }),
  keyword(mapping) {
    const longest = mapping.at('ignore_above').integer(Infinity);
    const normalize = mapping.at('normalizer').choice(['lowercase', 'none'], 'none') === 'none' ? String : lowercase;
    return {
      type: 'keyword',
      analyzer: (text) => [normalize(text)],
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
  date(mapping) {
    const format = formatOf(mapping.at('format'), ISO);
    return {
      type: 'date',
      format,
      settle: Math.round,
      // A number is milliseconds, as it is in a query. Read as text, 2024 would be a year.
      convert: (value) =>
        isDate(value) || (format === ISO && typeof value === 'number')
          ? Math.floor(+value)
          : format.parse(textOf(value) ?? '', UTC, false),
    };
  },
};
