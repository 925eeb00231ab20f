import { partitionPoint } from '../../algorithms/partition-point.js';
import { sortedPositions } from '../field-indices/sorted-rows.js';
import type { Plan } from '../plan.js';
import { type View, visibleLength } from '../view.js';
import type { Ranked } from './collect.js';
import type { Entry, Ranking } from './ranking.js';

/** The matches of one segment, in order. */
interface Run {
  readonly length: number;
  entryAt(index: number): Entry;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** For each run, how many of its rows are among the first `rank` of all runs together. */
function cutAt(rank: number, runs: readonly Run[], { compare }: Ranking): number[] {
  let low = runs.map(() => 0);
  let high = runs.map(({ length }) => length);
  while (sum(low) < rank) {
    const widths = high.map((end, i) => end - low[i]);
    const widest = widths.indexOf(Math.max(...widths));
    const pivot = runs[widest].entryAt(low[widest] + (widths[widest] >> 1));
    const cut = runs.map((run, i) => partitionPoint(low[i], high[i], (at) => compare(run.entryAt(at), pivot) < 0));
    if (sum(cut) >= rank) high = cut;
    else (low = cut)[widest]++;
  }
  return low;
}

/**
 * Collects the matches from rank `first` up to `end`, for a plan with no scores and no starting place. Each segment
 * keeps its rows sorted, so the page is found by binary search and the rows before it are never read.
 */
export function collectDeepPage(plan: Plan, view: View, end: number, first: number): Ranked {
  const { ranking, hitQuery, fixedScore } = plan;
  const match = hitQuery.prepare(view, 0);
  const runs = view.segments.map((segment): Run => {
    const { rows, died } = segment;
    const visible = visibleLength(view, segment);
    const { positions } = match(segment);
    const isHit = new Uint8Array(rows.length);
    for (let i = 0; i < positions.length; i++) {
      isHit[positions[i]] = +(positions[i] < visible && died[positions[i]] > view.generation);
    }
    const sorted = sortedPositions(segment, ranking);
    const hits = new Int32Array(positions.length);
    let length = 0;
    for (let i = 0; i < sorted.length; i++) if (isHit[sorted[i]]) hits[length++] = sorted[i];
    return { length, entryAt: (index) => ranking.entry(rows[hits[index]], fixedScore!) };
  });
  const total = sum(runs.map(({ length }) => length));
  // Even beyond the last page it gives one entry, from which a live search tells which rows come before.
  const offset = Math.max(0, Math.min(first, total - 1));
  const [starts, ends] = [offset, Math.min(end, total)].map((rank) => cutAt(rank, runs, ranking));
  const entries = runs.flatMap((run, i) =>
    Array.from({ length: ends[i] - starts[i] }, (_, at) => run.entryAt(starts[i] + at)),
  );
  return { entries: entries.sort(ranking.compare), total, skipped: 0, offset };
}
