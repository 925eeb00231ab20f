import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import { postingsOf } from '../../search/field-indices/postings.js';
import type { Field } from '../../search/mapping/field.js';
import { type Clause, onField } from '../../search/queries/clause.js';
import { anyOf } from '../../search/queries/compound.js';
import { requireStrings } from '../../search/queries/pattern.js';
import type { Query } from '../../search/queries/query.js';
import { queryText } from '../../search/queries/query-text.js';
import { isDateValue, spelledValue, term, termSet } from '../../search/queries/term.js';
import type { Analyzer } from '../../search/types/mappings.js';
import { prefixQuery } from '../patterns/prefix.js';
import { synonyms } from './blended-terms.js';
import { fuzzy } from './fuzzy.js';
import { phrase, phrasePrefix } from './phrase.js';
import { leniently, readTextOptions, type TextOptions, type TextQuery } from './text-options.js';
import { analysedField, defaultAnalyzer } from './text-type.js';
import { phrasesOf } from './token-graph.js';
import { analyze, wordsQuery } from './words.js';

export type MatchKind = 'words' | 'bool_prefix' | 'phrase' | 'phrase_prefix';

const PHRASE_PARAMETERS = ['analyzer', 'zero_terms_query', 'slop'];

/** `fuzzy_rewrite` only tunes a server. */
export const MATCH_PARAMETERS = [
  'analyzer', 'zero_terms_query', 'operator', 'minimum_should_match', 'lenient', 'auto_generate_synonyms_phrase_query',
  'fuzziness', 'prefix_length', 'max_expansions', 'fuzzy_transpositions', 'fuzzy_rewrite',
];

/** The field that holds the terms which full-text queries look for, and the analyser of their texts. */
export function wordsOf(field: Field, { context, analyzer }: TextOptions): [words: Field, analyzer: Analyzer] {
  const { mapping } = context;
  const unmapped = field.type === 'unmapped';
  const words = analysedField(field, mapping);
  // The next letter typed may make a word of an empty text, or a number of a word.
  context.warmers.push((segment) => [postingsOf(segment, words), unmapped && postingsOf(segment, field.nonText)]);
  const forSearch = unmapped && words.type === 'text' ? defaultAnalyzer(mapping, 'default_search') : undefined;
  return [words, analyzer ?? forSearch ?? words.searchAnalyzer];
}

/** Whether a value is analysed to search the field, and not compared whole as a number, date, boolean or id. */
export function isAnalysed(field: Field, value: Input, context: Context): boolean {
  const strings = field.type === 'text' || field.type === 'keyword' || field.type === 'unmapped';
  return strings && field !== context.mapping.id && !isDateValue(field, value);
}

/** In an unmapped field, the number or boolean that the whole text spells. */
export function spelledQuery(field: Field, text: string): Query | undefined {
  const spelled = field.type === 'unmapped' ? spelledValue(text) : undefined;
  return spelled === undefined ? undefined : termSet(field.nonText, [spelled]);
}

function matchWords(kind: MatchKind, named: Field, value: Input, options: TextOptions): TextQuery | undefined {
  const { context, fuzziness, slop } = options;
  const [field, analyzer] = wordsOf(named, options);
  const text = queryText(value);
  if (kind === 'phrase_prefix' && field.type !== 'text') value.fail('a phrase prefix needs a text field');
  const sections = analyze(analyzer, text, value, options, kind === 'bool_prefix');
  if (!sections.length) return options.ifNoWords;
  if (kind === 'phrase') return anyOf(phrasesOf(sections, value).map((slots) => phrase(field, slots, slop)));
  if (kind === 'phrase_prefix') {
    context.needsIndex = true;
    return anyOf(phrasesOf(sections, value).map((slots) => phrasePrefix(field, slots, slop, options.expansions)));
  }
  return wordsQuery(sections, value, options, {
    word(terms, last) {
      // As on the server, synonyms are neither fuzzy nor prefixes, and a space after the last word finishes it.
      if (terms.length > 1) return synonyms(field, terms);
      if (kind === 'bool_prefix' && last?.end === text.length) return prefixQuery(field, terms[0]);
      return fuzziness ? fuzzy(field, terms[0], fuzziness, context) : synonyms(field, terms);
    },
    phrase: (slots) => phrase(field, slots, 0),
  });
}

/** A full-text query on one field, or `options.ifNoWords`. */
export function match(kind: MatchKind, field: Field, value: Input, options: TextOptions): TextQuery | undefined {
  const text = queryText(value);
  return leniently(options, () => {
    if (!isAnalysed(field, value, options.context)) {
      if (kind.endsWith('prefix') || options.fuzziness) requireStrings(field, value);
      return term(field, value, options.context);
    }
    const words = matchWords(kind, field, value, options);
    const spelled = spelledQuery(field, text);
    return spelled ? anyOf(words ? [words, spelled] : [spelled]) : words;
  });
}

const clauseOf = (kind: MatchKind, parameters: readonly string[]): Clause =>
  onField('query', parameters, (field, value, options, context) =>
    match(kind, field, value, readTextOptions(options, context))!,
  );

export const matchClause = /* @__PURE__ */ clauseOf('words', MATCH_PARAMETERS);
export const matchBoolPrefixClause = /* @__PURE__ */ clauseOf('bool_prefix', MATCH_PARAMETERS);
export const matchPhraseClause = /* @__PURE__ */ clauseOf('phrase', PHRASE_PARAMETERS);
export const matchPhrasePrefixClause = /* @__PURE__ */ clauseOf('phrase_prefix', [
  'analyzer', 'zero_terms_query', 'slop', 'max_expansions',
]);
