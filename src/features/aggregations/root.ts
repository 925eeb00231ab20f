import type { Row, View } from '../../search/view.js';
import { type Aggregations, Bucket, hold, type Run, type Tally } from './aggregation.js';

/** The bucket of all matches, which holds the state of a request's aggregations. */
export class Root extends Bucket {
  readonly #indexWide: readonly Tally[];

  constructor(aggregations: Aggregations, live: boolean, view: View | undefined) {
    const run: Run = { live, view, parts: 0, root: undefined, indexWide: new Map() };
    hold(run, aggregations);
    super(aggregations, run);
    run.root = this;
    for (const allRows of aggregations.indexWide) run.indexWide.set(allRows, allRows.create(run));
    this.#indexWide = [...run.indexWide.values()];
  }

  /** Takes a row in or out of the indexWide, whether it matches or not. */
  addIndexWide(row: Row, sign: number): void {
    for (const allRows of this.#indexWide) allRows.add(row, sign);
  }
}
