import { type Input, NO_OPTIONS } from '../../input.js';
import { isRecord } from '../../values.js';
import type { Context } from '../context.js';
import type { Field } from '../mapping/field.js';
import { boosted, type Query } from './query.js';

/** Compiles the body of one kind of query clause. */
export type Clause = (body: Input, context: Context) => Query;

/** The parameters that every clause takes. */
export const COMMON_PARAMETERS = ['boost', '_name'];

export const withBoost = (query: Query, options: Input): Query => boosted(query, options.at('boost').number(1, 0));

export function withName(query: Query, options: Input, context: Context): Query {
  const name = options.at('_name');
  if (name.given) context.mapping.features.require('namedQuery', '"_name"', name)(name, query, context);
  return query;
}

/** Applies the parameters that every clause takes. */
export const withCommon = (query: Query, options: Input, context: Context): Query =>
  withBoost(withName(query, options, context), options);

/** A clause of the form `{ parameter: … }`. */
export function withParameters(parameters: readonly string[], compile: Clause): Clause {
  const known = [...parameters, ...COMMON_PARAMETERS];
  return (body, context) => {
    body.keys(known);
    return withCommon(compile(body, context), body, context);
  };
}

/** A clause of the form `{ field: value }`, or in full `{ field: { [valueKey]: value, parameter: … } }`. */
export function onField(
  valueKey: string,
  parameters: readonly string[],
  compile: (field: Field, value: Input, options: Input, context: Context) => Query,
): Clause {
  const known = [valueKey, ...parameters, ...COMMON_PARAMETERS];
  return (body, context) => {
    const name = body.onlyKey('field with a value');
    const input = body.at(name);
    const field = context.field(name, input);
    if (!isRecord(input.value)) return compile(field, input, NO_OPTIONS, context);
    input.keys(known);
    return withCommon(compile(field, input.at(valueKey), input, context), input, context);
  };
}

/** Compiles a clause of any kind that the store has. */
export function compileQuery(input: Input, context: Context): Query {
  const { features } = context.mapping;
  const name = input.onlyKey('query clause', features.names('clauses'));
  const body = input.at(name);
  return context.nested(input, () => features.find('clauses', name, body)!(body, context));
}
