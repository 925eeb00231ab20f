import type { Aggregation, Aggregations, Collector, SharedState } from '../aggregation.js';
import { Bucket } from '../bucket.js';
import type { Selection } from '../selection.js';

/** How the rows of a parent bucket reach a single bucket below it. */
export interface BucketRows {
  select(rows: Selection): Selection;
  change: Collector['change'];
}

/** An aggregation whose result is one bucket: `doc_count` and its sub-aggregations. */
export function singleBucket(
  children: Aggregations,
  load: Aggregation['load'],
  rowsOf: (bucket: Bucket, shared: SharedState) => BucketRows,
): Aggregation {
  return {
    load,
    allocations: children.allocations,
    figures: ['', 'doc_count', '_count'],
    inside: children,
    create(shared) {
      const bucket = new Bucket(children, shared);
      const { select, change } = rowsOf(bucket, shared);
      return {
        bucket,
        collect(rows) {
          const selected = select(rows);
          bucket.collect(selected.count, selected);
        },
        change,
        result: (limit) => bucket.result(limit, () => ({})),
        figure: () => bucket.count,
      };
    },
  };
}
