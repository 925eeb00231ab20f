// What a person does with a long faceted list.
import { byPrice } from '../catalog-query.mjs';
import { clicksOn, feedOn, keystrokesOn, millionProducts, places, products } from '../data/catalogs.mjs';
import { checkMembers, checkPage, checkSorted } from './check-catalog.mjs';
import { now, percentile, sum, timeEach } from './meter.mjs';
import { feedInRealTime, longestStall } from './stalls.mjs';

const mean = (times) => sum(times) / times.length;

/** A workload whose `run` also gets the rows, the facets and an open store. */
function onCatalog({ docs: makeDocs, facets }, { run, ...workload }) {
  return {
    ...workload,
    inputs: [makeDocs],
    async run({ adapter, variant, budget }) {
      const docs = makeDocs();
      const store = await adapter.openCatalog(docs, facets, variant);
      const figures = await run({ store, docs, facets, budget });
      await store.close?.();
      return figures;
    },
  };
}

const clicking = (catalog, rows, once) => onCatalog(catalog, {
  about: `${rows}: a facet is clicked, for a filter, six facets and the top 20 by price; after one click on each`,
  budget: 2000,
  once,
  metrics: { 'mean ms': 'low', 'slowest ms': 'low' },
  async run({ store, docs, facets, budget }) {
    const clicks = clicksOn(docs, facets, 126);
    for (const click of clicks.splice(0, facets.length)) await store.select(click);
    const { answers, times, progress } = await timeEach(clicks, store.select, budget, facets.length);
    answers.slice(0, 2 * facets.length).forEach((page, i) => checkPage(page, docs, facets, clicks[i]));
    return { 'mean ms': mean(times), 'slowest ms': Math.max(...times), ...progress };
  },
});

const typing = (catalog, rows, once) => onCatalog(catalog, {
  about: `${rows}: words are typed into a search box with six facets, after the library has prepared for it`,
  budget: 2000,
  once,
  metrics: { 'first letter ms': 'low', 'later letters, slowest ms': 'low', 'stall in prepare ms': 'low' },
  async run({ store, docs, facets, budget }) {
    const keystrokes = keystrokesOn(docs, 12);
    const stall = await longestStall(() => store.prepare?.());
    const { answers, times, progress } = await timeEach(keystrokes, (prefix) => store.select({ prefix }), budget, 2);
    answers.slice(0, 8).forEach((page, i) => checkPage(page, docs, facets, { prefix: keystrokes[i] }, true));
    return {
      'first letter ms': times[0],
      'later letters, slowest ms': Math.max(...times.slice(1)),
      'stall in prepare ms': stall,
      ...progress,
    };
  },
});

const commonWordOf = (docs) => keystrokesOn(docs, 400).filter((word) => word.length > 2)
  .map((word) => ({ word, count: docs.slice(0, 300).filter(({ title }) => title.split(' ').includes(word)).length }))
  .sort((a, b) => b.count - a.count)[0].word;

const watching = (catalog, rows, ranked) => onCatalog(catalog, {
  about: `${rows}: a ${ranked ? 'ranked search' : 'sorted list'} with six facets, for 4 s of 50,000 writes a second`,
  once: true,
  metrics: { 'longest stall ms': 'low', 'writes/s': 'high' },
  async run({ store, docs, facets }) {
    const selection = ranked ? { word: commonWordOf(docs) } : {};
    const update = feedOn(docs, facets);
    let page;
    await store.prepare();
    store.watch(selection, { facets: true, ranked }, (latest) => (page = latest));
    let written = 0;
    // Under a ranked search one write in twenty changes a title, so that scores move at every tick.
    const write = () => {
      const doc = update();
      if (ranked && written++ % 20 === 0) doc.title = docs[written % docs.length].title;
      store.put(doc);
    };
    let rate;
    globalThis.gc();
    const stall = await longestStall(async () => {
      rate = await feedInRealTime(write, 50_000, 4000);
      await store.visible();
    });
    checkPage(page, docs, facets, selection, ranked);
    return { 'longest stall ms': stall, 'writes/s': rate };
  },
});

const following = (ranked) => onCatalog(products, {
  about: `a live search for a word, ${ranked ? 'ranked' : 'by price'}; 100 ticks of 1,000 writes to other fields`,
  metrics: { 'writes/s': 'high' },
  async run({ store, docs, facets }) {
    const selection = { word: commonWordOf(docs) };
    const update = feedOn(docs, facets);
    const batches = Array.from({ length: 100 }, () => Array.from({ length: 1000 }, update));
    let page;
    store.watch(selection, { ranked }, (latest) => (page = latest));
    const { times } = await timeEach(batches, store.putAndRefresh, Infinity);
    checkPage(page, docs, [], selection, ranked);
    return { 'writes/s': 1e6 / mean(times) };
  },
});

const dragging = (catalog, rows, once) => onCatalog(catalog, {
  about: `${rows}: a virtual list is dragged to its middle, and shows 100 pages there`,
  budget: 2000,
  once,
  metrics: { 'page ms': 'low', 'first page ms': 'low' },
  async run({ store, docs, budget }) {
    const starts = Array.from({ length: 101 }, (_, n) => docs.length / 2 + 137 * n);
    const { answers, times, progress } = await timeEach(starts, store.page, budget, 2);
    const sorted = docs.toSorted(byPrice);
    answers.forEach((page, i) => checkSorted(page, sorted, starts[i]));
    checkMembers(answers.at(-1), docs);
    return { 'page ms': percentile(times.slice(1), 0.5), 'first page ms': times[0], ...progress };
  },
});

const editall = onCatalog(products, {
  about: '100,000 products: one row is edited under a live search that shows them all (median)',
  budget: 2000,
  metrics: { 'edit ms': 'low', 'subscribe ms': 'low' },
  async run({ store, docs, facets, budget }) {
    const update = feedOn(docs, facets);
    let shown;
    const start = now();
    store.watchAll((latest) => (shown = latest));
    const subscribeMs = now() - start;
    const { times, progress } = await timeEach(Array(100).fill(), () => store.putAndRefresh([update()]), budget);
    checkMembers(shown, docs);
    checkSorted(shown, docs.toSorted(byPrice), 0, Infinity);
    return { 'edit ms': percentile(times, 0.5), 'subscribe ms': subscribeMs, ...progress };
  },
});

const PRODUCTS = '100,000 products';
const PLACES = '100,000 cities';
const MILLION = '1,000,000 products';

export const catalogWorkloads = {
  click: clicking(products, PRODUCTS),
  clickcities: clicking(places, PLACES),
  click1m: clicking(millionProducts, MILLION, true),
  typing: typing(products, PRODUCTS, true),
  typingcities: typing(places, PLACES, true),
  typing1m: typing(millionProducts, MILLION, true),
  watch: watching(products, PRODUCTS, false),
  watchranked: watching(products, PRODUCTS, true),
  watchcities: watching(places, PLACES, true),
  watch1m: watching(millionProducts, MILLION, true),
  sortedfeed: following(false),
  rankedfeed: following(true),
  drag: dragging(products, PRODUCTS),
  drag1m: dragging(millionProducts, MILLION, true),
  editall,
};
