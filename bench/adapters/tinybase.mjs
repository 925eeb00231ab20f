// One transaction per batch.
//   queries: the Queries module.   indexes: sorted slices of the Indexes module.
import { createIndexes, createQueries, createStore } from 'tinybase';
import { LIMIT } from '../query.mjs';

export const pkg = 'tinybase';
export const bundle = `export { createStore, createQueries, createIndexes } from 'tinybase';`;
const SEARCH = ['load', 'feed', 'single', 'adhoc'];
export const variants = { queries: [...SEARCH, 'facets', 'recipes', 'joins'], indexes: SEARCH };

const TABLE = 'cities';

export function open(docs, variant) {
  const store = createStore();
  const table = {};
  for (const doc of docs) table[doc.id] = doc;
  store.setTable(TABLE, table);
  const queries = createQueries(store);
  const indexes = createIndexes(store);
  const read = (ids) => ids.map((id) => store.getRow(TABLE, id));
  const within = (value, [min, max]) => value >= min && value < max;

  // Only the sort cell is selected: whole rows are read from the store for the top rows alone.
  function defineQuery(name, { country, lat, sort }) {
    queries.setQueryDefinition(name, TABLE, ({ select, where }) => {
      select(sort);
      if (country) where('country', country);
      else where((cell) => within(cell('lat'), lat));
    });
  }

  function defineIndex(name, slice, { sort, desc }) {
    const compare = desc ? (a, b) => b - a : (a, b) => a - b;
    if (!indexes.hasIndex(name)) indexes.setIndexDefinition(name, TABLE, slice, sort, undefined, compare);
    return name;
  }

  // Id listeners are silent when a visible row changes in place, so rows are watched as well.
  const views = [];
  function addView(ids, emit) {
    if (!views.length) {
      store.addRowListener(TABLE, null, (_store, _table, id) => {
        for (const view of views) if (view.shown.has(id)) view.dirty = true;
      });
    }
    const view = {
      show(next) {
        if (view.ids?.length === next.length && next.every((id, i) => id === view.ids[i])) return;
        Object.assign(view, { ids: next, shown: new Set(next), dirty: true });
      },
      flush() {
        if (view.dirty) emit(read(view.ids));
        view.dirty = false;
      },
    };
    views.push(view);
    view.show(ids);
    view.flush();
    return view;
  }

  function transact(write) {
    store.transaction(write);
    for (const view of views) view.flush();
  }

  return {
    watch(query, emit) {
      const name = `live${views.length}`;
      const { country, lat, sort, desc } = query;
      if (variant === 'queries') {
        defineQuery(name, query);
        const view = addView(queries.getResultSortedRowIds(name, sort, desc, 0, LIMIT), emit);
        queries.addResultSortedRowIdsListener(name, sort, desc, 0, LIMIT, (...args) => view.show(args[6]));
        return;
      }
      const slice = (cell) => ((country ? cell('country') === country : within(cell('lat'), lat)) ? 'match' : []);
      defineIndex(name, slice, query);
      const top = () => indexes.getSliceRowIds(name, 'match').slice(0, LIMIT);
      const view = addView(top(), emit);
      indexes.addSliceRowIdsListener(name, 'match', () => view.show(top()));
    },
    watchFacets(emit) {
      queries.setQueryDefinition('facets', TABLE, ({ select, group }) => {
        select('country');
        select('population');
        group('population', 'count').as('count');
        group('population', 'avg').as('avg');
      });
      const publish = () => emit(Object.values(queries.getResultTable('facets')));
      queries.addResultTableListener('facets', publish);
      publish();
    },
    find(query) {
      const { country, lat, sort, desc } = query;
      if (variant === 'queries') {
        defineQuery('once', query);
        const ids = queries.getResultSortedRowIds('once', sort, desc, 0, LIMIT);
        queries.delQueryDefinition('once');
        return read(ids);
      }
      if (country) {
        return read(indexes.getSliceRowIds(defineIndex(`country-${sort}`, 'country', query), country).slice(0, LIMIT));
      }
      const ids = [];
      for (const id of indexes.getSliceRowIds(defineIndex(`all-${sort}`, () => 'all', query), 'all')) {
        if (within(store.getCell(TABLE, id, 'lat'), lat) && ids.push(id) === LIMIT) break;
      }
      return read(ids);
    },
    apply: ({ inserts, updates, deletes }) =>
      transact(() => {
        for (const doc of inserts) store.setRow(TABLE, doc.id, doc);
        for (const doc of updates) store.setRow(TABLE, doc.id, doc);
        for (const id of deletes) store.delRow(TABLE, id);
      }),
    edit: (edits) =>
      transact(() => {
        for (const { id, recipe } of edits) {
          const row = store.getRow(TABLE, id);
          recipe(row);
          store.setRow(TABLE, id, row);
        }
      }),
  };
}

export function openTracker(tables) {
  const store = createStore();
  for (const [name, rows] of Object.entries(tables)) {
    store.setTable(name, Object.fromEntries(rows.map((row) => [row.id, row])));
  }
  const queries = createQueries(store);
  const views = [];
  return {
    // A join leads from the table that holds the id, so the lists of pinned comments start from the comments.
    watch({ project, pinned }, emit) {
      queries.setQueryDefinition(project, pinned ? 'comments' : 'issues', ({ select, join, where }) => {
        if (pinned) {
          select('issueId').as('id');
          select('issues', 'priority').as('key');
          join('issues', 'issueId');
          where('pinned', true);
          where('issues', 'project', project);
        } else {
          select('id');
          select('users', 'name').as('key');
          join('users', 'assigneeId');
          where('project', project);
        }
      });
      let dirty = true;
      const show = () => {
        if (!dirty) return;
        dirty = false;
        const ids = queries.getResultSortedRowIds(project, 'key', false, 0, LIMIT);
        emit(ids.map((rowId) => queries.getResultRow(project, rowId)).map(({ id, key }) => [id, key]));
      };
      queries.addResultTableListener(project, () => (dirty = true));
      views.push(show);
      show();
    },
    apply(batch) {
      store.transaction(() => {
        for (const [name, { inserts, updates, deletes }] of Object.entries(batch)) {
          for (const row of [...inserts, ...updates]) store.setRow(name, row.id, row);
          for (const id of deletes) store.delRow(name, id);
        }
      });
      for (const show of views) show();
    },
  };
}
