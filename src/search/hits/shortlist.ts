import { type Matches, scoreAt } from '../queries/matches.js';

/** The rows that may be among the first `capacity`, judged by their leads alone. */
export interface Shortlist {
  readonly capacity: number;
  readonly leadSign: number;
  readonly missingLead: number;
  /** The lead of the request's starting place, or `NaN`. */
  readonly startLead: number;
  /** Whether a row with that very lead lies at or before the starting place. */
  readonly isSkipped: (segment: number, position: number, score: number) => boolean;
  /** The lowest leads, as a binary heap with the highest on top. */
  readonly heap: number[];
  /** Lead, score, segment and position of each row that could place when it was offered. */
  readonly notes: number[];
  skipped: number;
}

/** One segment of a view. */
interface Scope {
  readonly number: number;
  readonly length: number;
  /** Absent if no row has died. */
  readonly died: readonly number[] | undefined;
  readonly generation: number;
}

/** No row with a higher lead can place. */
export function boundOf({ heap, capacity }: Shortlist): number {
  return heap.length < capacity ? Infinity : heap[0];
}

/** Takes a row whose lead is within the bound. */
function offer(shortlist: Shortlist, lead: number, score: number, segment: number, position: number): void {
  const { heap, notes, capacity } = shortlist;
  notes.push(lead, score, segment, position);
  let at = heap.length;
  if (at < capacity) {
    for (let parent; at > 0 && heap[(parent = (at - 1) >> 1)] < lead; at = parent) heap[at] = heap[parent];
  } else {
    at = 0;
    for (let child; (child = 2 * at + 1) < heap.length; at = child) {
      if (child + 1 < heap.length && heap[child + 1] > heap[child]) child++;
      if (heap[child] <= lead) break;
      heap[at] = heap[child];
    }
  }
  heap[at] = lead;
}

/** The values of one segment's matches, which `sift` makes leads of. */
let values = new Float64Array(0);

/** Offers the matches that may place. Without `leads`, by position, they go by their scores. */
export function sift(shortlist: Shortlist, matches: Matches, leads: Float64Array | undefined, scope: Scope): void {
  const { leadSign, missingLead, startLead } = shortlist;
  const { number, length, died, generation } = scope;
  const { positions } = matches;
  if (values.length < positions.length) values = new Float64Array(2 * positions.length);
  const gathered = values;
  // In a loop this short the processor overlaps the reads, most of which miss its cache.
  if (leads) for (let i = 0; i < positions.length; i++) gathered[i] = leads[positions[i]];
  else for (let i = 0; i < positions.length; i++) gathered[i] = Math.fround(scoreAt(matches, i));
  const step = leadSign < 0 ? -1 : 1;
  let bound = boundOf(shortlist);
  for (let left = positions.length, i = step < 0 ? left - 1 : 0; left > 0; left--, i += step) {
    let lead = gathered[i] * leadSign;
    if (lead !== lead) lead = +missingLead;
    if (lead > bound) continue;
    const position = positions[i];
    if (position >= length || (died && died[position] <= generation)) continue;
    const score = Math.fround(scoreAt(matches, i));
    if (lead < startLead || (lead === startLead && shortlist.isSkipped(number, position, score))) shortlist.skipped++;
    else {
      offer(shortlist, lead, score, number, position);
      bound = boundOf(shortlist);
    }
  }
}
