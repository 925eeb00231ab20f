import { type AggregationKind, loadAll } from '../aggregation.js';
import { singleBucket } from './single-bucket.js';

const ignore = (): void => {};

/** One bucket of every row, whatever the query is. */
export const global: AggregationKind = ({ body, parentKind }, children) => {
  if (body.keys().length) body.expected('an empty object');
  if (parentKind) body.fail('global must be a top-level aggregation');
  const indexWide = singleBucket(children, (reader) => loadAll(children, reader), (bucket, { allocated }) => ({
    select(rows) {
      allocated.rows += rows.count;
      return rows;
    },
    change(row, sign) {
      allocated.rows += sign;
      bucket.change(row, sign);
    },
  }));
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
