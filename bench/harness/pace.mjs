// Most of the wall time would go to repeating cells whose exact figure decides nothing. Those run once.
import { workloads } from '../workloads/index.mjs';
import { hasPeerTarget } from './targets.mjs';
import { best } from './results.mjs';

export const BEHIND = 1.5;
export const FAR_BEHIND = 2;

// Measured first, these set the pace for the rest. A wrong guess costs time and changes no figure.
const LIKELY_BEST = {
  load: ['redux'],
  feed: ['tinybase:queries'],
  single: ['tanstack:dataflow', 'rxdb:filter'],
  facets: ['tinybase:queries'],
  adhoc: ['redux', 'rxdb:sorted'],
  text: ['flexsearch'],
  click: ['crossfilter'],
  clickcities: ['crossfilter'],
};

export function runningOrder(workload, entries) {
  const turn = ({ role, label }) => (role === 'subject' ? 0 : LIKELY_BEST[workload]?.includes(label) ? 1 : 2);
  return entries.toSorted((a, b) => turn(a) - turn(b));
}

/** The figures to come close to: the best peer's for a peer that a target may be held against, else neartime's. */
export function paceFor(workload, role, cells) {
  if (role === 'subject' || role === 'floor') return undefined;
  const leader = role === 'peer' && hasPeerTarget(workload) ? 'peer' : 'subject';
  const rivals = cells.filter((cell) => cell.role === leader && cell.median);
  if (!rivals.length) return undefined;
  const figureOf = (metric) => [metric, best(rivals, workload, metric).median[metric]];
  return Object.fromEntries(Object.keys(workloads[workload].metrics).map(figureOf));
}

/** How many times worse than the pace a sample is, in the metric where it does best. */
export function lag(sample, pace, metrics) {
  const lagOf = ([metric, better]) => (sample[metric] / pace[metric]) ** (better === 'high' ? -1 : 1);
  return Math.min(...Object.entries(metrics).map(lagOf));
}
