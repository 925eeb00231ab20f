import type { Input } from '../../../input.js';
import type { Context } from '../../../search/context.js';
import { compileQuery } from '../../../search/queries/clause.js';
import { MATCH_NONE, type Query } from '../../../search/queries/query.js';
import { type Aggregation, type AggregationKind, type Aggregations, loadAll } from '../aggregation.js';
import { SOURCE_PARAMETERS } from '../columns/values-source.js';
import { singleBucket } from './single-bucket.js';

/** One bucket, of the rows that match a query. */
export function filterBucket(query: Query, children: Aggregations): Aggregation {
  return singleBucket(children, {
    load(reader) {
      reader.bitsOf(query);
      loadAll(children, reader);
    },
    select: (rows) => rows.where(query),
    change(bucket, row, sign) {
      if (query.test(row)) bucket.change(row, sign);
    },
  });
}

export const filter: AggregationKind = ({ body, context }, children) =>
  filterBucket(compileQuery(body, context), children);

/** The query for the rows that lack the `field` of an aggregation. With `missing`, none does. */
export function lacksField(body: Input, context: Context): Query {
  const field = body.at('field');
  context.valueField(field.string(), field);
  if (body.at('missing').given) return MATCH_NONE;
  return compileQuery(body.with({ bool: { must_not: { exists: { field: field.value } } } }), context);
}

export const missing: AggregationKind = ({ body, context }, children) => {
  body.keys(SOURCE_PARAMETERS);
  return filterBucket(lacksField(body, context), children);
};
