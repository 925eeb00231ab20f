import type { Context } from '../context.js';
import { type Input, NO_OPTIONS } from '../../input.js';
import type { Field } from '../mapping/field.js';
import { isRecord } from '../../values.js';
import { bool, minimumShouldMatch } from './compound.js';
import { fuzzy, FUZZY_PARAMETERS } from '../../features/full-text/fuzzy.js';
import { match, MATCH_PARAMETERS, type MatchKind, multiMatch, PHRASE_PARAMETERS } from '../../features/full-text/match.js';
import { checkPatternLength, equalTo, fitting, requireStrings, startingWith, stringsLike } from './pattern.js';
import { boosted, constantScore, MATCH_ALL, MATCH_NONE, type Query } from './query.js';
import { range, RANGE_PARAMETERS } from './range.js';
import { queryText, term, terms, termSet } from './term.js';

type Clause = (body: Input, context: Context) => Query;

const withBoost = (query: Query, options: Input): Query => boosted(query, options.at('boost').number(1, 0));

/** A clause of the form `{ parameter: … }`. */
function withParameters(parameters: readonly string[], compile: Clause): Clause {
  const known = [...parameters, 'boost'];
  return (body, context) => {
    body.keys(known);
    return withBoost(compile(body, context), body);
  };
}

/** A clause of the form `{ field: value }`, or in full `{ field: { [valueKey]: value, parameter: … } }`. */
function onField(
  valueKey: string,
  parameters: readonly string[],
  compile: (field: Field, value: Input, options: Input, context: Context) => Query,
): Clause {
  const known = [valueKey, ...parameters, 'boost'];
  return (body, context) => {
    const name = body.onlyKey('field with a value');
    const input = body.at(name);
    const field = context.field(name, input);
    if (!isRecord(input.value)) return compile(field, input, NO_OPTIONS, context);
    input.keys(known);
    return withBoost(compile(field, input.at(valueKey), input, context), input);
  };
}

/** The text of a pattern or fuzzy clause: never analysed, but normalised as a keyword field's values are. */
function normalized(field: Field, value: Input): string {
  requireStrings(field, value);
  return field.type === 'keyword' ? field.analyzer(queryText(value))[0] : queryText(value);
}

function pattern(field: Field, value: Input, options: Input, relation: typeof equalTo): Query {
  return stringsLike(field, normalized(field, value), options.at('case_insensitive').boolean(), relation);
}

const fullText = (kind: MatchKind, parameters: readonly string[]): Clause =>
  onField('query', parameters, (field, value, options, context) => match(kind, field, value, options, context));

const exists = (field: Field): Query => termSet(field.presence, [true]);

/** Every query clause. A new one is added here. */
const CLAUSES: Readonly<Record<string, Clause>> = {
  match_all: withParameters([], () => MATCH_ALL),
  match_none: withParameters([], () => MATCH_NONE),
  term: onField('value', ['case_insensitive'], (field, value, options, context) =>
    options.at('case_insensitive').boolean() ? pattern(field, value, options, equalTo) : term(field, value, context),
  ),
  terms(body, context) {
    const names = body.keys().filter((key) => key !== 'boost' || Array.isArray(body.at(key).value));
    if (names.length !== 1) body.fail('expected exactly one field with an array of values');
    const query = terms(context.field(names[0], body), body.at(names[0]), context);
    return names[0] === 'boost' ? query : withBoost(query, body);
  },
  range: onField('gte', [...RANGE_PARAMETERS, 'format', 'time_zone'], (field, value, options, context) =>
    options.given ? range(field, options, context, exists) : value.expected('bounds such as { gte: 1, lt: 5 }'),
  ),
  exists: withParameters(['field'], (body, context) => exists(context.listedField(body.at('field').string(), body))),
  ids: withParameters(['values'], (body, context) => terms(context.mapping.id, body.at('values'), context)),
  prefix: onField('value', ['case_insensitive'], (field, value, options) =>
    pattern(field, value, options, startingWith),
  ),
  wildcard: onField('value', ['wildcard', 'case_insensitive'], (field, value, options) => {
    const input = options.at('wildcard').given ? options.at('wildcard') : value;
    checkPatternLength(queryText(input), input);
    return pattern(field, input, options, fitting);
  }),
  fuzzy: onField('value', [...FUZZY_PARAMETERS, 'transpositions'], (field, value, options, context) =>
    fuzzy(options, options.at('transpositions'), context)(field, normalized(field, value)),
  ),
  match: fullText('words', MATCH_PARAMETERS),
  match_phrase: fullText('phrase', PHRASE_PARAMETERS),
  match_bool_prefix: fullText('bool_prefix', MATCH_PARAMETERS),
  multi_match: withParameters(['query', 'fields', 'type', 'tie_breaker', ...MATCH_PARAMETERS], multiMatch),
  constant_score: withParameters(['filter'], (body, context) =>
    constantScore(compileQuery(body.at('filter'), context)),
  ),
  bool: withParameters(['must', 'filter', 'should', 'must_not', 'minimum_should_match'], (body, context) => {
    const [must, filter, should, mustNot] = ['must', 'filter', 'should', 'must_not'].map((key) =>
      body.at(key).limitedItems().map((item) => compileQuery(item, context)),
    );
    const minimum = minimumShouldMatch(body.at('minimum_should_match'), should.length);
    // The server ignores the minimum of a query that can only exclude.
    return bool({ must, filter, should, mustNot, minimum: must.length + filter.length + should.length && minimum });
  }),
};

const CLAUSE_NAMES = Object.keys(CLAUSES);

export function compileQuery(input: Input, context: Context): Query {
  const name = input.onlyKey('query clause', CLAUSE_NAMES);
  return context.nested(input, () => CLAUSES[name](input.at(name), context));
}
