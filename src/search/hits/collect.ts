import type { Plan } from '../plan.js';
import { tied } from '../queries/matches.js';
import { countVisible, type View, visibleLength } from '../view.js';
import type { Entry } from './ranking.js';
import { boundOf, type Shortlist, sift } from './shortlist.js';

/** The first matches of a request, in order. */
export interface Ranked {
  /** The first matches beyond the request's starting place. */
  readonly entries: readonly Entry[];
  readonly total: number;
  /** How many matches lie at or before the starting place. */
  readonly skipped: number;
}

function rank({ ranking }: Plan, { segments }: View, shortlist: Shortlist): Entry[] {
  const { notes, capacity } = shortlist;
  const bound = boundOf(shortlist);
  const kept: number[] = [];
  for (let at = 0; at < notes.length; at += 4) if (notes[at] <= bound) kept.push(at);
  // Rows lie far apart in memory. In loops this short the processor waits for many at once.
  const rows = kept.map((at) => segments[notes[at + 2]].rows[notes[at + 3]]);
  const orders = rows.map((row) => row.order);
  const entries: Entry[] = [];
  let worst: Entry | undefined;
  for (let i = 0; i < kept.length; i++) {
    const entry = ranking.entryAt(notes[kept[i]], rows[i], orders[i], notes[kept[i] + 1]);
    if (worst && ranking.compare(entry, worst) > 0) continue;
    // Many rows may share the last lead that places.
    if (entries.push(entry) > 2 * capacity + 64) worst = entries.sort(ranking.compare)[(entries.length = capacity) - 1];
  }
  return entries.sort(ranking.compare).slice(0, capacity);
}

/** Counts the matches and ranks the first `capacity`. It reads columns, and documents only to settle ties. */
export function collect(plan: Plan, view: View, capacity: number): Ranked {
  const { ranking, start, fixedScore } = plan;
  const { leadSign, missingLead } = ranking;
  const { segments, generation } = view;
  const match = plan.hitQuery.prepare(view, fixedScore === undefined ? 1 : 0);
  const shortlist: Shortlist = {
    capacity,
    leadSign,
    missingLead,
    startLead: start ? start.lead : NaN,
    isSkipped: (segment, at, score) => ranking.compare(ranking.entry(segments[segment].rows[at], score), start!) <= 0,
    heap: [],
    notes: [],
    skipped: 0,
  };
  let total = 0;
  for (let i = 0; i < segments.length; i++) {
    // Values such as times rise with insertion, so a descending sort meets its best rows first by starting at the end.
    const number = leadSign < 0 ? segments.length - 1 - i : i;
    const segment = segments[number];
    let matches = match(segment);
    const count = countVisible(matches.positions, view, segment);
    total += count;
    if (!count || !capacity) continue;
    const column = ranking.columnIn(segment);
    const bound = boundOf(shortlist);
    if (fixedScore !== undefined) {
      // The last segment may still grow, and its bands would have to be made again and again.
      const narrows = column && bound < missingLead && number < segments.length - 1;
      matches = tied(narrows ? column.near(matches.positions, bound, leadSign) : matches.positions, fixedScore);
    }
    const died = segment.deaths.length ? segment.died : undefined;
    sift(shortlist, matches, column?.leads, { number, died, generation, length: visibleLength(view, segment) });
  }
  return { entries: rank(plan, view, shortlist), total, skipped: shortlist.skipped };
}
