import type { Input } from '../../input.js';
import type { Field } from '../../search/mapping/field.js';
import { onField } from '../../search/queries/clause.js';
import { normalized, termsWhere } from '../../search/queries/pattern.js';
import type { Query } from '../../search/queries/query.js';
import { Expressions } from './derivatives.js';
import { readFlags } from './flags.js';
import { checkPatternLength } from './pattern-length.js';
import { OPERATORS, parseRegexp } from './regexp-parser.js';

/** Tests whole texts against the regular expression in `input`, in time linear in their length. */
export function regexpMatcher(input: Input, operators = OPERATORS.ALL, ignoreCase = false): (text: string) => boolean {
  checkPatternLength(typeof input.value === 'string' ? input.value : input.expected('a regular expression'), input);
  const expressions = new Expressions();
  const start = parseRegexp(input, expressions, operators, ignoreCase);
  return (text) => expressions.matches(start, text);
}

export function regexpQuery(field: Field, matches: (text: string) => boolean): Query {
  return termsWhere(field, (term) => typeof term === 'string' && matches(term));
}

export const regexpClause = /* @__PURE__ */ onField(
  'value',
  ['flags', 'flags_value', 'case_insensitive', 'max_determinized_states', 'rewrite'],
  (field, value, options) => {
    const operators = readFlags(options.at(options.at('flags').given ? 'flags' : 'flags_value'), OPERATORS);
    const pattern = value.with(normalized(field, value));
    return regexpQuery(field, regexpMatcher(pattern, operators, options.at('case_insensitive').boolean()));
  },
);
