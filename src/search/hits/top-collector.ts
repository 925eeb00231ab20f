import { firstOf } from '../../algorithms/first-of.js';
import type { Plan } from '../plan.js';
import { type Matches, scoreAt } from '../queries/matches.js';
import { type View, visibleLength } from '../view.js';
import type { Entry } from './ranking.js';

/** The rows that may be among the first `capacity`, judged by their primaries alone. */
export class TopCollector {
  /** How many rows lie at or before the request's starting place. */
  skipped = 0;
  readonly #plan: Plan;
  readonly #view: View;
  readonly #capacity: number;
  /** The lowest primaries, as a binary heap with the highest on top. */
  readonly #heap: number[] = [];
  /** Lead, score, segment and position of each row that could place when it was offered. */
  readonly #notes: number[] = [];

  constructor(plan: Plan, view: View, capacity: number) {
    this.#plan = plan;
    this.#view = view;
    this.#capacity = capacity;
  }

  /** No row with a higher primary can place. */
  get bound(): number {
    return this.#heap.length < this.#capacity ? Infinity : this.#heap[0];
  }

  /** Offers one segment's matches. Without `primaries`, by position, they go by their scores. */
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
        this.#notes.push(primary, score, number, at);
        this.#keep(primary);
        bound = this.bound;
      }
    }
  }

  /** The rows that place, in order. */
  entries(): Entry[] {
    const { ranking } = this.#plan;
    const { segments } = this.#view;
    const { bound } = this;
    const notes = this.#notes;
    const kept: number[] = [];
    for (let at = 0; at < notes.length; at += 4) if (notes[at] <= bound) kept.push(at);
    // Rows lie far apart in memory. In a loop this short the processor waits for many at once.
    const rows = kept.map((at) => segments[notes[at + 2]].rows[notes[at + 3]]);
    const entryAt = (i: number): Entry => ranking.entryAt(notes[kept[i]], rows[i], notes[kept[i] + 1]);
    // Many rows may share the last primary that places.
    return firstOf(this.#capacity, kept.length, entryAt, ranking.compare);
  }

  /** Takes a primary that is within the bound. */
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
