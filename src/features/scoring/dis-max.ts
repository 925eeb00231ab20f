import { compileQuery, withParameters } from '../../search/queries/clause.js';
import { bestOf } from './best-of.js';

export const disMaxClause = /* @__PURE__ */ withParameters(['queries', 'tie_breaker'], (body, context) => {
  const queries = body.at('queries');
  if (!queries.given) queries.expected('an array of queries');
  return bestOf(queries.limitedItems().map((item) => compileQuery(item, context)), body.at('tie_breaker').number(0, 0));
});
