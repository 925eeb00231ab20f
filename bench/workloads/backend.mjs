// An index that follows a backend: a stream of the server's changes, and optimistic writes.
import { feedBatches, singleBatches } from '../data/batches.mjs';
import { baseDocs } from '../data/cities.mjs';
import { liveQueries } from '../data/queries.mjs';
import { Model, WrongAnswer } from './check.mjs';
import { play } from './live.mjs';
import { FEED_METRICS, feedFigures, now, odd, sum } from './meter.mjs';
import { watchAll } from './views.mjs';

const stamp = (docs, rev) => docs.map((doc) => Object.assign(doc, { rev }));
const versionedDocs = () => stamp(baseDocs(), 0);
const versionedBatches = () =>
  feedBatches().map((batch, i) => (stamp([...batch.inserts, ...batch.updates], i + 1), batch));

function changeFeed(about, pendingCount) {
  return {
    about,
    budget: 5000,
    metrics: FEED_METRICS,
    inputs: [feedBatches],
    async run({ adapter, variant, budget }) {
      const docs = versionedDocs();
      const edited = docs.filter((_, i) => i % 100 === 0).slice(0, pendingCount).map(({ id }) => id);
      const store = await adapter.open(docs, variant, () => new Promise(() => {}));
      for (const id of edited) store.change(id, { note: 'unsaved' });
      const checkSearches = await watchAll(store, liveQueries);
      function check(model) {
        checkSearches(model);
        const kept = new Set(model.docs.map(({ id }) => id));
        const lost = edited.find((id) => kept.has(id) && store.get(id)?.note !== 'unsaved');
        if (lost !== undefined) throw new WrongAnswer(`the pending write to ${lost} does not show`);
      }
      return feedFigures(await play(store, check, { budget, docs: versionedDocs, batches: versionedBatches }));
    },
  };
}

export const changes = changeFeed("the feed, as a server's versioned changes to a synced index", 0);

export const pending = changeFeed('the same, while 1,000 writes wait for the server', 1000);

/** Rounds of 50 edits to rows that a live search shows, with no id twice in a round. */
function editRounds() {
  const rounds = [new Map()];
  for (const { updates: [doc] } of odd(singleBatches())) {
    if (rounds.at(-1).size === 50) rounds.push(new Map());
    rounds.at(-1).set(doc.id, doc);
  }
  return rounds.map((round) => [...round.values()]);
}

export const optimistic = {
  about: 'under 20 live searches, 50 edits of shown rows, then the answers, of which one in ten refuses (means)',
  budget: 5000,
  metrics: { 'edit us': 'low', 'answer us': 'low' },
  inputs: [singleBatches],
  async run({ adapter, variant, budget }) {
    const calls = new Map();
    const send = (doc) => new Promise((resolve, reject) => calls.set(doc.id, { resolve, reject }));
    const store = await adapter.open(baseDocs(), variant, send);
    const check = await watchAll(store, liveQueries);
    const server = new Map(baseDocs().map((doc) => [doc.id, doc]));
    const rounds = editRounds();
    const times = { edit: [], answer: [] };
    let done = 0;
    let spent = 0;
    const time = async (kind, act) => {
      const start = now();
      const waited = act();
      if (waited) await waited;
      spent += times[kind][times[kind].push(now() - start) - 1];
    };

    globalThis.gc();
    for (const docs of rounds) {
      const edits = docs.filter((doc) => doc.population !== server.get(doc.id).population);
      const saves = [];
      for (const { id, population } of edits) {
        await time('edit', () => void saves.push(store.change(id, { population })));
      }
      if (!done) check(new Model([...server.values(), ...edits]));
      await new Promise(setImmediate);
      for (const [i, doc] of edits.entries()) {
        const { resolve, reject } = calls.get(doc.id);
        const refused = i % 10 === 9;
        if (!refused) server.set(doc.id, { ...doc, saved: done + 1 });
        await time('answer', () => (refused ? reject(new Error('refused')) : resolve(server.get(doc.id)), saves[i]));
      }
      if (++done < rounds.length && spent > budget) break;
    }
    check(new Model([...server.values()]));
    await store.close();
    // Not medians: a library may leave the work of many answers to the last of them.
    const micros = (list) => (sum(list) / list.length) * 1000;
    return { 'edit us': micros(times.edit), 'answer us': micros(times.answer), done, of: rounds.length };
  },
};
