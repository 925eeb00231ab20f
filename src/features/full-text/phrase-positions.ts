import type { Slot } from './token-graph.js';

/** One occurrence of a phrase. */
export interface Occurrence {
  /** How many moves it is from the exact phrase. */
  readonly distance: number;
  /** Where the term of each slot stands. */
  readonly positions: readonly number[];
}

type Lists = readonly (readonly number[])[];

function exactOccurrences(slots: readonly Slot[], lists: Lists): Occurrence[] {
  const found: Occurrence[] = [];
  const cursors = lists.map(() => 0);
  for (const first of lists[0]) {
    const start = first - slots[0].offset;
    const fits = slots.every(({ offset }, i) => {
      while (lists[i][cursors[i]] < start + offset) cursors[i]++;
      return lists[i][cursors[i]] === start + offset;
    });
    if (fits) found.push({ distance: 0, positions: slots.map(({ offset }) => start + offset) });
  }
  return found;
}

/**
 * Each slot has a cursor, which says where the phrase would start if that slot were right. The distance is the spread
 * of these starts. The earliest cursor moves on, and a match is counted when it passes another, as Lucene counts them.
 */
function sloppyOccurrences(slots: readonly Slot[], lists: Lists, slop: number): Occurrence[] {
  const found: Occurrence[] = [];
  const cursors = lists.map(() => -1);
  const starts = lists.map(() => -Infinity);
  let latest = -Infinity;
  // Slots with the same word may not use one and the same token. For each word, the slot that is at each position.
  const taken = new Map(slots.map(({ terms }) => [terms[0], new Map<number, number>()]));

  function advance(slot: number): boolean {
    const holders = taken.get(slots[slot].terms[0])!;
    holders.delete(lists[slot][cursors[slot]]);
    for (;;) {
      const position = lists[slot][++cursors[slot]];
      if (position === undefined) return false;
      latest = Math.max(latest, (starts[slot] = position - slots[slot].offset));
      const other = holders.get(position);
      // Of two slots at one token, the one that comes later in the phrase gives way.
      holders.set(position, Math.min(slot, other ?? slot));
      if (other === undefined) return true;
      slot = Math.max(slot, other);
    }
  }
  const current = (slot: number): Occurrence =>
    ({ distance: latest - starts[slot], positions: cursors.map((cursor, i) => lists[i][cursor]) });

  for (let more = slots.every((_, slot) => advance(slot)); more; ) {
    const slot = starts.indexOf(Math.min(...starts));
    const next = Math.min(...starts.filter((_, i) => i !== slot));
    let best = current(slot);
    while ((more = advance(slot)) && starts[slot] <= next) {
      if (latest - starts[slot] < best.distance) best = current(slot);
    }
    if (best.distance <= slop) found.push(best);
  }
  return found;
}

/** Finds a phrase, given for each slot the ascending positions at which one of its terms stands. */
export function occurrencesOf(slots: readonly Slot[], lists: Lists, slop: number): Occurrence[] {
  if (lists.some((list) => !list.length)) return [];
  return slop && slots.length > 1 ? sloppyOccurrences(slots, lists, slop) : exactOccurrences(slots, lists);
}
