import { firstOf } from '../../algorithms/first-of.js';
import type { Plan } from '../plan.js';
import { type Matches, scoreAt } from '../queries/matches.js';
import { type View, visibleLength } from '../view.js';
import type { Entry } from './ranking.js';

/** Finds the first `capacity` rows by their primary sort values, and reads only those that may be among them. */
export class TopCollector {
  /** How many rows lie at or before the request's starting place. */
  skipped = 0;
  readonly #plan: Plan;
  readonly #view: View;
  readonly #capacity: number;
  /** The lowest primary sort values so far, as a binary heap with the highest on top. */
  readonly #heap: number[] = [];
  /** Four numbers for each row that was within the bound when it came: primary value, score, segment and position. */
  readonly #candidates: number[] = [];

  constructor(plan: Plan, view: View, capacity: number) {
    this.#plan = plan;
    this.#view = view;
    this.#capacity = capacity;
  }

  /** A row with a higher primary sort value cannot be among the first. */
  get bound(): number {
    return this.#heap.length < this.#capacity ? Infinity : this.#heap[0];
  }

  /** Takes the matches of one segment. They rank by `primaries`, which is by position, or else by score. */
  collect(number: number, matches: Matches, primaries: Float64Array | undefined): void {
    const { ranking, start } = this.#plan;
    const { primarySign, missingPrimary } = ranking;
    const { segments, generation } = this.#view;
    const { rows, died, deaths } = segments[number];
    const length = visibleLength(this.#view, segments[number]);
    const { positions } = matches;
    const step = primarySign < 0 ? -1 : 1;
    let { bound } = this;
    for (let left = positions.length, i = step < 0 ? left - 1 : 0; left > 0; left--, i += step) {
      let primary = (primaries ? primaries[positions[i]] : Math.fround(scoreAt(matches, i))) * primarySign;
      if (primary !== primary) primary = +missingPrimary;
      if (primary > bound) continue;
      const at = positions[i];
      if (at >= length || (deaths.length && died[at] <= generation)) continue;
      const score = Math.fround(scoreAt(matches, i));
      const side = start ? primary - start.primary || ranking.compare(ranking.entry(rows[at], score), start) : 1;
      if (side <= 0) this.skipped++;
      else {
        this.#candidates.push(primary, score, number, at);
        this.#keep(primary);
        bound = this.bound;
      }
    }
  }

  /** The first rows, in order. */
  entries(): Entry[] {
    const { ranking } = this.#plan;
    const { segments } = this.#view;
    const { bound } = this;
    const candidates = this.#candidates;
    const kept: number[] = [];
    for (let at = 0; at < candidates.length; at += 4) if (candidates[at] <= bound) kept.push(at);
    // Rows lie far apart in memory. In a loop this short the processor waits for many at once.
    const rows = kept.map((at) => segments[candidates[at + 2]].rows[candidates[at + 3]]);
    const entryAt = (i: number): Entry => ranking.entryAt(candidates[kept[i]], rows[i], candidates[kept[i] + 1]);
    // Many rows may share the primary value at the bound.
    return firstOf(this.#capacity, kept.length, entryAt, ranking.compare);
  }

  /** Puts into the heap a value that is within the bound. */
  #keep(primary: number): void {
    const heap = this.#heap;
    let at = heap.length;
    if (at < this.#capacity) {
      for (let parent; at > 0 && heap[(parent = (at - 1) >> 1)] < primary; at = parent) heap[at] = heap[parent];
    } else {
      at = 0;
      for (let child; (child = 2 * at + 1) < heap.length; at = child) {
        if (child + 1 < heap.length && heap[child + 1] > heap[child]) child++;
        if (heap[child] <= primary) break;
        heap[at] = heap[child];
      }
    }
    heap[at] = primary;
  }
}
