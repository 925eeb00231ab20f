import type { Input } from '../../input.js';
import { MAX_BUCKETS } from '../../limits.js';
import type { Aggregations } from './aggregation.js';

/** Bounds the buckets and collectors that exist, shown or not. Nesting multiplies them long before a result. */
export class AllocationLimit {
  /** Each row that is aggregated raises the limit, so that a large index can be grouped by a field with many values. */
  rows = 0;
  #allocated = 0;

  /** Counts one more bucket with these aggregations, before it is made. */
  allocate({ allocations, input }: Aggregations): void {
    const limit = 8 * MAX_BUCKETS + 64 * this.rows;
    if ((this.#allocated += allocations) > limit) input.exceeds(limit, 'buckets and aggregations in the making');
  }

  release({ allocations }: Aggregations): void {
    this.#allocated -= allocations;
  }
}

/** Bounds the buckets that one result shows. Its allocations are the empty buckets that the result fills in. */
export class ResultLimit extends AllocationLimit {
  shown = 0;

  show(buckets: number, at: Input): void {
    if ((this.shown += buckets) > MAX_BUCKETS) at.exceeds(MAX_BUCKETS, 'buckets in one result');
  }
}
