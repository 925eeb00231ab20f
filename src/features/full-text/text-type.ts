import type { Input } from '../../input.js';
import { type FieldKind, textOf } from '../../search/mapping/field-types.js';
import type { Analyzer } from '../../search/types/mappings.js';
import { ANALYZERS, standard } from './analysis/analyzers.js';

/** Reads an `analyzer` parameter: a name, or the user's own function. */
export function analyzerOf(input: Input): Analyzer | undefined {
  if (!input.given) return undefined;
  if (typeof input.value !== 'function') {
    const name = input.string();
    return Object.hasOwn(ANALYZERS, name) ? ANALYZERS[name] : input.unknown('analyzer', name, Object.keys(ANALYZERS));
  }
  const analyze = input.value as Analyzer;
  return (text) => {
    const tokens = analyze(text);
    const valid = Array.isArray(tokens) && tokens.every((token) => typeof token === 'string');
    return valid ? tokens : input.fail('the function must return an array of strings');
  };
}

export const textType = (mapping: Input): FieldKind => ({
  type: 'text',
  convert: textOf,
  analyzer: analyzerOf(mapping.at('analyzer')) ?? standard,
  searchAnalyzer: analyzerOf(mapping.at('search_analyzer')),
});
