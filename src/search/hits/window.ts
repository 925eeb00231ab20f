import type { Plan } from '../plan.js';
import type { Row, View } from '../view.js';
import { collect, type Ranked } from './collect.js';
import type { Entry } from './ranking.js';

const MIN_SPARE_ROWS = 32;

/**
 * The hits of a live search: its page, and spare rows to move up when some leave. It holds every match up to
 * a boundary, so most changes cost one comparison with that.
 */
export class Window implements Ranked {
  entries!: readonly Entry[];
  total!: number;
  skipped!: number;
  readonly #plan: Plan;
  readonly #capacity: number;
  /** Absent while the window holds all matches. */
  #boundary: Entry | undefined;
  readonly #entering: Entry[] = [];
  readonly #leaving: Entry[] = [];

  constructor(plan: Plan, view: View) {
    const { from, size, fixedScore } = plan;
    this.#plan = plan;
    // A search that scores is run again at each refresh, so spare rows would be of no use to it.
    this.#capacity = size && from + size + (fixedScore === undefined ? 0 : Math.max(size, MIN_SPARE_ROWS));
    const { entries, total, skipped } = Object.assign(this, collect(plan, view, this.#capacity));
    this.#boundary = entries.length < total - skipped ? entries.at(-1) : undefined;
  }

  /** Notes that a matching row came (1) or went (-1). */
  change(row: Row, sign: number): void {
    this.total += sign;
    if (!this.#capacity) return;
    const { ranking, start, fixedScore } = this.#plan;
    const boundary = this.#boundary;
    if (boundary && ranking.primary(row, fixedScore!) > boundary.primary) return;
    const entry = ranking.entry(row, fixedScore!);
    if (boundary && ranking.compare(entry, boundary) > 0) return;
    if (start && ranking.compare(entry, start) <= 0) this.skipped += sign;
    else (sign > 0 ? this.#entering : this.#leaving).push(entry);
  }

  /** Applies what was noted. Returns `false` if too few rows are left to fill the page. */
  settle(): boolean {
    if (this.#entering.length || this.#leaving.length) this.#merge();
    const { from, size } = this.#plan;
    return !size || this.entries.length >= Math.min(from + size, this.total - this.skipped);
  }

  /** One pass, however many rows came and went. */
  #merge(): void {
    const { compare } = this.#plan.ranking;
    // Both are emptied from the end, so they are put last to first.
    const entering = this.#entering.sort(compare).reverse();
    const leaving = this.#leaving.sort(compare).reverse();
    const entries: Entry[] = [];
    let next = entering.pop();
    let gone = leaving.pop();
    for (const old of this.entries) {
      for (; next && compare(next, old) < 0; next = entering.pop()) entries.push(next);
      if (old.row !== gone?.row) entries.push(old);
      else {
        if (next?.doc === old.doc && next.order === old.order) next.hit = old.hit;
        gone = leaving.pop();
      }
    }
    for (; next; next = entering.pop()) entries.push(next);
    if (entries.length > this.#capacity) this.#boundary = entries[(entries.length = this.#capacity) - 1];
    this.entries = entries;
  }
}
