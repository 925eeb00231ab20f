import { NeartimeError } from '../../errors.js';
import type { Context } from '../../search/context.js';
import type { Input } from '../../input.js';
import type { Field } from '../../search/mapping/field.js';
import { type Clause, onField, withParameters } from '../../search/queries/clause.js';
import { sameData } from '../../values.js';
import { scoredTerm } from '../../search/queries/bm25.js';
import { anyOf, bestOf, bool, minimumShouldMatch } from '../../search/queries/compound.js';
import { fuzzy, FUZZY_PARAMETERS } from './fuzzy.js';
import { requireStrings, startingWith, stringsLike } from '../../search/queries/pattern.js';
import { phrase } from './phrase.js';
import { boosted, MATCH_ALL, MATCH_NONE, type Query } from '../../search/queries/query.js';
import { standard } from './analysis/analyzers.js';
import { analyzerOf } from './text-type.js';
import { queryText } from '../../search/queries/query-text.js';
import { isDateValue, spelledValue, term, termSet } from '../../search/queries/term.js';

export type MatchKind = 'words' | 'phrase' | 'bool_prefix';

export const PHRASE_PARAMETERS = ['analyzer', 'zero_terms_query'];
export const MATCH_PARAMETERS = [
  ...PHRASE_PARAMETERS,
  ...FUZZY_PARAMETERS,
  'fuzzy_transpositions',
  'operator',
  'minimum_should_match',
  'lenient',
];

const MULTI_MATCH_KINDS: Readonly<Record<string, [kind: MatchKind, tieBreaker: number]>> = {
  best_fields: ['words', 0],
  most_fields: ['words', 1],
  phrase: ['phrase', 0],
  bool_prefix: ['bool_prefix', 1],
};

function matchValue(kind: MatchKind, field: Field, value: Input, options: Input, context: Context): Query {
  try {
    if (kind === 'bool_prefix' || options.at('fuzziness').given) requireStrings(field, value);
    return term(field, value, context);
  } catch (error) {
    if (error instanceof NeartimeError && options.at('lenient').boolean()) return MATCH_NONE;
    throw error;
  }
}

function matchWords(kind: MatchKind, field: Field, value: Input, options: Input, context: Context): Query {
  const analyze = analyzerOf(options.at('analyzer')) ?? field.searchAnalyzer;
  const text = queryText(value);
  const words = analyze(text);
  context.countClauses(words.length, value);
  const all = options.at('operator').choice(['or', 'and'], 'or') === 'and';
  const minimum = minimumShouldMatch(options.at('minimum_should_match'), all ? 0 : words.length);
  const ifNoWords = options.at('zero_terms_query').choice(['none', 'all'], 'none');
  const exactOrFuzzy = options.at('fuzziness').given
    ? fuzzy(options, options.at('fuzzy_transpositions'), context)
    : scoredTerm;
  if (!words.length) return ifNoWords === 'all' ? MATCH_ALL : MATCH_NONE;
  if (kind === 'phrase') return phrase(field, words);
  // A last character that adds nothing to the words, such as a space, says that the last word is finished.
  const unfinished = kind === 'bool_prefix' && !(text && sameData(words, analyze(text.slice(0, -1))));
  const queries = words.map((word, i) =>
    unfinished && i === words.length - 1 ? stringsLike(field, word, false, startingWith) : exactOrFuzzy(field, word),
  );
  if (queries.length === 1) return queries[0];
  return bool(all ? { must: queries, minimum } : { should: queries, minimum });
}

/** A full-text query on one field. */
export function match(kind: MatchKind, field: Field, value: Input, options: Input, context: Context): Query {
  const text = queryText(value);
  const analysed = field.type === 'text' || field.type === 'keyword' || field.type === 'unmapped';
  if (!analysed || field === context.mapping.id || isDateValue(field, value)) {
    return matchValue(kind, field, value, options, context);
  }
  const words = matchWords(kind, field.words(standard), value, options, context);
  const spelled = field.type === 'unmapped' ? spelledValue(text) : undefined;
  return spelled === undefined ? words : anyOf([words, termSet(field.nonText, [spelled])]);
}

function multiMatch(options: Input, context: Context): Query {
  const type = options.at('type').choice(Object.keys(MULTI_MATCH_KINDS), 'best_fields');
  const [kind, tieBreaker] = MULTI_MATCH_KINDS[type];
  const fields: Input = options.at('fields');
  if (!fields.limitedItems().length) fields.expected('the fields to search');
  const queries = fields.limitedItems().map((input) => {
    const [name, boost] = input.string().split('^');
    context.countClauses(1, input);
    const query = match(kind, context.listedField(name, input), options.at('query'), options, context);
    return boosted(query, input.with(boost).number(1, 0));
  });
  return bestOf(queries, options.at('tie_breaker').number(tieBreaker, 0));
}

const clauseOf = (kind: MatchKind, parameters: readonly string[]): Clause =>
  onField('query', parameters, (field, value, options, context) => match(kind, field, value, options, context));

export const matchClause = clauseOf('words', MATCH_PARAMETERS);
export const matchPhraseClause = clauseOf('phrase', PHRASE_PARAMETERS);
export const matchBoolPrefixClause = clauseOf('bool_prefix', MATCH_PARAMETERS);
export const multiMatchClause = withParameters(
  ['query', 'fields', 'type', 'tie_breaker', ...MATCH_PARAMETERS],
  multiMatch,
);
