import type { Input } from '../../input.js';
import type { Field } from '../mapping/field.js';
import { postingsOf } from '../field-indices/postings.js';
import { someValue, type Term } from '../../values.js';
import { union } from './combine.js';
import { filter, type Query } from './query.js';
import { queryText } from './query-text.js';

/** Every term of the field that a predicate accepts, unscored. */
export function termsWhere(field: Field, accepts: (term: Term) => boolean): Query {
  return filter(
    (row) => someValue(field.read(row), accepts),
    (segment) => {
      const lists: number[][] = [];
      const { terms } = postingsOf(segment, field);
      for (const term of terms.keys()) if (accepts(term)) lists.push(terms.get(term)!.positions);
      return union(segment.rows.length, lists);
    },
    undefined,
    { field, accepts },
  );
}

export function requireStrings(field: Field, at: Input): void {
  if (field.type === 'number' || field.type === 'date' || field.type === 'boolean') {
    at.fail(`this query needs a keyword or text field, not a ${field.type} field`);
  }
}

/** The server ignores the case of ASCII letters only. */
const foldAscii = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

/** Strings that stand in some relation to `text`. */
export function stringsLike(
  field: Field,
  text: string,
  ignoreCase: boolean,
  relation: (text: string) => (term: string) => boolean,
): Query {
  const accepts = relation(ignoreCase ? foldAscii(text) : text);
  return termsWhere(field, (term) => typeof term === 'string' && accepts(ignoreCase ? foldAscii(term) : term));
}

/** The text of a pattern or fuzzy clause: never analysed, but normalised as a keyword field's values are. */
export function normalized(field: Field, value: Input): string {
  requireStrings(field, value);
  return field.type === 'keyword' ? field.analyzer(queryText(value))[0] : queryText(value);
}

/** The query of a clause that takes a pattern and `case_insensitive`. */
export function patternQuery(field: Field, value: Input, options: Input, relation: typeof equalTo): Query {
  return stringsLike(field, normalized(field, value), options.at('case_insensitive').boolean(), relation);
}

export const equalTo = (text: string) => (term: string): boolean => term === text;
