import { MAX_EXPANSIONS } from '../../limits.js';
import type { Context } from '../../search/context.js';
import { editDistance } from '../../algorithms/edit-distance.js';
import type { Input } from '../../input.js';
import type { Field } from '../../search/mapping/field.js';
import { documentFrequency, postingsOf } from '../../search/field-indices/postings.js';
import { compareTerms, someValue } from '../../values.js';
import { termMatcher } from '../../search/queries/bm25.js';
import { combine } from '../../search/queries/combine.js';
import { onField } from '../../search/queries/clause.js';
import { normalized } from '../../search/queries/pattern.js';
import type { Query } from '../../search/queries/query.js';
import { queryText } from '../../search/queries/query-text.js';
import { checkPatternLength } from '../patterns/pattern-length.js';

const codePoints = (text: string): ArrayLike<string> => (/[\ud800-\udbff]/.test(text) ? [...text] : text);

/** Reads `fuzziness` into the edits allowed for a word of a given length. */
function editsAllowed(input: Input): (length: number) => number {
  const text = input.given ? queryText(input) : 'auto';
  if (/^[012]$/.test(text)) return () => +text;
  const [, low = 3, high = 6] = /^auto(?::(\d+),(\d+))?$/i.exec(text) ?? input.expected('0, 1, 2 or "AUTO"');
  return (length) => (length < +low ? 0 : length < +high ? 1 : 2);
}

/** Reads how many indexed terms a fuzzy word or the end of a phrase may stand for. */
export function maxExpansions(input: Input): number {
  const expansions = input.integer(50, 1);
  return expansions > MAX_EXPANSIONS ? input.exceeds(MAX_EXPANSIONS, 'expansions') : expansions;
}

/** How far a term may be from a word. */
export interface Fuzziness {
  readonly edits: (length: number) => number;
  readonly prefixLength: number;
  readonly expansions: number;
  readonly swaps: boolean;
  /** The clause, for errors. */
  readonly at: Input;
}

/** Clauses differ in which of the parameters' names begin with `fuzzy_`. */
export function readFuzziness(options: Input, prefix = '', swapsPrefix = 'fuzzy_'): Fuzziness {
  return {
    edits: editsAllowed(options.at('fuzziness')),
    prefixLength: options.at(`${prefix}prefix_length`).integer(0),
    expansions: maxExpansions(options.at(`${prefix}max_expansions`)),
    swaps: options.at(`${swapsPrefix}transpositions`).boolean(true),
    at: options,
  };
}

/** As in Lucene, the most similar terms in the index, each scored as if it were as common as the commonest. */
export function fuzzy(field: Field, word: string, fuzziness: Fuzziness, context: Context): Query {
  const { edits, prefixLength, expansions, swaps, at } = fuzziness;
  context.needsIndex = true;
  checkPatternLength(word, at);
  const letters = [...word];
  const limit = edits(letters.length);
  const prefix = letters.slice(0, prefixLength).join('');
  const rest = letters.slice(prefixLength);

  function similarity(term: unknown): number | undefined {
    if (typeof term !== 'string' || Math.abs(term.length - word.length) > 2 * limit) return undefined;
    if (!term.startsWith(prefix)) return undefined;
    const distance = editDistance(rest, codePoints(term.slice(prefix.length)), limit, swaps);
    if (distance > limit) return undefined;
    return distance ? 1 - distance / Math.min(letters.length, codePoints(term).length) : 1;
  }

  return {
    // Knowing no index, this accepts every similar term, also one that `max_expansions` would leave out.
    test: (row) => someValue(field.read(row), (term) => similarity(term) !== undefined),
    prepare(view, boost) {
      const similar = new Map<string, number>();
      for (const segment of view.segments) {
        for (const term of postingsOf(segment, field).terms.keys()) {
          const closeness = similarity(term);
          if (closeness !== undefined) similar.set(term as string, closeness);
        }
      }
      const best = [...similar]
        .map(([term, closeness]) => ({ term, closeness, holders: documentFrequency(view, field, term) }))
        .filter(({ holders }) => holders)
        .sort((a, b) => b.closeness - a.closeness || compareTerms(a.term, b.term))
        .slice(0, expansions);
      const holders = Math.max(...best.map((each) => each.holders));
      const matchers = best.map(({ term, closeness }) =>
        termMatcher(view, field, term, boost * Math.max(0, closeness), holders),
      );
      return (segment) => combine(segment.rows.length, [], matchers.map((match) => match(segment)), 1, [], boost > 0);
    },
    score: undefined,
    anchor: undefined,
    sought: { field, accepts: (term) => similarity(term) !== undefined },
  };
}

export const fuzzyClause = /* @__PURE__ */ onField(
  'value',
  ['fuzziness', 'prefix_length', 'max_expansions', 'transpositions', 'rewrite'],
  (field, value, options, context) => fuzzy(field, normalized(field, value), readFuzziness(options, '', ''), context),
);
