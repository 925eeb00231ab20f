import type { Row } from '../../../search/view.js';
import type { Aggregation, Aggregations, SharedState } from '../aggregation.js';
import { Bucket } from '../bucket.js';
import type { Selection } from '../selection.js';

/** Which rows a single bucket takes, given those of its parent. */
export interface BucketRows {
  load: Aggregation['load'];
  select(rows: Selection, shared: SharedState): Selection;
  change(bucket: Bucket, row: Row, sign: number, shared: SharedState): void;
}

/** An aggregation whose result is one bucket: `doc_count` and its sub-aggregations. */
export function singleBucket(children: Aggregations, { load, select, change }: BucketRows): Aggregation {
  return {
    load,
    allocations: children.allocations,
    figures: ['', 'doc_count'],
    inside: children,
    create(shared) {
      const bucket = new Bucket(children, shared);
      return {
        bucket,
        collect(rows) {
          const selected = select(rows, shared);
          bucket.collect(selected.count, selected);
        },
        change: (row, sign) => change(bucket, row, sign, shared),
        result: (limit) => bucket.result(limit, () => ({})),
        figure: () => bucket.count,
      };
    },
  };
}
