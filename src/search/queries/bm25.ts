import type { Field } from '../mapping/field.js';
import { documentFrequency, postingsOf } from '../field-indices/postings.js';
import { listOf, type Term } from '../../values.js';
import type { View } from '../view.js';
import { B, K1, NO_MATCHES, occurring, saturation, tied } from './matches.js';
import type { Matcher, Query } from './query.js';

/** BM25 for some terms of one field, with the factor k1 + 1 that Elasticsearch and OpenSearch 2 report. */
export interface Bm25 {
  readonly weight: number;
  readonly perLength: number;
}

/** `frequencies` has the number of documents that hold each term; a phrase has several. */
export function bm25Of(view: View, field: Field, frequencies: readonly number[], boost: number): Bm25 {
  let holders = 0;
  let totalLength = 0;
  for (const segment of view.segments) {
    const [count, length] = postingsOf(segment, field).statistics(view, segment);
    holders += count;
    totalLength += length;
  }
  const idf = frequencies.reduce((sum, n) => sum + Math.log(1 + (holders - n + 0.5) / (n + 0.5)), 0);
  return { weight: boost * (K1 + 1) * idf, perLength: holders ? (K1 * B * holders) / totalLength : 0 };
}

export function scoreOf({ weight, perLength }: Bm25, frequency: number, length: number): number {
  return weight * saturation(frequency, length, perLength);
}

/** Matches one term. `holders` stands in for the number of documents that hold it. */
export function termMatcher(view: View, field: Field, term: Term, boost: number, holders?: number): Matcher {
  const bm25 = boost ? bm25Of(view, field, [holders ?? documentFrequency(view, field, term)], boost) : undefined;
  return (segment) => {
    const { terms, norms } = postingsOf(segment, field);
    const posting = terms.get(term);
    if (!posting) return NO_MATCHES;
    const { positions, frequencies } = posting;
    if (!bm25 || !frequencies) return tied(positions, bm25 ? scoreOf(bm25, 1, 1) : 0);
    return occurring(positions, bm25.weight, { frequencies, norms, perLength: bm25.perLength });
  };
}

/** One term, scored by BM25. */
export function scoredTerm(field: Field, term: Term): Query {
  return {
    test(row) {
      const values = field.read(row);
      return values === term || (typeof values === 'object' && listOf(values).includes(term));
    },
    prepare: (view, boost) => termMatcher(view, field, term, boost),
    // All hits tie. Their BM25 score would move with every write to the index, and re-render an unchanged list.
    score: field.type === 'unmapped' ? 1 : undefined,
    anchor: { field, terms: [term] },
    sought: { field, accepts: (other) => other === term },
  };
}
