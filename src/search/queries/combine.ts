import { type Matches, scoreAt, scored, tied } from './matches.js';

// Scratch space by position. No function counts on what an earlier one left there, so nothing is ever cleared.
let counts = new Int32Array(0);
let sums = new Float64Array(0);
// All zero between calls, so that a row which is not in it is ruled out by one predictable test.
let places = new Int32Array(0);

/** Outweighs any number of optional clauses. */
const EXCLUDED = -(2 ** 30);

function reserve(size: number): void {
  if (counts.length >= size) return;
  counts = new Int32Array(2 * size);
  sums = new Float64Array(2 * size);
  places = new Int32Array(2 * size);
}

function fill(positions: readonly number[], count: number): void {
  for (let i = 0; i < positions.length; i++) counts[positions[i]] = count;
}

/** The positions in any of the lists, each once. `size` is the length of the segment. */
export function union(size: number, lists: readonly (readonly number[])[]): number[] {
  reserve(size);
  for (const list of lists) fill(list, 0);
  const found: number[] = [];
  for (const list of lists) for (const position of list) if (!counts[position]++) found.push(position);
  return found;
}

/** Notes where each row is in the shorter list, and looks there for each row of the longer. */
function intersect(shorter: Matches, longer: Matches, scoring: boolean): Matches {
  const few = shorter.positions;
  const many = longer.positions;
  if (few.length > many.length) return intersect(longer, shorter, scoring);
  if (!few.length) return shorter;
  const positions: number[] = [];
  const scores: number[] = [];
  for (let i = 0; i < few.length; i++) places[few[i]] = i + 1;
  for (let i = 0; i < many.length; i++) {
    const place = places[many[i]];
    if (!place) continue;
    positions.push(many[i]);
    if (scoring) scores.push(scoreAt(shorter, place - 1) + scoreAt(longer, i));
  }
  for (let i = 0; i < few.length; i++) places[few[i]] = 0;
  return scored(positions, scoring ? scores : undefined);
}

/** Counts an optional clause for all its rows, candidates or not: telling them apart would cost more. */
function add(matches: Matches, scoring: boolean): void {
  const { positions } = matches;
  for (let i = 0; i < positions.length; i++) {
    counts[positions[i]]++;
    if (scoring) sums[positions[i]] += scoreAt(matches, i);
  }
}

/** Rows in all of `required`, at least `minimum` of `optional` and none of `excluded`, with their scores summed. */
export function combine(
  size: number,
  required: readonly Matches[],
  optional: readonly Matches[],
  minimum: number,
  excluded: readonly Matches[],
  scoring: boolean,
): Matches {
  reserve(size);
  let base = required[0] ?? tied(union(size, optional.map(({ positions }) => positions)), 0);
  for (let i = 1; i < required.length; i++) base = intersect(base, required[i], scoring);
  const candidates = base.positions;
  if (!candidates.length || !(optional.length + excluded.length)) return base;
  for (let i = 0; i < candidates.length; i++) {
    counts[candidates[i]] = 0;
    sums[candidates[i]] = scoreAt(base, i);
  }
  for (const matches of optional) add(matches, scoring);
  for (const { positions } of excluded) fill(positions, EXCLUDED);
  const positions = candidates.filter((position) => counts[position] >= minimum);
  return scored(positions, scoring ? positions.map((position) => sums[position]) : undefined);
}
