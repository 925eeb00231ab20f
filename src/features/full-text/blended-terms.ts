// Queries that score several terms by shared statistics, so that the rarest of them does not win by its rarity.
import { documentFrequency, postingsOf } from '../../search/field-indices/postings.js';
import type { Field } from '../../search/mapping/field.js';
import { bm25Of, scoredTerm, termMatcher } from '../../search/queries/bm25.js';
import { combine } from '../../search/queries/combine.js';
import { anyOf } from '../../search/queries/compound.js';
import { occurring, scored } from '../../search/queries/matches.js';
import type { Query } from '../../search/queries/query.js';
import type { View } from '../../search/view.js';
import { bestOf } from '../scoring/best-of.js';

/** A field, and the factor of its scores. */
export interface BoostedField {
  readonly field: Field;
  readonly boost: number;
}

/** Terms of one field that count as one: as common as the commonest, and occurring as often as all together. */
export function synonyms(field: Field, terms: readonly string[]): Query {
  if (terms.length === 1) return scoredTerm(field, terms[0]);
  const any = anyOf(terms.map((term) => scoredTerm(field, term)));
  if (field.type !== 'text') return any;
  return {
    ...any,
    prepare(view, boost) {
      if (!boost) return any.prepare(view, 0);
      const holders = Math.max(...terms.map((term) => documentFrequency(view, field, term)));
      const { weight, perLength } = bm25Of(view, field, [holders], boost);
      return (segment) => {
        const { terms: postings, norms } = postingsOf(segment, field);
        const counts = terms.flatMap((term) => postings.get(term) ?? []).map((p) => scored(p.positions, p.frequencies));
        const { positions, scores = [] } = combine(segment.rows.length, [], counts, 1, [], true);
        return occurring(positions, weight, { frequencies: scores, norms, perLength });
      };
    },
  };
}

const rowsWith = (view: View, field: Field): number =>
  view.segments.reduce((sum, segment) => sum + postingsOf(segment, field).statistics(view, segment)[0], 0);

/**
 * A word in any of several fields, for `cross_fields`. It counts everywhere as common as where it is commonest. As on
 * the server, each field in which it is rarer counts one more document, so that ties go to the likeliest field.
 */
export function acrossFields(fields: readonly BoostedField[], terms: readonly string[], tieBreaker: number): Query {
  const pairs = fields.flatMap((each) => terms.map((term) => ({ ...each, term })));
  const any = anyOf(pairs.map(({ field, term }) => scoredTerm(field, term)));
  return {
    ...any,
    prepare(view, outer) {
      if (!outer) return any.prepare(view, 0);
      const counted = pairs.map((pair) => ({ ...pair, holders: documentFrequency(view, pair.field, pair.term) }));
      const counts = [...new Set(counted.map(({ holders }) => holders))].sort((a, b) => b - a);
      const parts = counted.map(({ field, term, boost, holders }): Query => {
        const blended = Math.min(counts[0] + counts.indexOf(holders), rowsWith(view, field));
        return { ...any, prepare: () => termMatcher(view, field, term, outer * boost, blended) };
      });
      return bestOf(parts, tieBreaker).prepare(view, outer);
    },
  };
}
