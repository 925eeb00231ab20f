import { type AggregationKind, loadAll } from '../aggregation.js';
import { singleBucket } from './single-bucket.js';

const ignore = (): void => {};

/** One bucket of every row, whatever the query is. */
export const global: AggregationKind = ({ body, parent }, children) => {
  if (body.keys().length) body.expected('an empty object');
  if (parent) body.fail('global must be a top-level aggregation');
  const indexWide = singleBucket(children, {
    load: (reader) => loadAll(children, reader),
    select(rows, { allocated }) {
      allocated.rows += rows.count;
      return rows;
    },
    change(bucket, row, sign, { allocated }) {
      allocated.rows += sign;
      bucket.change(row, sign);
    },
  });
  return {
    indexWide,
    load: indexWide.load,
    allocations: children.allocations,
    create: (shared) => ({
      collect: ignore,
      change: ignore,
      result: (limit) => shared.indexWide.get(indexWide)!.result(limit),
    }),
  };
};
