import { partitionPoint } from '../../algorithms/partition-point.js';
import type { Plan } from '../plan.js';
import type { Row, View } from '../view.js';
import { collect, type Ranked } from './collect.js';
import type { Entry, Place, Ranking } from './ranking.js';

const MIN_SPARE_ROWS = 32;
/** Up to this many edits, or in a list this short, moving entries in place beats copying the list. */
const FEW_EDITS = 8;
const SHORT_LIST = 256;
const EDITS_KEPT = 64;

/** Where a place is, or would be, among entries that are in order. */
export function indexIn(entries: readonly Entry[], place: Place, { compare }: Ranking): number {
  return partitionPoint(0, entries.length, (i) => compare(entries[i], place) < 0);
}

/**
 * The hits of a live search: its page, and spare rows to move in when some leave. It holds every match between two
 * boundaries, so a change outside them costs one comparison.
 */
export class Window implements Ranked {
  entries: Entry[];
  total: number;
  skipped: number;
  offset: number;
  /** The entries that came or went since `takeEdits`; `undefined` if the window is new, or they are many. */
  #edits: Entry[] | undefined;
  readonly #plan: Plan;
  /** The most entries that it keeps. */
  readonly #capacity: number;
  /** Matches before this place are only counted, in `offset`. Absent if the window starts at the first match. */
  readonly #first: Place | undefined;
  /** Matches after this place are only counted, in `total`. Absent while the window reaches the last match. */
  #last: Place | undefined;
  readonly #entering: Entry[] = [];
  readonly #leaving: Entry[] = [];
  /** For `replace`: where each row is in `entries`, by its `order`. */
  #places: Map<number, number> | undefined;

  constructor(plan: Plan, view: View) {
    const { from, size, fixedScore } = plan;
    // Scored hits are collected again whenever one may leave, so spare rows would be of no use to them.
    const spare = fixedScore === undefined ? 0 : Math.max(size, MIN_SPARE_ROWS);
    const end = size && from + size + spare;
    const { entries, total, skipped, offset = 0 } = collect(plan, view, end, from - spare);
    this.#plan = plan;
    this.entries = entries.slice();
    this.total = total;
    this.skipped = skipped;
    this.offset = offset;
    this.#capacity = end - offset;
    this.#first = offset ? entries[0] : undefined;
    this.#last = offset + entries.length < total - skipped ? entries.at(-1) : undefined;
  }

  /** Notes that a matching row came (1) or went (-1). It takes effect at `flush`. */
  change(row: Row, sign: number): void {
    this.total += sign;
    if (!this.#capacity) return;
    const { ranking, start, fixedScore } = this.#plan;
    const last = this.#last;
    if (last && ranking.primary(row, fixedScore!) > last.primary) return;
    const entry = ranking.entry(row, fixedScore!);
    if (last && ranking.compare(entry, last) > 0) return;
    if (start && ranking.compare(entry, start) <= 0) this.skipped += sign;
    else if (this.#first && ranking.compare(entry, this.#first) < 0) this.offset += sign;
    else (sign > 0 ? this.#entering : this.#leaving).push(entry);
  }

  /** Puts a row in the place of its older version, which ranks the same. Returns whether the window had that. */
  replace(row: Row): boolean {
    const { entries } = this;
    const at = (this.#places ??= new Map(entries.map(({ order }, i) => [order, i]))).get(row.order);
    if (at === undefined) return false;
    entries[at] = this.#plan.ranking.entry(row, entries[at].score);
    this.#noteEdits([entries[at]]);
    return true;
  }

  /** Applies what `change` noted. Every row that left must have been in the window at the last flush. */
  flush(): void {
    const edits = this.#entering.length + this.#leaving.length;
    if (!edits) return;
    if (edits <= FEW_EDITS || this.entries.length + edits <= SHORT_LIST) this.#splice();
    else this.#merge();
    this.#noteEdits(this.#leaving);
    this.#noteEdits(this.#entering);
    this.#entering.length = this.#leaving.length = 0;
    const { entries } = this;
    if (entries.length > this.#capacity) this.#last = entries[(entries.length = this.#capacity) - 1];
  }

  /** Whether the window still holds every row of the page. */
  coversPage(): boolean {
    const { from, size } = this.#plan;
    const end = Math.min(from + size, this.total - this.skipped);
    return !size || (this.offset <= from && this.offset + this.entries.length >= end);
  }

  /** For a list of all hits: the places that changed since the last call, if they are known and few. */
  takeEdits(): readonly Place[] | undefined {
    const edits = this.#edits;
    if (this.#capacity === Infinity) this.#edits = [];
    return edits;
  }

  #noteEdits(entries: readonly Entry[]): void {
    if (this.#edits && this.#edits.length + entries.length > EDITS_KEPT) this.#edits = undefined;
    this.#edits?.push(...entries);
  }

  #indexOf(place: Place): number {
    return indexIn(this.entries, place, this.#plan.ranking);
  }

  #splice(): void {
    for (const entry of this.#leaving) this.entries.splice(this.#indexOf(entry), 1);
    for (const entry of this.#entering) this.entries.splice(this.#indexOf(entry), 0, entry);
  }

  /** Copies the list once, however many rows came and went, and compares only to find their places. */
  #merge(): void {
    const old = this.entries;
    const gaps = Int32Array.from(this.#leaving, (entry) => this.#indexOf(entry)).sort();
    const merged: Entry[] = [];
    let at = 0;
    let gap = 0;
    const copyUpTo = (end: number): void => {
      for (; at < end; at++) {
        if (gap < gaps.length && at === gaps[gap]) gap++;
        else merged.push(old[at]);
      }
    };
    for (const entry of this.#entering.sort(this.#plan.ranking.compare)) {
      copyUpTo(this.#indexOf(entry));
      merged.push(entry);
    }
    copyUpTo(old.length);
    this.entries = merged;
  }
}
