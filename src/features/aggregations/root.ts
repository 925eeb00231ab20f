import type { Row, View } from '../../search/view.js';
import { type Aggregations, Bucket, hold, type Run, type Tally } from './aggregation.js';

/** The bucket of all matches, which holds the state of a request's aggregations. */
export class Root extends Bucket {
  readonly #censuses: readonly Tally[];

  constructor(aggregations: Aggregations, live: boolean, view: View | undefined) {
    const run: Run = { live, view, parts: 0, root: undefined, censuses: new Map() };
    hold(run, aggregations);
    super(aggregations, run);
    run.root = this;
    for (const census of aggregations.censuses) run.censuses.set(census, census.create(run));
    this.#censuses = [...run.censuses.values()];
  }

  /** Takes a row in or out of the censuses, whether it matches or not. */
  survey(row: Row, sign: number): void {
    for (const census of this.#censuses) census.add(row, sign);
  }
}
