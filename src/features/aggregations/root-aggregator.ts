import type { Aggregator } from '../../search/aggregator.js';
import type { NestedScope } from '../../search/feature.js';
import { MATCH_ALL, type Query } from '../../search/queries/query.js';
import type { Row, View } from '../../search/view.js';
import { type Aggregations, type Collector, loadAll, type SharedState } from './aggregation.js';
import { AllocationLimit, ResultLimit } from './bucket-limits.js';
import { Bucket } from './bucket.js';
import { descend } from './nested-selection.js';
import { ViewReader } from './selection.js';

/** The state of a request's aggregations: the bucket of all matches, and the collectors that see every row. */
export class RootAggregator implements Aggregator {
  readonly #shared: SharedState;
  readonly #matches: Bucket;
  readonly #indexWide: { collector: Collector; scope: NestedScope | undefined }[] = [];

  constructor(aggregations: Aggregations, query: Query, view: View, live: boolean) {
    const shared = (this.#shared = { live, allocated: new AllocationLimit(), changes: 0, indexWide: new Map() });
    shared.allocated.allocate(aggregations);
    this.#matches = new Bucket(aggregations, shared);
    const reader = new ViewReader(view);
    const matches = reader.select(query);
    shared.allocated.rows = matches.count;
    // With no rows no collector reads anything, and `prepare` would not learn what the request needs.
    if (!matches.count) loadAll(aggregations, reader);
    this.#matches.collect(matches.count, matches);
    if (!aggregations.indexWide.length) return;
    const all = matches.isAll ? matches : reader.select(MATCH_ALL);
    for (const [aggregation, scope] of aggregations.indexWide) {
      const collector = aggregation.create(shared);
      shared.indexWide.set(aggregation, collector);
      this.#indexWide.push({ collector, scope });
      collector.collect(scope ? descend(all, scope) : all);
    }
  }

  change(row: Row, sign: number, matches: boolean): void {
    this.#shared.changes++;
    for (const { collector, scope } of this.#indexWide) {
      if (!scope) collector.change(row, sign);
      else for (const object of scope.rowsOf(row)) collector.change(object, sign);
    }
    if (!matches) return;
    this.#shared.allocated.rows += sign;
    this.#matches.change(row, sign);
  }

  result(): object {
    return this.#matches.result(new ResultLimit());
  }
}
