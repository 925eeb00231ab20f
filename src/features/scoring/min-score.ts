import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import type { RequestKey } from '../../search/feature.js';
import { bool } from '../../search/queries/compound.js';
import { MATCH_NONE, type Query } from '../../search/queries/query.js';
import { rescored } from './rescored.js';

/** The matches that score at least `minimum`. Scores are compared as the 32-bit floats that hits show. */
export function atLeast(query: Query, minimum: Input, context: Context): Query {
  const least = Math.fround(minimum.number());
  if (least <= 0) return query;
  if (query.score !== undefined) return Math.fround(query.score) >= least ? query : MATCH_NONE;
  context.needsIndex = true;
  return {
    test: query.test,
    prepare: (view, boost) =>
      rescored(query.prepare(view, 1), view, () => (score) => (Math.fround(score) < least ? undefined : score * boost)),
    score: undefined,
    anchor: undefined,
    parts: [query],
  };
}

/** As on the server, aggregations do not see the matches that score too little. */
export const minScoreKey: RequestKey = (input, plan) => {
  const query = atLeast(plan.query, input, plan.context);
  if (query === plan.query) return plan;
  const hitQuery = plan.hitQuery === plan.query ? query : bool({ must: [query], filter: [plan.hitQuery] });
  return { ...plan, query, hitQuery };
};
