import { editDistance } from '../../algorithms/edit-distance.js';
import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import { documentFrequency, postingsOf } from '../../search/field-indices/postings.js';
import { requireStrings } from '../../search/queries/pattern.js';
import type { Suggestion, SuggestOption } from '../../search/types/suggest.js';
import { type View, visibleLength } from '../../search/view.js';
import { compareTerms } from '../../values.js';
import { tokensOf } from '../full-text/analysis/tokens.js';
import { analysedField, analyzerOf } from '../full-text/text-type.js';
import { checkPatternLength } from '../patterns/pattern-length.js';

type Correction = Required<Pick<SuggestOption, 'text' | 'score' | 'freq'>>;

const PARAMETERS = [
  'field',
  'analyzer',
  'size',
  'shard_size',
  'suggest_mode',
  'sort',
  'string_distance',
  'max_edits',
  'max_inspections',
  'prefix_length',
  'min_word_length',
  'min_doc_freq',
  'max_term_freq',
  'accuracy',
];

function documentCount(view: View): number {
  let count = 0;
  for (const segment of view.segments) {
    for (let at = visibleLength(view, segment); at--; ) count += +(segment.died[at] > view.generation);
  }
  return count;
}

/** Suggests, for each word of a text, the terms of a field that are a slip or two away. */
export function termSuggester(text: string, options: Input, context: Context): (view: View) => Suggestion[] {
  options.keys(PARAMETERS);
  const name = options.at('field');
  const field = analysedField(context.field(name.string(), name), context.mapping);
  requireStrings(field, name);
  const size = options.at('size').integer(5, 1);
  const mode = options.at('suggest_mode').choice(['missing', 'popular', 'always'], 'missing');
  const byFrequency = options.at('sort').choice(['score', 'frequency'], 'score') === 'frequency';
  options.at('string_distance').choice(['internal'], 'internal');
  const maxEdits = options.at('max_edits').integer(2, 1);
  if (maxEdits > 2) options.at('max_edits').expected('1 or 2');
  const inspected = size * options.at('max_inspections').integer(5, 1);
  const prefixLength = options.at('prefix_length').integer(1);
  const shortest = options.at('min_word_length').integer(4, 1);
  const accuracy = options.at('accuracy').number(0.5, 0);
  // Below 1 these two are shares of all documents.
  const rarest = options.at('min_doc_freq').number(0, 0);
  const commonest = options.at('max_term_freq').number(0.01, 0);
  const tokens = tokensOf(analyzerOf(options.at('analyzer'), context.mapping) ?? field.searchAnalyzer, text);
  context.countClauses(tokens.length, options);
  for (const { term } of tokens) checkPatternLength(term, options);

  /** The terms that are `edits` away, are like enough, and are in more than `floor` documents. */
  function similarTerms(word: string, edits: number, floor: number, view: View): Correction[] {
    const letters = [...word];
    const fixed = Math.max(prefixLength, edits - 1);
    const prefix = letters.slice(0, fixed).join('');
    const rest = letters.slice(fixed);
    const scores = new Map<string, number>();
    for (const segment of view.segments) {
      for (const term of postingsOf(segment, field).terms.keys()) {
        if (typeof term !== 'string' || !term.startsWith(prefix) || term.length > word.length + 2 * edits) continue;
        const other = [...term];
        if (editDistance(rest, other.slice(fixed), edits) !== edits) continue;
        scores.set(term, Math.fround(1 - Math.fround(edits / Math.min(letters.length, other.length))));
      }
    }
    return [...scores]
      .map(([term, score]) => ({ text: term, score, freq: documentFrequency(view, field, term) }))
      .filter(({ score, freq }) => freq > floor && score >= Math.fround(accuracy))
      .sort((a, b) => b.score - a.score || compareTerms(a.text, b.text))
      .slice(0, inspected);
  }

  function correct(word: string, view: View, documents: number): Correction[] {
    const own = documentFrequency(view, field, word);
    const tooCommon = own > (commonest >= 1 ? commonest : Math.ceil(commonest * documents));
    if ([...word].length < shortest || tooCommon || (own && mode === 'missing')) return [];
    const floor = Math.max(mode === 'popular' ? own : 0, rarest >= 1 ? rarest : Math.floor(rarest * documents) - 1);
    const found = similarTerms(word, 1, floor, view);
    if (maxEdits > 1 && found.length < inspected) found.push(...similarTerms(word, 2, floor, view));
    const order = (a: Correction, b: Correction): number =>
      (byFrequency && b.freq - a.freq) || b.score - a.score || b.freq - a.freq || compareTerms(a.text, b.text);
    return found.sort(order).slice(0, size);
  }

  return (view) => {
    const documents = documentCount(view);
    return tokens.map(({ term, start, end }) => ({
      text: term,
      offset: start,
      length: end - start,
      options: correct(term, view, documents),
    }));
  };
}
