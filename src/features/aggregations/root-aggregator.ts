import type { Aggregator } from '../../search/aggregator.js';
import { MATCH_ALL, type Query } from '../../search/queries/query.js';
import type { Row, View } from '../../search/view.js';
import { type Aggregations, type Collector, loadAll, type SharedState } from './aggregation.js';
import { AllocationLimit, ResultLimit } from './bucket-limits.js';
import { Bucket } from './bucket.js';
import { ViewReader } from './selection.js';

/** The state of a request's aggregations: the bucket of all matches, and the collectors that see every row. */
export class RootAggregator implements Aggregator {
  readonly #allocated = new AllocationLimit();
  readonly #matches: Bucket;
  readonly #indexWide: Collector[] = [];

  constructor(aggregations: Aggregations, query: Query, view: View, live: boolean) {
    const shared: SharedState = { live, allocated: this.#allocated, indexWide: new Map() };
    this.#allocated.allocate(aggregations);
    this.#matches = new Bucket(aggregations, shared);
    const reader = new ViewReader(view);
    const matches = reader.select(query);
    this.#allocated.rows = matches.count;
    // With no rows no collector reads anything, and `prepare` would not learn what the request needs.
    if (!matches.count) loadAll(aggregations, reader);
    this.#matches.collect(matches.count, matches);
    if (!aggregations.indexWide.length) return;
    const all = matches.isAll ? matches : reader.select(MATCH_ALL);
    for (const aggregation of aggregations.indexWide) {
      const collector = aggregation.create(shared);
      shared.indexWide.set(aggregation, collector);
      this.#indexWide.push(collector);
      collector.collect(all);
    }
  }

  change(row: Row, sign: number, matches: boolean): void {
    const indexWide = this.#indexWide;
    for (let i = 0; i < indexWide.length; i++) indexWide[i].change(row, sign);
    if (!matches) return;
    this.#allocated.rows += sign;
    this.#matches.change(row, sign);
  }

  result(): object {
    return this.#matches.result(new ResultLimit());
  }
}
