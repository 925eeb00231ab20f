import type { Input } from '../../input.js';
import type { Context } from '../context.js';
import type { Field } from '../mapping/field.js';
import { type Clause, COMMON_PARAMETERS, compileQuery, onField, withCommon, withParameters } from './clause.js';
import { bool, minimumShouldMatch } from './compound.js';
import { equalTo, patternQuery } from './pattern.js';
import { constantScore, MATCH_ALL, MATCH_NONE, type Query } from './query.js';
import { range, RANGE_PARAMETERS } from './range.js';
import { term, terms, termSet } from './term.js';

export function exists(field: Field, context: Context): Query {
  // An object has no values of its own, so only its presence shows a live search that it came or went.
  context.queried.push(field.presence);
  return termSet(field.presence, [true]);
}

const OCCURRENCES = ['must', 'filter', 'should', 'must_not'];

function withoutPattern(name: Input): string {
  return name.string().includes('*') ? name.fail('field patterns are not supported; name each field') : name.string();
}

/** The query clauses of every store. Features bring the others. */
export const CORE_CLAUSES: Readonly<Record<string, Clause>> = {
  match_all: withParameters([], () => MATCH_ALL),
  match_none: withParameters([], () => MATCH_NONE),
  term: onField('value', ['case_insensitive'], (field, value, options, context) =>
    options.at('case_insensitive').boolean()
      ? patternQuery(field, value, options, equalTo)
      : term(field, value, context),
  ),
  terms(body, context) {
    const names = body.keys().filter((key) => !COMMON_PARAMETERS.includes(key) || Array.isArray(body.at(key).value));
    if (names.length !== 1) body.fail('expected exactly one field with an array of values');
    const query = terms(context.field(names[0], body), body.at(names[0]), context);
    return COMMON_PARAMETERS.includes(names[0]) ? query : withCommon(query, body, context);
  },
  range: onField('gte', RANGE_PARAMETERS, (field, value, options, context) =>
    options.given ? range(field, options, context, exists) : value.expected('bounds such as { gte: 1, lt: 5 }'),
  ),
  exists: withParameters(['field'], (body, context) => {
    const field = context.mapping.anyField(withoutPattern(body.at('field')), body);
    context.queried.push(field);
    return exists(field, context);
  }),
  ids: withParameters(['values'], (body, context) => terms(context.mapping.id, body.at('values'), context)),
  constant_score: withParameters(['filter'], (body, context) =>
    constantScore(compileQuery(body.at('filter'), context)),
  ),
  bool: withParameters([...OCCURRENCES, 'minimum_should_match', 'adjust_pure_negative'], (body, context) => {
    const [must, filter, should, mustNot] = OCCURRENCES.map((key) =>
      body.at(key).limitedItems().map((item) => compileQuery(item, context)),
    );
    const minimum = minimumShouldMatch(body.at('minimum_should_match'), should.length);
    if (must.length + filter.length + should.length) return bool({ must, filter, should, mustNot, minimum });
    // The server ignores the minimum of a query that can only exclude.
    return mustNot.length && !body.at('adjust_pure_negative').boolean(true) ? MATCH_NONE : bool({ mustNot });
  }),
};
