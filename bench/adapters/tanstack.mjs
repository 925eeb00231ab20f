// Writes go through the sync path (begin, write, commit), and only in `optimistic` through optimistic mutations.
//   btree: automatic B-tree indexes, the documented set-up for heavy writing.   noindex: none.
//   dataflow: as btree, but sorts by `field + 0`. That is a trick, not advice from the docs: it keeps
//   every match in the dataflow, where btree walks the sort index again when a shown row moves.
import {
  add, and, avg, BTreeIndex, count, createCollection, createLiveQueryCollection, eq, gte, lt, queryOnce,
} from '@tanstack/db';
import { LIMIT } from '../query.mjs';

export const pkg = '@tanstack/db';
export const bundle = `
  export { createCollection, createLiveQueryCollection, BTreeIndex, eq, and, gte, lt } from '@tanstack/db';`;
const SEARCH = ['load', 'feed', 'single', 'adhoc', 'optimistic'];
export const variants = { btree: [...SEARCH, 'joins'], dataflow: SEARCH, noindex: ['load', 'facets', 'joins'] };

/** A collection that holds `docs`, and the function that applies a batch to it. */
async function collectionOf(docs, variant, send) {
  const indexing = variant === 'noindex' ? {} : { autoIndex: 'eager', defaultIndexType: BTreeIndex };
  let sync;
  const collection = createCollection({
    getKey: (doc) => doc.id,
    startSync: true,
    defaultStringCollation: { stringSort: 'lexical' },
    ...indexing,
    sync: { rowUpdateMode: 'full', sync: (handles) => void (sync = handles) },
    // The server's document enters by the sync path before the handler ends, as with the direct writes of its docs.
    async onUpdate({ transaction }) {
      apply({ inserts: [], updates: [await send(transaction.mutations[0].modified)], deletes: [] });
    },
  });

  function apply({ inserts, updates, deletes }) {
    sync.begin();
    for (const value of inserts) sync.write({ type: 'insert', value });
    for (const value of updates) sync.write({ type: 'update', value });
    for (const key of deletes) sync.write({ type: 'delete', key });
    const receipt = sync.commit();
    if (receipt !== true) return receipt;
  }
  await apply({ inserts: docs, updates: [], deletes: [] });
  sync.markReady();
  return { collection, apply };
}

/** Emits the query's rows now and after each change, and returns the live collection. */
async function liveQuery(query, emit) {
  const live = createLiveQueryCollection({ query, startSync: true });
  await live.preload();
  live.subscribeChanges(() => emit(live.toArray));
  emit(live.toArray);
  return live;
}

export async function open(docs, variant, send) {
  const { collection: cities, apply } = await collectionOf(docs, variant, send);

  function build({ country, lat, sort, desc }) {
    return (q) =>
      q.from({ c: cities })
        .where(({ c }) => (country ? eq(c.country, country) : and(gte(c.lat, lat[0]), lt(c.lat, lat[1]))))
        .orderBy(({ c }) => (variant === 'dataflow' ? add(c[sort], 0) : c[sort]), desc ? 'desc' : 'asc')
        .limit(LIMIT);
  }

  const lives = [];
  const follow = async (query, emit) => lives.push(await liveQuery(query, emit));

  return {
    apply,
    change: (id, fields) =>
      cities.update(id, (draft) => void Object.assign(draft, fields)).isPersisted.promise.catch(() => {}),
    watch: (query, emit) => follow(build(query), emit),
    watchFacets: (emit) =>
      follow(
        (q) =>
          q.from({ c: cities })
            .groupBy(({ c }) => c.country)
            .select(({ c }) => ({ country: c.country, count: count(c.id), avg: avg(c.population) })),
        emit,
      ),
    find: (query) => queryOnce(build(query)),
    async close() {
      for (const live of lives) await live.cleanup();
      await cities.cleanup();
    },
  };
}

export async function openTracker(tables, variant) {
  const opened = {};
  for (const [name, rows] of Object.entries(tables)) opened[name] = await collectionOf(rows, variant);
  const { users, issues, comments } = opened;
  const byAssignee = (project) => (q) =>
    q.from({ i: issues.collection })
      .innerJoin({ u: users.collection }, ({ i, u }) => eq(i.assigneeId, u.id))
      .where(({ i }) => eq(i.project, project))
      .select(({ i, u }) => ({ id: i.id, key: u.name }))
      .orderBy(({ u }) => u.name)
      .limit(LIMIT);
  const withPinned = (project) => (q) =>
    q.from({ i: issues.collection })
      .innerJoin({ c: comments.collection }, ({ i, c }) => eq(i.id, c.issueId))
      .where(({ i, c }) => and(eq(i.project, project), eq(c.pinned, true)))
      .select(({ i }) => ({ id: i.id, key: i.priority }))
      .orderBy(({ i }) => i.priority)
      .limit(LIMIT);
  return {
    watch: ({ project, pinned }, emit) =>
      liveQuery((pinned ? withPinned : byAssignee)(project), (rows) => emit(rows.map(({ id, key }) => [id, key]))),
    async apply(batch) {
      for (const [name, changes] of Object.entries(batch)) await opened[name].apply(changes);
    },
  };
}
