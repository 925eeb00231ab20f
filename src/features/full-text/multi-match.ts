import type { Input } from '../../input.js';
import { withParameters } from '../../search/queries/clause.js';
import { boosted, type Query } from '../../search/queries/query.js';
import { queryText } from '../../search/queries/query-text.js';
import type { Analyzer } from '../../search/types/mappings.js';
import { bestOf } from '../scoring/best-of.js';
import { acrossFields, type BoostedField } from './blended-terms.js';
import { boostedFields, listedFields, listsAll, withFieldPatterns } from './field-patterns.js';
import { isAnalysed, match, MATCH_PARAMETERS, type MatchKind, spelledQuery, wordsOf } from './match.js';
import { phrase } from './phrase.js';
import { readTextOptions, type TextOptions, type TextQuery } from './text-options.js';
import { analyze, wordsQuery } from './words.js';

/** How several fields are searched: what is looked for in each, and how much all but the best one count. */
export interface Strategy {
  readonly kind: MatchKind | 'cross_fields';
  readonly tieBreaker: number;
}

const STRATEGIES: Readonly<Record<string, Strategy>> = {
  best_fields: { kind: 'words', tieBreaker: 0 },
  most_fields: { kind: 'words', tieBreaker: 1 },
  cross_fields: { kind: 'cross_fields', tieBreaker: 0 },
  phrase: { kind: 'phrase', tieBreaker: 0 },
  phrase_prefix: { kind: 'phrase_prefix', tieBreaker: 0 },
  bool_prefix: { kind: 'bool_prefix', tieBreaker: 1 },
};

/** Reads `type` and `tie_breaker`. */
export function readStrategy(options: Input): Strategy {
  const { kind, tieBreaker } = STRATEGIES[options.at('type').choice(Object.keys(STRATEGIES), 'best_fields')];
  return { kind, tieBreaker: options.at('tie_breaker').number(tieBreaker, 0) };
}

/** The best of the queries that there are. */
export function bestOfSome(queries: readonly (Query | undefined)[], tieBreaker: number): TextQuery | undefined {
  const some = queries.filter((query) => query !== undefined);
  return some.length ? bestOf(some, tieBreaker) : undefined;
}

/** Treats the fields that share an analyser as one text, in which each word may be in any of them. */
function crossFields(fields: readonly BoostedField[], value: Input, options: TextOptions, tie: number): Query[] {
  const text = queryText(value);
  const queries: Query[] = [];
  const groups = new Map<Analyzer, BoostedField[]>();
  for (const { field, boost } of fields) {
    const analysed = isAnalysed(field, value, options.context);
    const whole = analysed ? spelledQuery(field, text) : match('words', field, value, options);
    if (whole) queries.push(boosted(whole, boost));
    if (!analysed) continue;
    const [words, analyzer] = wordsOf(field, options);
    groups.set(analyzer, [...(groups.get(analyzer) ?? []), { field: words, boost }]);
  }
  for (const [analyzer, group] of groups) {
    const sections = analyze(analyzer, text, value, options);
    if (!options.unlimited) options.context.countClauses(sections.length * (group.length - 1), value);
    const query = !sections.length ? options.ifNoWords : wordsQuery(sections, value, options, {
      word: (terms) => acrossFields(group, terms, tie),
      phrase: (slots) => bestOf(group.map(({ field, boost }) => boosted(phrase(field, slots, 0), boost)), tie),
    });
    if (query) queries.push(query);
  }
  return queries;
}

/** A full-text query on several fields, or `options.ifNoWords`. */
export function multiMatch(
  { kind, tieBreaker }: Strategy,
  fields: readonly BoostedField[],
  value: Input,
  options: TextOptions,
): TextQuery | undefined {
  if (!options.unlimited) options.context.countClauses(fields.length, value);
  if (!fields.length) return bestOf([], 0);
  if (kind === 'cross_fields') return bestOfSome(crossFields(fields, value, options, tieBreaker), tieBreaker);
  const queries = fields.map(({ field, boost }) => {
    const query = match(kind, field, value, options);
    return query && boosted(query, boost);
  });
  return bestOfSome(queries, tieBreaker);
}

export const multiMatchClause = /* @__PURE__ */ withParameters(
  /* @__PURE__ */ MATCH_PARAMETERS.concat('query', 'fields', 'type', 'tie_breaker', 'slop'),
  (body, outer) => {
    const listed = listedFields(body.at('fields'), outer.mapping);
    return withFieldPatterns(outer, (find, context) => {
      const options = readTextOptions(body, context, listsAll(listed));
      return multiMatch(readStrategy(body), boostedFields(listed, find), body.at('query'), options)!;
    });
  },
);
