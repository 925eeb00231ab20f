import type { Input } from '../../input.js';
import { Context } from '../../search/context.js';
import type { Plan } from '../../search/plan.js';
import { compileQuery } from '../../search/queries/clause.js';
import type { Data } from '../../values.js';
import { type LocatedRow, scoreOf } from './located-row.js';

/** Whether the document in question matches a clause, given as JSON. */
type Matches = (clause: unknown) => boolean;

/** For each clause that wraps one query, the key of that query. */
const WRAPPED = new Map([
  ['constant_score', 'filter'],
  ['function_score', 'query'],
  ['boosting', 'positive'],
]);

const bodyOf = (clause: Input): Input => clause.at(clause.onlyKey('query clause'));

/** The path of the innermost part of a clause that rules the document out by itself; `undefined` if it matches. */
function failureIn(clause: Input, matches: Matches): string | undefined {
  if (!clause.given || matches(clause.value)) return undefined;
  const name = clause.onlyKey('query clause');
  const body = clause.at(name);
  if (name === 'bool') return failureInBool(body, matches) ?? body.path;
  if (name === 'nested') return failureInNested(body, matches) ?? body.path;
  const key = WRAPPED.get(name);
  if (!key) return body.path;
  // If the wrapped query matches, only the `min_score` of a `function_score` is left to fail.
  return failureIn(body.at(key), matches) ?? (body.at('min_score').given ? body.at('min_score') : body).path;
}

function failureInBool(body: Input, matches: Matches): string | undefined {
  for (const key of body.keys()) {
    for (const item of body.at(key).items()) {
      if (key === 'must_not' && !matches({ bool: { must_not: item.value } })) return bodyOf(item).path;
      const path = key === 'must' || key === 'filter' ? failureIn(item, matches) : undefined;
      if (path) return path;
    }
  }
  const should = body.at('should');
  const { must, filter, must_not } = body.value as Data;
  if (!matches({ bool: { must, filter, must_not } })) return undefined;
  const options = should.items();
  if (!options.length) return undefined;
  return (options.length === 1 ? failureIn(options[0], matches) : undefined) ?? should.path;
}

/** A clause inside `nested` fails if no object matches it. Without objects, the `nested` clause itself is the cause. */
function failureInNested(body: Input, matches: Matches): string | undefined {
  const { path, ignore_unmapped } = body.value as Data;
  const someObjectMatches: Matches = (query) => matches({ nested: { path, ignore_unmapped, query } });
  return someObjectMatches({ match_all: {} }) ? failureIn(body.at('query'), someObjectMatches) : undefined;
}

/** The path of the first part of a request that keeps a row from being a hit. The row must not be one. */
export function failingClause(request: Input, plan: Plan, located: LocatedRow): string {
  const { mapping, now } = plan.context;
  const matches: Matches = (clause) =>
    scoreOf(compileQuery(request.with(clause), new Context(mapping, now)), located) !== undefined;
  return (
    failureIn(request.at('query'), matches) ??
    (scoreOf(plan.query, located) === undefined ? 'min_score' : undefined) ??
    failureIn(request.at('post_filter'), matches) ??
    'collapse'
  );
}
