import { NeartimeError } from '../../errors.js';
import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import { bool, type Clauses, minimumShouldMatch } from '../../search/queries/compound.js';
import { MATCH_ALL, MATCH_NONE, type Query } from '../../search/queries/query.js';
import type { Analyzer } from '../../search/types/mappings.js';
import { type Fuzziness, maxExpansions, readFuzziness } from './fuzzy.js';
import { analyzerOf } from './text-type.js';

/** How the words of a text become a query. */
export interface TextOptions {
  readonly context: Context;
  /** Takes the place of each field's own. */
  readonly analyzer?: Analyzer;
  /** Whether every word is required. */
  readonly all: boolean;
  /** `minimum_should_match`, for the words in each field. */
  readonly minimum?: Input;
  /** What a text without words matches. If this is unset it gives no query, and the clause around it leaves it out. */
  readonly ifNoWords?: Query;
  readonly fuzziness?: Fuzziness;
  readonly slop: number;
  /** How many terms the last word of a `phrase_prefix` stands for. */
  readonly expansions: number;
  /** Whether a value that does not fit a field's type matches nothing there, rather than fails. */
  readonly lenient: boolean;
  /** Whether the words of a longer synonym must stand side by side. */
  readonly synonymPhrases: boolean;
  /** Set if no text may fail by its size: words are not counted, and one that passes a limit matches nothing. */
  readonly unlimited?: boolean;
}

/** Reads the parameters that the full-text clauses share. */
export function readTextOptions(options: Input, context: Context, lenient = false): TextOptions {
  const fuzziness = options.at('fuzziness').given ? readFuzziness(options) : undefined;
  const minimum = options.at('minimum_should_match');
  // A mistake in it is reported whatever the text, not only once that has two words.
  minimumShouldMatch(minimum, Infinity);
  return {
    context,
    analyzer: analyzerOf(options.at('analyzer'), context.mapping),
    all: options.at('operator').choice(['or', 'and'], 'or') === 'and',
    minimum,
    ifNoWords: options.at('zero_terms_query').choice(['none', 'all'], 'none') === 'all' ? MATCH_ALL : MATCH_NONE,
    fuzziness,
    slop: options.at('slop').integer(0),
    expansions: maxExpansions(options.at('max_expansions')),
    lenient: options.at('lenient').boolean(lenient),
    synonymPhrases: options.at('auto_generate_synonyms_phrase_query').boolean(true),
  };
}

/** A query that may remember the clauses that it was made of, so that `minimum_should_match` can be put on it later. */
export type TextQuery = Query & { readonly clauses?: Clauses };

export const booleanOf = (clauses: Clauses): TextQuery => ({ ...bool(clauses), clauses });

/** All of the queries or any of them. */
export const joined = (queries: readonly Query[], all: boolean): TextQuery =>
  booleanOf(all ? { must: queries } : { should: queries });

export function withMinimum(query: TextQuery, minimum: Input | undefined): TextQuery {
  const { clauses } = query;
  if (!clauses || !minimum?.given) return query;
  return bool({ ...clauses, minimum: minimumShouldMatch(minimum, clauses.should?.length ?? 0) });
}

/** Builds the query for one field. If the options are lenient, a value that does not fit it matches nothing. */
export function leniently<Q>({ lenient, unlimited }: TextOptions, build: () => Q): Q | Query {
  try {
    return build();
  } catch (error) {
    if (lenient && error instanceof NeartimeError && error.code === 'invalid_request') return MATCH_NONE;
    if (unlimited && error instanceof NeartimeError && error.code === 'limit_exceeded') return MATCH_NONE;
    throw error;
  }
}
