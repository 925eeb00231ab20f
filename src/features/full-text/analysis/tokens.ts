import { lowercase } from '../../../search/mapping/lowercase.js';
import type { Stacking } from '../../../search/mapping/stacked-tokens.js';
import type { Token } from '../../../search/queries/query.js';
import type { Analyzer } from '../../../search/types/mappings.js';
import { tokenize } from './tokenizer.js';

export type { Token };

/** An analyser that can tell more than the terms. All but users' functions are of this kind. */
export interface DetailedAnalyzer extends Analyzer, Stacking {
  /** The same terms in the same order, with their places. */
  tokens(text: string): Token[];
  /** Applies only the steps that work on each character, such as lowercasing, as a pattern needs. */
  normalize(text: string): string;
  /** The mapping's `position_increment_gap`: how many positions lie between two values of one field. */
  readonly gap?: number;
}

/** Gives an analyser its details. */
export function detailed(analyze: Analyzer, details: Pick<DetailedAnalyzer, keyof DetailedAnalyzer>): DetailedAnalyzer {
  return Object.assign(analyze, details);
}

/** The words of `text` by Unicode's word boundaries. Terms are cut from `spelling`, a string of the same length. */
export function standardTokens(text: string, spelling = text): Token[] {
  const starts: number[] = [];
  return tokenize(text, spelling, starts).map((term, position) => {
    const start = starts[position];
    return { term, start, end: start + term.length, position };
  });
}

/** A token for each match of a global pattern. */
export function matchedTokens(text: string, pattern: RegExp): Token[] {
  return Array.from(text.matchAll(pattern), ({ 0: term, index: start }, position) => (
    { term, start, end: start + term.length, position }
  ));
}

/**
 * A user's function gives terms alone. Each is placed at the next word that gives it when analysed alone, or else
 * where the text spells it. One that is found in neither way gets an empty range.
 */
function guessTokens(analyze: Analyzer, text: string): Token[] {
  const sources = new Map<string, Token[]>();
  for (const word of standardTokens(text).reverse()) {
    for (const term of analyze(word.term)) (sources.get(term) ?? sources.set(term, []).get(term)!).push(word);
  }
  const lower = lowercase(text);
  const searchedTo = new Map<string, number>();
  let previous = 0;
  return analyze(text).map((term, position) => {
    const word = sources.get(term)?.pop();
    const found = word?.start ?? lower.indexOf(lowercase(term), Math.max(previous, searchedTo.get(term) ?? 0));
    searchedTo.set(term, found < 0 ? text.length : found + 1);
    if (found < 0) return { term, start: previous, end: previous, position };
    previous = found;
    return { term, start: found, end: word?.end ?? found + term.length, position };
  });
}

/** The terms that an analyser makes of a text, with their places in it. */
export function tokensOf(analyzer: Analyzer, text: string): Token[] {
  return (analyzer as Partial<DetailedAnalyzer>).tokens?.(text) ?? guessTokens(analyzer, text);
}
