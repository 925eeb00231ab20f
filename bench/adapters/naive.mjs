// A Map, with every view recomputed from scratch after each batch. Nothing is copied or frozen.
import { byPrice, PAGE, scanCatalog } from '../catalog-query.mjs';
import { groupByCountry, scan } from '../query.mjs';
import { requerying } from '../requery.mjs';

export const role = 'naive';
export const variants = {
  default: [
    'load', 'feed', 'single', 'facets', 'adhoc', 'text',
    'nested', 'recipes', 'many', 'livetext', 'between', 'snapshot',
    'click', 'clickcities', 'click1m', 'typing', 'typingcities', 'drag', 'editall',
  ],
};

export function open(docs) {
  const byId = new Map();
  for (const doc of docs) byId.set(doc.id, doc);
  let all = [...byId.values()];
  const views = [];
  const add = (view) => {
    views.push(view);
    view();
  };
  function publish() {
    all = [...byId.values()];
    for (const view of views) view();
  }
  return {
    watch: (query, emit) => add(() => emit(scan(all, query))),
    watchFacets: (emit) => add(() => emit(groupByCountry(all))),
    find: (query) => scan(all, query),
    apply({ inserts, updates, deletes }) {
      for (const doc of inserts) byId.set(doc.id, doc);
      for (const doc of updates) byId.set(doc.id, doc);
      for (const id of deletes) byId.delete(id);
      publish();
    },
    edit(edits) {
      for (const { id, recipe } of edits) {
        const doc = { ...byId.get(id) };
        recipe(doc);
        byId.set(id, doc);
      }
      publish();
    },
    snapshot() {
      const held = all;
      return (query) => scan(held, query);
    },
  };
}

const pad = ({ id, text }) => ({ id, text: ` ${text} ` });

// Substring scan, ranked by the number of occurrences.
function searchText(padded, words) {
  const needles = words.map((word) => ` ${word} `);
  return padded
    .filter(({ text }) => needles.every((needle) => text.includes(needle)))
    .map(({ id, text }) => ({ id, score: needles.reduce((n, needle) => n + text.split(needle).length, 0) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, 10)
    .map(({ id }) => id);
}

export function openText(docs) {
  const padded = docs.map(pad);
  return (words) => searchText(padded, words);
}

export function openLiveText(docs) {
  const byId = new Map(docs.map((doc) => [doc.id, pad(doc)]));
  const put = (doc) => byId.set(doc.id, pad(doc));
  const search = (words) => searchText([...byId.values()], words);
  return requerying({ search, add: put, replace: put, remove: (id) => byId.delete(id) });
}

export function openCatalog(docs, facets) {
  const byId = new Map(docs.map((doc) => [doc.id, doc]));
  const sorted = () => [...byId.values()].sort(byPrice);
  let show;
  return {
    select: (selection) => scanCatalog(docs, facets, selection),
    page: (from) => sorted().slice(from, from + PAGE),
    watchAll(emit) {
      show = () => emit(sorted());
      show();
    },
    putAndRefresh(changed) {
      for (const doc of changed) byId.set(doc.id, doc);
      show();
    },
  };
}
