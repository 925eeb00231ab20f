import type { Query } from './queries/query.js';
import type { Row, View } from './view.js';

/** The compiled `aggs` of a request. The `aggregations` feature makes it. */
export interface AggregationPlan {
  /** True if rows that do not match the query count too, as for the empty buckets of `min_doc_count: 0`. */
  readonly seesAllRows: boolean;
  /** Aggregates the matches in a view. Only a `live` aggregator can be told of changes afterwards. */
  start(query: Query, view: View, live: boolean): Aggregator;
}

/** The state of a request's aggregations. Its result depends on which rows are in, never on how they got there. */
export interface Aggregator {
  /** Takes a row in (1) or out (-1). One that does not match the query comes here only with `seesAllRows`. */
  change(row: Row, sign: number, matches: boolean): void;
  /** Frozen, and never changed by later calls. */
  result(): object;
}
