import { MAX_TERMS } from '../../limits.js';
import type { Context } from '../context.js';
import type { Input } from '../../input.js';
import { type Field, isoTime } from '../mapping/field.js';
import { booleanOf, numberOf } from '../mapping/field-types.js';
import { postingsOf } from '../field-indices/postings.js';
import { someValue, type Term } from '../../values.js';
import { scoredTerm } from './bm25.js';
import { union } from './combine.js';
import { anyOf } from './compound.js';
import { constantScore, filter, type Query } from './query.js';
import { queryText } from './query-text.js';
import { numberRange } from './range.js';

/** Any of the terms, unscored. */
export function termSet(field: Field, terms: readonly Term[]): Query {
  const wanted = new Set(terms);
  const isWanted = (term: Term): boolean => wanted.has(term);
  return filter(
    (row) => someValue(field.read(row), isWanted),
    (segment) => {
      const postings = postingsOf(segment, field).terms;
      const lists: number[][] = [];
      for (const term of wanted) if (postings.has(term)) lists.push(postings.get(term)!.positions);
      return lists.length === 1 ? lists[0] : union(segment.rows.length, lists);
    },
    { field, terms: [...wanted] },
    { field, accepts: isWanted },
  );
}

/** The number or boolean that a text spells exactly: `'7'` does, `'007'` does not. */
export function spelledValue(text: string): number | boolean | undefined {
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isFinite(+text) && String(+text) === text ? +text : undefined;
}

export function isDateValue(field: Field, input: Input): boolean {
  if (field.type !== 'unmapped') return field.type === 'date';
  return field.comparable !== field && isoTime(queryText(input)) !== undefined;
}

/** The indexed terms that equal a value. Unmapped, `7` and `'7'` find each other, as under either mapping. */
function termsEqualTo(field: Field, input: Input): Term[] {
  const text = queryText(input);
  if (field.type === 'number') return [field.round(numberOf(input.value) ?? input.expected('a number'))];
  if (field.type === 'boolean') return [booleanOf(input.value) ?? input.expected('true or false')];
  if (field.type === 'keyword') return [field.convert(text) ?? text];
  const spelled = field.type === 'unmapped' ? spelledValue(text) : undefined;
  return spelled === undefined ? [text] : [text, spelled];
}

/** A date without a time of day equals the whole of that day, as on the server. */
function dateSpan(field: Field, input: Input, context: Context): [number, number] {
  const style = context.dateStyle(field);
  return [context.date(input, style), context.date(input, style, true)];
}

export function term(field: Field, input: Input, context: Context): Query {
  if (isDateValue(field, input)) return numberRange(field.comparable, ...dateSpan(field, input, context));
  const terms = termsEqualTo(field, input);
  const unscored = terms.length > 1 || field.type === 'number' || field === context.mapping.id;
  return unscored ? termSet(field, terms) : scoredTerm(field, terms[0]);
}

export function terms(field: Field, input: Input, context: Context): Query {
  if (!Array.isArray(input.value)) input.expected('an array');
  const items = input.limitedItems(MAX_TERMS);
  context.countClauses(items.length >> 6, input);
  const exact: Term[] = [];
  const instants: number[] = [];
  const spans: Query[] = [];
  for (const item of items) {
    if (!isDateValue(field, item)) exact.push(...termsEqualTo(field, item));
    else {
      const [from, to] = dateSpan(field, item, context);
      if (from === to) instants.push(from);
      else spans.push(numberRange(field.comparable, from, to));
    }
  }
  if (!instants.length && !spans.length) return termSet(field, exact);
  context.countClauses(spans.length, input);
  return constantScore(anyOf([termSet(field, exact), termSet(field.comparable, instants), ...spans]));
}
