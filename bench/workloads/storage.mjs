// A store on disk, in the system's temporary directory.
import { mkdtempSync, rmSync } from 'node:fs';
import { feedBatches } from '../data/batches.mjs';
import { baseDocs } from '../data/cities.mjs';
import { scratchPath } from '../data/fixture.mjs';
import { liveQueries } from '../data/queries.mjs';
import { Model } from './check.mjs';
import { FEED_METRICS, feedFigures, now, timeEach } from './meter.mjs';
import { longestStall } from './stalls.mjs';
import { watchAll, watchGroups } from './views.mjs';

/** Saves the cities in a new directory, and gives `use` a function that opens it. */
async function withSavedCities({ adapter, variant }, use) {
  const directory = mkdtempSync(scratchPath('store-'));
  const open = () => adapter.openDirectory(directory, variant);
  const store = await open();
  await store.apply({ inserts: baseDocs(), updates: [], deletes: [] });
  await store.close();
  const figures = await use(open);
  rmSync(directory, { recursive: true });
  return figures;
}

export const durable = {
  about: 'the feed, where each tick ends only when it is on disk',
  budget: 5000,
  metrics: FEED_METRICS,
  inputs: [feedBatches],
  run: (cell) =>
    withSavedCities(cell, async (open) => {
      const store = await open();
      const checkLive = await watchAll(store, liveQueries);
      const played = await timeEach(feedBatches(), (batch) => store.apply(batch), cell.budget);
      const model = new Model(baseDocs(), feedBatches().slice(0, played.times.length));
      checkLive(model);
      await store.close();

      const reopened = await open();
      (await watchAll(reopened, liveQueries))(model);
      (await watchGroups(reopened))(model);
      await reopened.close();
      return feedFigures(played);
    }),
};

export const reopen = {
  about: '100,000 saved cities, up to the first result of one live search',
  metrics: { ms: 'low', 'longest stall ms': 'low' },
  inputs: [baseDocs],
  run: (cell) =>
    withSavedCities(cell, async (open) => {
      globalThis.gc();
      const start = now();
      let store;
      const stall = await longestStall(async () => (store = await open()));
      const check = await watchAll(store, liveQueries.slice(0, 1));
      const ms = now() - start;
      check(new Model(baseDocs()));
      await store.close();
      return { ms, 'longest stall ms': stall };
    }),
};
