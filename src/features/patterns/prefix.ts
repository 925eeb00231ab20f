import { type Postings, postingsOf } from '../../search/field-indices/postings.js';
import type { Field } from '../../search/mapping/field.js';
import { onField } from '../../search/queries/clause.js';
import { normalized, patternQuery, termsWhere } from '../../search/queries/pattern.js';
import { filter, type Query } from '../../search/queries/query.js';
import type { Segment } from '../../search/view.js';
import { someValue, type Term } from '../../values.js';

const startingWith = (prefix: string) => (term: Term): boolean => typeof term === 'string' && term.startsWith(prefix);

/** A segment's terms that start with a prefix, in no order. */
export function termsWithPrefix({ byInitial }: Postings, prefix: string): string[] {
  const candidates = prefix ? (byInitial[prefix.charCodeAt(0) & 0xff] ?? []) : (byInitial.flat() as string[]);
  return candidates.filter(startingWith(prefix));
}

/** Rows with a term that starts with a prefix, unscored. */
export function prefixQuery(field: Field, prefix: string): Query {
  const accepts = startingWith(prefix);
  if (!prefix) return termsWhere(field, accepts);
  const select = (segment: Segment): number[] =>
    postingsOf(segment, field).terms.positionsWithPrefix(prefix, segment.rows.length);
  return filter((row) => someValue(field.read(row), accepts), select, undefined, { field, accepts });
}

export const prefixClause = /* @__PURE__ */ onField('value', ['case_insensitive', 'rewrite'], (field, value, options) =>
  options.at('case_insensitive').boolean()
    ? patternQuery(field, value, options, startingWith)
    : prefixQuery(field, normalized(field, value)),
);
