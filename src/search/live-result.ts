import { sameData } from '../values.js';
import type { Aggregator } from './aggregator.js';
import { type Result, resultOf } from './execute.js';
import { LivePage } from './hits/live-page.js';
import { Window } from './hits/window.js';
import type { Plan } from './plan.js';
import { shareResult } from './share-result.js';
import type { Row, View } from './view.js';

type Rows = readonly (Row | undefined)[];

/** The result of one plan, kept up to date from the rows that come and go. */
export class LiveResult {
  plan!: Plan;
  /** Replaced only when it differs, and then it keeps the parts that do not. */
  result!: Result;
  /** Whether the hits show scores that depend on the statistics of the whole index. */
  readonly isScored: boolean;
  #window!: Window;
  /** Set once a change has come that the window cannot follow. */
  #mustCollect = false;
  #aggregator: Aggregator | undefined;
  readonly #page = new LivePage();
  /** The result before the plan's `fetch` step. */
  #unfetched: Result | undefined;

  constructor(plan: Plan, view: View) {
    this.isScored = plan.fixedScore === undefined;
    this.restart(plan, view);
  }

  /** Starts over from `view`, with the same request, which may have been compiled at another time. */
  restart(plan: Plan, view: View): void {
    this.plan = plan;
    this.#aggregator = plan.aggregations?.start(plan.query, view, !plan.context.needsIndex);
    this.#mustCollect = true;
    this.settle(view);
  }

  /** Notes that a row came (1) or went (-1), which may be known to match. Returns whether the result may change. */
  change(row: Row, sign: number, matches: boolean): boolean {
    const { query, hitQuery, aggregations, collect } = this.plan;
    matches ||= query.test(row);
    if (!matches && !aggregations?.seesAllRows) return false;
    this.#aggregator?.change(row, sign, matches);
    if (!matches) return true;
    if (collect) this.#mustCollect = true;
    else if (!this.isScored && (hitQuery === query || hitQuery.test(row))) this.#window.change(row, sign);
    return true;
  }

  /**
   * Notes changes for scored hits, and returns whether the result may change. An update that leaves the queried and
   * sorted fields alone moves no statistic and no score, so the new row just takes the old one's place.
   */
  replaceScored(before: Rows, after: Rows): boolean {
    let replaced = false;
    for (let i = 0; i < before.length && !this.#mustCollect; i++) {
      const old = before[i];
      const row = after[i];
      if (old && row && this.#ranksAlike(old, row)) replaced = this.#window.replace(row) || replaced;
      else if (old || row) this.#mustCollect = true;
    }
    return replaced || this.#mustCollect;
  }

  /** To be called between two batches of changes. */
  endBatch(): void {
    this.#window.flush();
  }

  /** Ends a refresh: all its changes have been noted, and `view` shows them. */
  settle(view: View): void {
    const { plan } = this;
    if (this.#mustCollect || !this.#window.coversPage()) this.#window = new Window(plan, view);
    this.#mustCollect = false;
    const last = this.#unfetched;
    const { docs, hits, entries: page } = this.#page.show(plan, this.#window);
    const fresh = this.#aggregator?.result();
    const aggregations = sameData(fresh, last?.aggregations) ? last?.aggregations : fresh;
    let next = resultOf(plan, this.#window, page, aggregations, docs, hits);
    const samePaging = last?.total === next.total && last.next === next.next && last.previous === next.previous;
    if (samePaging && last.hits === hits && last.aggregations === aggregations) next = last;
    this.#unfetched = next;
    if (!plan.fetch) this.result = next;
    else {
      const fetched = plan.fetch(next, page, view);
      this.result = last ? shareResult(fetched, this.result) : fetched;
    }
  }

  #ranksAlike(old: Row, row: Row): boolean {
    const { context: { queried }, ranking, showsSort } = this.plan;
    if (old.order !== row.order) return false;
    for (let i = 0; i < queried.length; i++) {
      if (!sameData(queried[i].values(old), queried[i].values(row))) return false;
    }
    return !showsSort || sameData(ranking.entry(old, 0).keys, ranking.entry(row, 0).keys);
  }
}
