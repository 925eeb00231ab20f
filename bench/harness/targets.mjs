// What neartime aims for. Each target is a ratio of two figures from the same run, or a bound on one.
import { best } from './results.mjs';

const PEER = { is: ({ role }) => role === 'peer' };
const FLOOR = { is: ({ label }) => label === 'floor:generic' };
const own = (workload) => ({ is: ({ role }) => role === 'subject', workload });

const TARGETS = [
  { workload: 'feed', metric: 'writes/s', against: PEER, least: 40 },
  { workload: 'feed', metric: 'p99 tick ms', against: FLOOR, most: 2 },
  { workload: 'single', metric: 'visible write us', against: PEER, most: 0.1 },
  { workload: 'facets', metric: 'writes/s', against: PEER, least: 12 },
  { workload: 'adhoc', metric: 'ops/s', against: PEER, least: 20 },
  { workload: 'text', metric: 'ops/s', against: PEER, least: 2 },
  { workload: 'text', metric: 'index ms', against: PEER, most: 1 },
  { workload: 'load', metric: 'ms', against: PEER, most: 1 },
  { workload: 'load', metric: 'heap MB', against: PEER, most: 1.5 },
  { workload: 'size1m', metric: 'us per write', against: own('size100k'), most: 2 },
  // Linear, with room for tables that grow by doubling.
  { workload: 'size1m', metric: 'bytes per doc', against: own('size100k'), most: 1.25 },
  // Flat: 1 MB is a fifth of a byte for each write, or 20 bytes for each cycle.
  { workload: 'rewrites', metric: 'growth MB', most: 1 },
  { workload: 'cycles', metric: 'growth MB', most: 1 },
  { workload: 'durable', metric: 'writes/s', against: own('feed'), least: 0.5 },
  { workload: 'reopen', metric: 'ms', against: own('load'), most: 2 },
  { workload: 'reopen', metric: 'longest stall ms', most: 50 },
  { workload: 'text', metric: 'one-word ops/s', against: { is: ({ role }) => role === 'floor' }, least: 0.67 },
  ...['click', 'clickcities'].map((workload) => ({ workload, metric: 'mean ms', against: PEER, most: 0.33 })),
  ...['typing', 'typingcities'].flatMap((workload) => [
    { workload, metric: 'first letter ms', most: 50 },
    { workload, metric: 'later letters, slowest ms', most: 16 },
    { workload, metric: 'stall in prepare ms', most: 50 },
  ]),
  ...['watch', 'watchranked', 'watchcities'].map((workload) => ({ workload, metric: 'longest stall ms', most: 50 })),
  { workload: 'rankedfeed', metric: 'writes/s', against: own('sortedfeed'), least: 0.5 },
  { workload: 'drag', metric: 'page ms', most: 3 },
  { workload: 'editall', metric: 'edit ms', most: 3 },
  { workload: 'joins', metric: 'writes/s', against: PEER, least: 10 },
  { workload: 'joins', metric: 'heap MB', against: PEER, most: 1 },
  { workload: 'changes', metric: 'writes/s', against: own('feed'), least: 0.7 },
  { workload: 'pending', metric: 'writes/s', against: own('feed'), least: 0.7 },
];

export const hasPeerTarget = (name) => TARGETS.some(({ workload, against }) => workload === name && against === PEER);

function judge({ workload, metric, against, least, most }, cells) {
  const find = ({ is, workload: where = workload }) => best(cells.filter(is), where, metric);
  const value = find(own(workload))?.median[metric];
  const other = against && find(against);
  const yardstick = other && { label: other.label, workload: other.workload, value: other.median[metric] };
  const measured = against ? value / yardstick?.value : value;
  const target = { workload, metric, value, yardstick, relative: Boolean(against), least, most };
  if (!Number.isFinite(measured)) return { ...target, verdict: 'not measured' };
  const met = least ? measured >= least : measured <= most;
  return { ...target, ratio: against && measured, verdict: met ? 'met' : 'missed' };
}

/** The verdicts on the targets of the chosen workloads. */
export function judgeTargets(chosen, cells) {
  return TARGETS.filter(({ workload }) => chosen.includes(workload)).map((target) => judge(target, cells));
}
