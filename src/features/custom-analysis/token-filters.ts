import type { Input } from '../../input.js';
import { lowercase } from '../../search/mapping/lowercase.js';
import { fold, foldLatin } from '../full-text/analysis/folding.js';
import { gramFilter, shingles } from './grams.js';
import {
  type FilterSetting, type Marked, normalizing, patternOf, replacerOf, respelled, sidesOf, stacking, stringsIn,
  type TokenFilter, type Types,
} from './parts.js';
import { synonymFilter } from './synonym-filter.js';
import { wordDelimiter } from './word-delimiter.js';

const keeping = (keeps: (term: string) => boolean): TokenFilter => (tokens) => tokens.filter(({ term }) => keeps(term));

/** Tests for one of the words, ignoring case if the parameter says so. */
function oneOf(words: readonly string[], ignoreCase: Input): (term: string) => boolean {
  const spell = ignoreCase.boolean() ? lowercase : String;
  const set = new Set(words.map((word) => spell(word)));
  return (term) => set.has(spell(term));
}

/** A language has one stemmer here, which also stands for the server's lighter and later ones, unless it names them. */
function stemming(name: string, at: Input, { language }: FilterSetting): TokenFilter {
  if (name === 'possessive_english') return respelled((term) => term.replace(/['’＇]s$/i, ''));
  const { stem, stemmers } = language(name.replace(/^(light|minimal)_|2$/g, '').replace('porter', 'english'), at);
  const stemOf = stemmers?.[name] ?? stem;
  return (tokens) => tokens.map((token) => (token.keyword ? token : { ...token, term: stemOf(token.term) }));
}

function stemmer(definition: Input, setting: FilterSetting): TokenFilter {
  const name = definition.at(definition.at('name').given ? 'name' : 'language');
  return stemming(name.given ? name.string().toLowerCase() : 'english', name, setting);
}

/** Drops a term that came before, anywhere or at the same position. */
const distinct = (samePosition: boolean): TokenFilter => (tokens) => {
  const seen = new Set<string>();
  return tokens.filter(({ term, position }) => seen.size < seen.add(samePosition ? `${position} ${term}` : term).size);
};

/** Lays the paths of a graph over each other, as an index needs them: it keeps positions and no spans. */
const flattened: TokenFilter = (tokens) => {
  const reached = new Map<number, number>();
  let [from, to] = [0, 0];
  const placed = tokens.map((token) => {
    [from, to] = [token.position, reached.get(token.position) ?? to + token.position - from];
    const end = from + (token.span ?? 1);
    reached.set(end, Math.max(reached.get(end) ?? 0, to + 1));
    return { ...token, position: to, span: 1 };
  });
  return placed.sort((a, b) => a.position - b.position);
};

export const TOKEN_FILTERS: Types<TokenFilter> = {
  lowercase: () => normalizing(lowercase),
  uppercase: () => normalizing((text) => text.replace(/[^ß]+/g, (run) => run.toUpperCase())),
  trim: () => normalizing((text) => text.trim()),
  asciifolding: (definition) =>
    definition.at('preserve_original').boolean()
      ? Object.assign(stacking((term) => [...new Set([foldLatin(term), term])]), { normalize: foldLatin })
      : normalizing(foldLatin),
  icu_folding: () => normalizing((text) => fold(lowercase(text))),
  icu_normalizer(definition) {
    const form = definition.at('name').choice(['nfc', 'nfkc', 'nfkc_cf'], 'nfkc_cf');
    const spell = form === 'nfkc_cf' ? lowercase : String;
    return normalizing((text) => spell(text.normalize(form === 'nfc' ? 'NFC' : 'NFKC')));
  },
  elision(definition) {
    const articles = definition.at('articles');
    const listed = articles.given ? stringsIn(articles) : 'l m t qu n s j d c jusqu quoiqu lorsqu puisqu'.split(' ');
    const isArticle = oneOf(listed, articles.given ? definition.at('articles_case') : articles.with(true));
    return normalizing((text) => text.replace(/^([^'’]*)['’]/, (all, article) => (isArticle(article) ? '' : all)));
  },
  apostrophe: () => respelled((term) => term.replace(/['’][^]*/, '')),
  reverse: () => respelled((term) => [...term].reverse().join('')),
  truncate(definition) {
    const length = definition.at('length').integer(10, 1);
    return respelled((term) => term.slice(0, length));
  },
  pattern_replace(definition) {
    const pattern = patternOf(definition);
    const matching = definition.at('all').boolean(true) ? pattern : new RegExp(pattern, pattern.flags.replace('g', ''));
    const replace = replacerOf(definition);
    return respelled((term) => term.replace(matching, (...match) => replace(match)));
  },
  length(definition) {
    const [min, max] = [definition.at('min').integer(0), definition.at('max').integer(Infinity)];
    return keeping((term) => [...term].length >= min && [...term].length <= max);
  },
  stop(definition, { language }) {
    const list = definition.at('stopwords');
    const words = (list.given ? stringsIn(list) : ['_english_']).flatMap((word) => {
      const name = /^_([a-z]+)_$/.exec(word)?.[1];
      return name === 'none' ? [] : name ? language(name, list).stopWords : word;
    });
    const isStopWord = oneOf(words, definition.at('ignore_case'));
    return keeping((term) => !isStopWord(term));
  },
  unique: (definition) => distinct(definition.at('only_on_same_position').boolean()),
  remove_duplicates: () => distinct(true),
  flatten_graph: () => flattened,
  stemmer,
  snowball: stemmer,
  porter_stem: stemmer,
  kstem: stemmer,
  keyword_marker(definition) {
    const isKeyword = oneOf(stringsIn(definition.at('keywords')), definition.at('ignore_case'));
    return (tokens) => tokens.map((token) => (isKeyword(token.term) ? { ...token, keyword: true } : token));
  },
  keyword_repeat: () => (tokens) => tokens.flatMap((token): Marked[] => [{ ...token, keyword: true }, token]),
  stemmer_override(definition) {
    const rules = definition.at('rules').items().map(sidesOf);
    const stems = new Map(rules.flatMap(([words, stem]) => words.split(',').map((word) => [word.trim(), stem])));
    return (tokens) =>
      tokens.map((each) => (stems.has(each.term) ? { ...each, term: stems.get(each.term)!, keyword: true } : each));
  },
  ngram: (definition) => gramFilter(definition, false),
  edge_ngram: (definition) => gramFilter(definition, true),
  shingle(definition) {
    const min = definition.at('min_shingle_size').integer(2, 2);
    const [separator, filler] = ['token_separator', 'filler_token'].map((key) => stringsIn(definition.at(key))[0]);
    const max = definition.at('max_shingle_size').integer(min, min);
    return shingles(min, max, definition.at('output_unigrams').boolean(true), separator, filler);
  },
  synonym: (definition, { before }) => synonymFilter(definition, before, false),
  synonym_graph: (definition, { before }) => synonymFilter(definition, before, true),
  word_delimiter: (definition) => wordDelimiter(definition, false),
  word_delimiter_graph: (definition) => wordDelimiter(definition, true),
};
