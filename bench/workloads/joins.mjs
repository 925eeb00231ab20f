// Live lists that join three tables.
import { isDeepStrictEqual } from 'node:util';
import { trackerBatches, trackerLists, trackerTables } from '../data/tracker.mjs';
import { LIMIT } from '../query.mjs';
import { WrongAnswer } from './check.mjs';
import { FEED_METRICS, feedFigures, now, retainedBytes, timeEach } from './meter.mjs';

/** Each list shows `[id, sort key]` pairs. Libraries break ties differently, so the keys are checked. */
function check(shown, batches) {
  const tables = {};
  for (const [name, rows] of Object.entries(trackerTables())) {
    const table = (tables[name] = new Map(rows.map((row) => [row.id, row])));
    for (const { [name]: { inserts, updates, deletes } } of batches) {
      for (const row of [...inserts, ...updates]) table.set(row.id, row);
      for (const id of deletes) table.delete(id);
    }
  }
  const pinnedOn = new Set([...tables.comments.values()].filter(({ pinned }) => pinned).map(({ issueId }) => issueId));
  trackerLists.forEach(({ project, pinned }, i) => {
    const issues = [...tables.issues.values()].filter((row) => row.project === project);
    const keys = new Map(pinned
      ? issues.filter(({ id }) => pinnedOn.has(id)).map(({ id, priority }) => [id, priority])
      : issues.map(({ id, assigneeId }) => [id, tables.users.get(assigneeId).name]));
    const wanted = [...keys.values()].sort(pinned ? (a, b) => a - b : undefined).slice(0, LIMIT);
    const current = shown[i].every(([id, key]) => keys.get(id) === key) && new Map(shown[i]).size === LIMIT;
    if (!current || !isDeepStrictEqual(shown[i].map(([, key]) => key), wanted)) throw new WrongAnswer(`list ${i}`);
  });
}

export const joins = {
  about: '100,000 issues, 1,000 users and 300,000 comments; 20 joined live lists, ticks of 1,000 writes to all three',
  budget: 8000,
  once: true,
  metrics: { ...FEED_METRICS, 'heap MB': 'low', 'load and subscribe ms': 'low' },
  inputs: [trackerTables, trackerBatches],
  async run({ adapter, variant, budget }) {
    const before = await retainedBytes();
    const shown = [];
    const open = async (tables) => {
      const start = now();
      const opened = await adapter.openTracker(tables, variant);
      for (const [i, list] of trackerLists.entries()) await opened.watch(list, (rows) => (shown[i] = rows));
      return [opened, now() - start];
    };
    const [store, ms] = await open(trackerTables());
    const heap = ((await retainedBytes()) - before) / 1e6;
    const played = await timeEach(trackerBatches(), store.apply, budget);
    check(shown, trackerBatches().slice(0, played.times.length));
    return { ...feedFigures(played), 'heap MB': heap, 'load and subscribe ms': ms };
  },
};
