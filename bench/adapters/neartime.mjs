// The built package, through its public API, with no mappings and no options.
import { createRequire } from 'node:module';
import { FACET_VALUES, PAGE } from '../catalog-query.mjs';
import { LIMIT } from '../query.mjs';

// The ES modules of the exports map, which is what an application's `import` gets.
const root = createRequire(new URL('../../package.json', import.meta.url));
const { exports } = root('./package.json');
export const importBuilt = (entry) =>
  import(new URL(`../../${exports[entry.replace('neartime', '.')].default}`, import.meta.url));
const { createStore } = await importBuilt('neartime');

export const role = 'subject';
export const { version } = root('./package.json');
export const variants = {
  default: [
    'load', 'feed', 'single', 'facets', 'adhoc', 'text',
    'nested', 'recipes', 'many', 'livetext', 'between', 'snapshot',
    'size100k', 'size1m', 'rewrites', 'cycles',
    'click', 'clickcities', 'click1m', 'typing', 'typingcities', 'typing1m', 'drag', 'drag1m', 'editall',
    'watch', 'watchranked', 'watchcities', 'watch1m', 'sortedfeed', 'rankedfeed',
  ],
  file: ['durable', 'reopen'],
};

function filterOf({ country, lat, shipTo, tag, sku, placed }) {
  if (country) return { term: { country } };
  if (lat) return { range: { lat: { gte: lat[0], lt: lat[1] } } };
  if (shipTo) return { term: { 'customer.address.country': shipTo } };
  if (tag) return { term: { tags: tag } };
  if (sku) return { term: { 'lines.sku': sku } };
  return { range: { placedAt: { gte: placed[0], lt: placed[1] } } };
}

const requestOf = (query) => ({
  query: filterOf(query),
  sort: [{ [query.sort]: query.desc ? 'desc' : 'asc' }],
  size: LIMIT,
});

const textRequestOf = (words) => ({
  query: { match: { text: { query: words.join(' '), operator: 'and' } } },
  size: 10,
});

const FACETS = {
  size: 0,
  aggs: { countries: { terms: { field: 'country', size: 1000 }, aggs: { mean: { avg: { field: 'population' } } } } },
};

const idsOf = ({ docs }) => docs.map((doc) => doc.id);

function create(docs) {
  const store = createStore();
  const index = store.createIndex('docs');
  for (const doc of docs) index.put(doc);
  store.refresh();
  return { store, index };
}

export function adapt({ store, index }) {
  return {
    watch(query, emit) {
      const subscription = index.search$(requestOf(query)).subscribe(({ docs }) => emit(docs));
      return () => subscription.unsubscribe();
    },
    watchFacets(emit) {
      const rowOf = ({ key, doc_count: count, mean }) => ({ country: key, count, avg: mean.value });
      index.search$(FACETS).subscribe(({ aggregations }) => emit(aggregations.countries.buckets.map(rowOf)));
    },
    find: (query) => index.search(requestOf(query)).docs,
    apply({ inserts, updates, deletes }) {
      for (const doc of inserts) index.put(doc);
      for (const doc of updates) index.put(doc);
      for (const id of deletes) index.delete(id);
      store.refresh();
    },
    edit(edits) {
      for (const { id, recipe } of edits) index.update(id, recipe);
      store.refresh();
    },
    snapshot() {
      const held = index.snapshot();
      return (query) => held.search(requestOf(query)).docs;
    },
    close: () => store.close(),
  };
}

export const open = (docs) => adapt(create(docs));

export function openText(docs) {
  const { index } = create(docs);
  return (words) => idsOf(index.search(textRequestOf(words)));
}

export function openLiveText(docs) {
  const { store, index } = create(docs);
  return {
    ...adapt({ store, index }),
    watch: (words, emit) => index.search$(textRequestOf(words)).subscribe((result) => emit(idsOf(result))),
  };
}

export async function openDirectory(directory) {
  const { fileStorage } = await importBuilt('neartime/node');
  const store = createStore({ storage: fileStorage(directory) });
  const index = store.createIndex('docs');
  await index.ready;
  const adapted = adapt({ store, index });
  return {
    ...adapted,
    apply(batch) {
      adapted.apply(batch);
      return index.flush();
    },
  };
}

export function openCatalog(docs, facets) {
  const { store, index } = create(docs);
  const aggs = Object.fromEntries(facets.map((field) => [field, { terms: { field, size: FACET_VALUES } }]));
  const sort = [{ price: 'desc' }];
  function queryOf({ field, value, prefix, word }) {
    if (field) return { term: { [field]: value } };
    return prefix ? { match_bool_prefix: { title: prefix } } : word && { match: { title: word } };
  }
  const pageRequest = (selection, options) => ({
    query: queryOf(selection),
    sort: options.ranked ? undefined : sort,
    aggs: options.facets ? aggs : undefined,
    size: PAGE,
  });
  const pageOf = ({ docs: rows, total, aggregations }) => ({
    docs: rows,
    total,
    counts: aggregations && facets.map((facet) => aggregations[facet].buckets.map((b) => [b.key, b.doc_count])),
  });
  const watch = (selection, options, emit) =>
    index.search$(pageRequest(selection, options)).subscribe((result) => emit(pageOf(result)));
  let subscription;
  return {
    // As a view does it: the old live search ends and a new one starts.
    select(selection) {
      let page;
      subscription?.unsubscribe();
      subscription = watch(selection, { facets: true, ranked: !selection.field }, (first) => (page = first));
      return page;
    },
    prepare: () => index.prepare({ query: queryOf({ prefix: 'a' }), sort, aggs }),
    watch,
    watchAll: (emit) => index.search$({ sort, size: Infinity }).subscribe((result) => emit(result.docs)),
    page: (from) => index.search({ sort, from, size: PAGE }).docs,
    put: (doc) => index.put(doc),
    putAndRefresh(changed) {
      for (const doc of changed) index.put(doc);
      index.refresh();
    },
    visible: () => index.waitFor(),
    close: () => store.close(),
  };
}
