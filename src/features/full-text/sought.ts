import type { Query, Sought } from '../../search/queries/query.js';

/** The terms, patterns and phrases that a query looks for, without those under `must_not`. */
export function soughtBy({ sought, parts = [] }: Query): Sought[] {
  return sought ? [sought] : parts.flatMap(soughtBy);
}
