import type { Input } from '../../../input.js';
import { MAX_TERMS } from '../../../limits.js';
import type { Context } from '../../../search/context.js';
import { booleanOf } from '../../../search/mapping/field-types.js';
import { queryText } from '../../../search/queries/query-text.js';
import { spelledValue } from '../../../search/queries/term.js';
import { isDate, type Term } from '../../../values.js';
import { regexpMatcher } from '../../patterns/regexp.js';
import { TermsSource } from '../columns/terms-source.js';
import type { Keys } from './groups.js';

/** A value from the request as a key of the field. An unmapped one stays as it is. */
export function requestedTerm({ field, style }: TermsSource, input: Input, context: Context): Term {
  const text = queryText(input);
  if (field.type === 'date') return context.date(input, style);
  if (field.type === 'number') return field.convert(input.number()) ?? input.number();
  if (field.type === 'boolean') return booleanOf(input.value) ?? input.expected('true or false');
  if (field.type !== 'unmapped') return text;
  return isDate(input.value) ? +input.value : (input.value as Term);
}

/** Reads `include` or `exclude`: a list of values, or a regular expression. */
function termTest(input: Input, source: TermsSource, context: Context): ((term: Term) => boolean) | undefined {
  if (!input.given) return undefined;
  const { type } = source.field;
  if (typeof input.value === 'string') {
    if (type !== 'keyword' && type !== 'unmapped') input.expected(`an array of values for a ${type} field`);
    context.countClauses(1, input);
    const matches = regexpMatcher(input);
    return (term) => matches(String(term));
  }
  if (!Array.isArray(input.value)) input.expected('an array of values or a regular expression');
  const items = input.limitedItems(MAX_TERMS);
  context.countClauses(items.length >> 6, input);
  const listed = new Set(items.map((item) => requestedTerm(source, item, context)));
  // Unmapped, 7 and '7' name each other, as they do in a term query.
  if (type === 'unmapped') for (const term of listed) listed.add(String(term)).add(spelledValue(String(term)) ?? term);
  return (term) => listed.has(term);
}

/** A key for each term of a field that `include` and `exclude` let through. */
export function termKeys(body: Input, context: Context): Keys & { readonly source: TermsSource } {
  const source = new TermsSource(body, context);
  const included = termTest(body.at('include'), source, context);
  const excluded = termTest(body.at('exclude'), source, context);
  if (!included && !excluded) return { source, keyOf: (term) => term, group: source.group.bind(source) };
  const accepts = (term: Term): boolean => (!included || included(term)) && !excluded?.(term);
  return {
    source,
    keyOf: (term) => (accepts(term) ? term : undefined),
    group(selection, withRows, visit) {
      source.group(selection, withRows, (term, ...rest) => accepts(term) && visit(term, ...rest));
    },
  };
}
