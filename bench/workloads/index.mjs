// A workload has:
//   about: a line for its table.   metrics: name -> which direction is better; the first one ranks the table.
//   inputs: the fixtures to make before any cell starts.   run({ adapter, variant, budget }): one checked sample.
//   budget: ms after which a run stops early and says how far it got.   once: one long run, with no warm-up.
//   timesStart: a target rests on how fast a store starts, so no cell goes without a warm-up.
import { adhoc, between } from './adhoc.mjs';
import { catalogWorkloads } from './catalog.mjs';
import { changes, optimistic, pending } from './backend.mjs';
import { size100k, size1m } from './growth.mjs';
import { joins } from './joins.mjs';
import { cycles, rewrites } from './leaks.mjs';
import { facets, feed, many, nested, recipes, single, snapshot } from './live.mjs';
import { load } from './load.mjs';
import { durable, reopen } from './storage.mjs';
import { livetext, text } from './text.mjs';

export const workloads = {
  load, feed, single, facets, adhoc, text,
  nested, recipes, many, livetext, between, snapshot,
  size100k, size1m, rewrites, cycles,
  durable, reopen,
  ...catalogWorkloads,
  changes, pending, optimistic,
  joins,
};
