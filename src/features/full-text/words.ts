import type { Input } from '../../input.js';
import { anyOf, bool } from '../../search/queries/compound.js';
import type { Query } from '../../search/queries/query.js';
import type { Analyzer } from '../../search/types/mappings.js';
import { sameData } from '../../values.js';
import type { DetailedAnalyzer, Token } from './analysis/tokens.js';
import { joined, type TextOptions, type TextQuery, withMinimum } from './text-options.js';
import { pathsThrough, type Section, sectionsOf, type Slot } from './token-graph.js';

/** The tokens of a query's text. Of a user's function only the last `end` is needed: is the last word finished? */
function queryTokens(analyzer: Analyzer, text: string, needsEnd: boolean): Token[] {
  const { tokens } = analyzer as Partial<DetailedAnalyzer>;
  if (tokens) return tokens(text);
  const terms = analyzer(text);
  const finished = needsEnd && text && sameData(terms, analyzer(text.slice(0, -1)));
  return terms.map((term, position) => ({ term, start: 0, end: finished ? 0 : text.length, position }));
}

/** Analyses a query's text, and counts its words toward the request's limit. */
export function analyze(
  analyzer: Analyzer,
  text: string,
  at: Input,
  options: TextOptions,
  needsEnd = false,
): Section[] {
  const tokens = queryTokens(analyzer, text, needsEnd);
  if (!options.unlimited) options.context.countClauses(tokens.length, at);
  return sectionsOf(tokens);
}

/** Makes the queries that the words of a text are joined from. */
export interface WordQueries {
  /** For the terms at one position. `last` is the token, if the text has no word after it. */
  word(terms: readonly string[], last: Token | undefined): Query;
  /** For a synonym of several words. */
  phrase(slots: readonly Slot[]): Query;
}

/** One clause for each word, joined by the operator. */
export function wordsQuery(
  sections: readonly Section[],
  at: Input,
  options: TextOptions,
  make: WordQueries,
): TextQuery {
  const queries = sections.map((section, i) => {
    const last = i === sections.length - 1 ? section.tokens.at(-1) : undefined;
    const paths = pathsThrough(section, at).map((slots) => {
      if (slots.length === 1) return make.word(slots[0].terms, last);
      if (options.synonymPhrases) return make.phrase(slots);
      return bool({ must: slots.map(({ terms }) => make.word(terms, undefined)) });
    });
    return paths.length > 1 ? anyOf(paths) : paths[0];
  });
  return queries.length > 1 ? withMinimum(joined(queries, options.all), options.minimum) : queries[0];
}
