import type { Aggregator } from './aggregator.js';
import { shareResult } from './share-result.js';
import { pageOf, type Result, resultOf } from './execute.js';
import type { Entry } from './hits/ranking.js';
import { Window } from './hits/window.js';
import type { Plan } from './plan.js';
import { sameData } from '../values.js';
import type { Row, View } from './view.js';

/** The result of one plan, kept up to date from the rows that come and go. */
export class LiveResult {
  plan!: Plan;
  /** Replaced only when it differs, and then it keeps the parts that do not. */
  result!: Result;
  /** Whether rows alone cannot tell the new hits: scores and fuzzy terms depend on all other documents. */
  readonly reruns: boolean;
  /** Whether rows that do not match count too. */
  readonly seesAllRows: boolean;
  #window!: Window;
  #aggregator: Aggregator | undefined;
  #unfetched: Result | undefined;
  #page: readonly Entry[] = [];

  constructor(plan: Plan, view: View) {
    this.reruns = plan.fixedScore === undefined || plan.context.needsIndex || !!plan.collect;
    this.seesAllRows = !!plan.aggregations?.seesAllRows;
    this.restart(plan, view);
  }

  /** Starts over from `view`, with the same request compiled at another time. */
  restart(plan: Plan, view: View): void {
    this.plan = plan;
    this.#window = new Window(plan, view);
    this.#aggregator = plan.aggregations?.start(plan.query, view, !plan.context.needsIndex);
    this.#present(view);
  }

  /** Notes that a row came (1) or went (-1), which may be known to match. Returns whether the result may change. */
  change(row: Row, sign: number, matches: boolean): boolean {
    const { query, hitQuery, context } = this.plan;
    if (context.needsIndex) return true;
    matches ||= query.test(row);
    if (matches || this.seesAllRows) this.#aggregator?.change(row, sign, matches);
    if (!matches) return this.seesAllRows;
    if (!this.reruns && (hitQuery === query || hitQuery.test(row))) this.#window.change(row, sign);
    return true;
  }

  /** Ends a refresh: all its changes have been noted, and `view` shows them. */
  settle(view: View): void {
    const { plan } = this;
    if (plan.context.needsIndex) return this.restart(plan, view);
    if (this.reruns || !this.#window.settle()) this.#window = new Window(plan, view);
    this.#present(view);
  }

  #present(view: View): void {
    const last = this.#unfetched;
    const shown = this.#page;
    const page = (this.#page = pageOf(this.plan, this.#window));
    let sameDocs = page.length === shown.length;
    let sameHits = sameDocs;
    for (let i = 0; i < page.length && i < shown.length; i++) {
      const entry = page[i];
      const old = shown[i];
      if (entry === old) continue;
      if (entry.doc !== old.doc) sameDocs = sameHits = false;
      else if (entry.score === old.score && sameData(entry.keys, old.keys)) entry.hit = old.hit;
      else sameHits = false;
    }
    const aggregations = this.#aggregator?.result();
    const next = resultOf(
      this.plan,
      this.#window,
      page,
      sameData(aggregations, last?.aggregations) ? last?.aggregations : aggregations,
      sameDocs ? last?.docs : undefined,
      sameHits ? last?.hits : undefined,
    );
    const keys = Object.keys(next) as (keyof Result)[];
    if (keys.some((key) => next[key] !== last?.[key])) this.#unfetched = next;
    const fetched = this.plan.fetch?.(this.#unfetched!, page, view);
    this.result = fetched ? (this.result ? shareResult(fetched, this.result) : fetched) : this.#unfetched!;
  }
}
