import type { Input } from '../../../input.js';
import type { Context } from '../../../search/context.js';
import { compileQuery } from '../../../search/queries/clause.js';
import { MATCH_ALL, type Query } from '../../../search/queries/query.js';
import { requestKey } from '../../../search/request-key.js';
import type { Row } from '../../../search/view.js';

/** Queries that a row must all match. */
export type RowFilter = readonly Query[];

const REQUIRED = ['must', 'filter'];

/** The clauses that each request has had so far, by their keys. */
const clausesByRequest = new WeakMap<Context, Map<string, Query>>();

/**
 * Compiles the query of a `filter`. A page wraps each facet in the choices made in all the others, so a plain
 * conjunction is taken apart, and equal clauses become one `Query`, which runs once.
 */
export function compileFilter(input: Input, context: Context): RowFilter {
  const bool = input.at('bool');
  if (input.keys().length === 1 && bool.given && bool.keys().every((key) => REQUIRED.includes(key))) {
    const clauses = REQUIRED.flatMap((key) => bool.at(key).limitedItems());
    return context.nested(input, () => clauses.flatMap((clause) => compileFilter(clause, context)));
  }
  const query = compileQuery(input, context);
  if (query === MATCH_ALL) return [];
  const known = clausesByRequest.get(context) ?? new Map<string, Query>();
  const key = requestKey(input.value);
  if (!known.has(key)) clausesByRequest.set(context, known.set(key, query));
  return [known.get(key)!];
}

export function passes(filter: RowFilter, row: Row): boolean {
  for (let i = 0; i < filter.length; i++) if (!filter[i].test(row)) return false;
  return true;
}
