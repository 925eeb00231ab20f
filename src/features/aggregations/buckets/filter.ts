import type { Input } from '../../../input.js';
import type { Context } from '../../../search/context.js';
import { MATCH_NONE } from '../../../search/queries/query.js';
import { type Aggregation, type AggregationKind, type Aggregations, loadAll } from '../aggregation.js';
import { SOURCE_PARAMETERS } from '../columns/values-source.js';
import { compileFilter, passes, type RowFilter } from './row-filter.js';
import { singleBucket } from './single-bucket.js';

/** One bucket, of the rows that pass a filter. */
export function filterBucket(rowFilter: RowFilter, children: Aggregations): Aggregation {
  const load: Aggregation['load'] = (reader) => {
    reader.bitsOf(rowFilter);
    loadAll(children, reader);
  };
  return singleBucket(children, load, (bucket) => ({
    select: (rows) => rows.where(rowFilter),
    change(row, sign) {
      if (passes(rowFilter, row)) bucket.change(row, sign);
    },
  }));
}

export const filter: AggregationKind = ({ body, context }, children) =>
  filterBucket(compileFilter(body, context), children);

/** The filter for the rows that lack the `field` of an aggregation. With `missing`, none does. */
export function lacksField(body: Input, context: Context): RowFilter {
  const field = body.at('field');
  context.valueField(field.string(), field);
  if (body.at('missing').given) return [MATCH_NONE];
  return compileFilter(body.with({ bool: { must_not: { exists: { field: field.value } } } }), context);
}

export const missing: AggregationKind = ({ body, context }, children) => {
  body.keys(SOURCE_PARAMETERS);
  return filterBucket(lacksField(body, context), children);
};
