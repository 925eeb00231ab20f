import { computed, signal, type Signal } from '@angular/core';
import { createStore, type Index, type Query, type SearchRequest, type Sort, type WithLookups } from 'neartime';
import type { WriteResult } from 'neartime/core';
import { injectDoc, injectSearch, injectStatus } from 'neartime/angular';
import { useDoc, useSearch, useStatus } from 'neartime/react';
import type { RemoteIndex } from 'neartime/remote';
import { sync, type SyncStatus } from 'neartime/sync';
import { of } from 'rxjs';
import { expectTypeOf, test } from 'vitest';

interface Todo {
  id: string;
  title: string;
  done: boolean;
  due: Date;
  level: 'low' | 'high';
  tags: string[];
  owner: { name: string };
}

const todos = createStore().createIndex<Todo>('todos');
declare const remote: RemoteIndex<Todo>;
declare const text: string;
declare const query: Query<Todo>;
declare const sort: Sort<Todo>;
declare const typed: SearchRequest<Todo>;
declare const bare: SearchRequest;
declare const parsed: Record<string, unknown>;
declare const built: object;

test('results are typed as those of index.search', () => {
  const request = { aggs: { by: { terms: { field: 'level' }, aggs: { last: { max: { field: 'due' } } } } } } as const;
  const expected = todos.search(request);
  expectTypeOf(useSearch(todos, request)).toEqualTypeOf(expected);
  expectTypeOf(injectSearch(todos, () => request)()).toEqualTypeOf(expected);
  expectTypeOf(useSearch(todos)).toEqualTypeOf(todos.search());
  expectTypeOf(injectSearch(signal(todos))()).toEqualTypeOf(todos.search());
});

test('aggregations are inferred from a literal', () => {
  const react = useSearch(todos, { sort: [{ due: 'asc' }], aggs: { levels: { terms: { field: 'level' } } } });
  const angular = injectSearch(todos, () => ({
    sort: [{ due: 'asc' }],
    aggs: { levels: { terms: { field: 'level' } } },
  }));
  expectTypeOf(react.aggregations.levels.buckets[0].key).toEqualTypeOf<'low' | 'high'>();
  expectTypeOf(angular().aggregations.levels.buckets[0].key).toEqualTypeOf<'low' | 'high'>();
});

test('a document may be absent', () => {
  expectTypeOf(useDoc(todos, null)).toEqualTypeOf<Todo | undefined>();
  expectTypeOf(injectDoc(todos, signal<string | undefined>('a'))).toEqualTypeOf<Signal<Todo | undefined>>();
});

test('a remote index adds a status, and may have no aggregations yet', () => {
  const react = useSearch(remote, { aggs: { tags: { cardinality: { field: 'tags' } } } });
  const angular = injectSearch(remote, () => ({ aggs: { tags: { cardinality: { field: 'tags' } } } }));
  expectTypeOf(angular()).toEqualTypeOf(react);
  expectTypeOf(react.status).toEqualTypeOf<'loading' | 'fresh' | 'stale' | 'error'>();
  expectTypeOf(react.aggregations?.tags.value).toEqualTypeOf<number | undefined>();
  expectTypeOf(useDoc(remote, 'a').doc).toEqualTypeOf<Todo | undefined>();
  expectTypeOf(injectDoc(() => remote, () => 'a')().doc).toEqualTypeOf<Todo | undefined>();
});

test('a request function may build its request in any way', () => {
  injectSearch(todos, () => ({}));
  injectSearch(todos, () => ({ query, sort, cursor: undefined }));
  injectSearch(todos, () => ({ query: { bool: { filter: [query, { range: { due: { gt: new Date() } } }] } } }));
  injectSearch(todos, () => ({ query: text ? { match: { title: { query: text, operator: 'and' } } } : undefined }));
  injectSearch(todos, () => (text ? { query: { terms: { tags: [text] } } } : { size: 3 }));
  injectSearch(todos, () => (text ? { sort: [{ due: 'asc' }], query: { exists: { field: 'due' } } } : { sort: 'due' }));
  injectSearch(todos, () => ({ aggs: text ? { levels: { terms: { field: 'level' } } } : undefined }));
  injectSearch(todos, () => ({ query: text ? { multi_match: { query: text, fields: ['title^2', 'tags'] } } : query }));
  injectSearch(todos, () => {
    const filter = text.split(' ').map((tag) => ({ term: { tags: tag } }));
    return { query: { bool: { filter } }, sort: [{ due: text ? 'asc' : 'desc' }] };
  });
  injectSearch(todos, () => (text ? { size: 3 } : undefined));
  injectSearch(todos, () => ({ sort: [{ [text]: 'asc' }], query: { term: { [text]: 1 } } }));
  injectSearch(todos, () => ({ ...typed, size: 3 }));
  injectSearch(todos, computed(() => typed));
  injectSearch(todos, () => bare);
  injectSearch(todos, () => parsed);
  injectSearch(todos, () => built);
  injectSearch(todos, () => JSON.parse(text));
  injectSearch(createStore().createIndex('untyped'), () => ({ query: { term: { a: 1 } }, sort: [{ b: 'asc' }] }));
});

test('a generic wrapper compiles', () => {
  const useDocs = <T>(index: Index<T>, request: SearchRequest<T>) => useSearch(index, request).docs;
  const injectDocs = <T>(index: Index<T>, request: () => SearchRequest<T>) => injectSearch(index, request)().docs;
  expectTypeOf(useDocs(todos, {})).toEqualTypeOf<readonly Todo[]>();
  expectTypeOf(injectDocs(todos, () => ({}))).toEqualTypeOf<readonly Todo[]>();
});

test('a misspelling is refused', () => {
  // @ts-expect-error no such field
  useSearch(todos, { query: { term: { dome: false } } });
  // @ts-expect-error no such parameter
  useSearch(todos, { query, sise: 4 });
  // @ts-expect-error no such field
  useSearch(remote, { aggs: { levels: { terms: { field: 'levle' } } } });
  // @ts-expect-error no such field
  injectSearch(todos, () => ({ query: { bool: { filter: [{ term: { 'owner.nam': 'a' } }] } } }));
  // @ts-expect-error no such parameter
  injectSearch(todos, () => ({ query, sise: 4 }));
  // @ts-expect-error no such field
  injectSearch(todos, () => ({ sort: [{ due: 'asc', tilte: 'asc' }] }));
  // @ts-expect-error no such parameter
  injectSearch(todos, () => ({ query: { match: { title: { query: 'a', operater: 'and' } } } }));
  // @ts-expect-error no such field
  injectSearch(remote, () => ({ aggs: { levels: { terms: { field: 'levle' } } } }));
});

test('a synced index is typed as a local one, and its writes are promises', () => {
  const synced = sync<Todo>(createStore(), 'todos', {
    load: async ({ signal }) => (await fetch('/todos', { signal })).json(),
    changes: of({ delete: 'a' }, [{ delete: 1, version: 2 }]),
    version: 'due',
    send(write) {
      if (write.type === 'update') expectTypeOf([write.doc, write.before]).toEqualTypeOf<Todo[]>();
      expectTypeOf(write.changes).toEqualTypeOf<Partial<Todo>>();
    },
  });
  const request = { aggs: { by: { terms: { field: 'level' } } } } as const;
  expectTypeOf(useSearch(synced, request)).toEqualTypeOf(todos.search(request));
  expectTypeOf(injectSearch(synced, () => request)()).toEqualTypeOf(synced.search(request));
  expectTypeOf([useDoc(synced, 'a'), injectDoc(synced, 'a')()]).toEqualTypeOf<(Todo | undefined)[]>();
  expectTypeOf([useStatus(synced), injectStatus(() => synced)()]).toEqualTypeOf<SyncStatus[]>();
  expectTypeOf(synced.update('a', { done: true })).toEqualTypeOf<Promise<WriteResult>>();
  // @ts-expect-error no such field
  useSearch(synced, { sort: ['tilte'] });
  // @ts-expect-error no such field
  sync<Todo>(createStore(), 'todos', { load: () => [], version: 'rve' });
  // @ts-expect-error a local index has no status
  useStatus(todos);
});

test('_source narrows the documents', () => {
  const expected = todos.search({ _source: ['title'] });
  expectTypeOf(expected.docs[0]).not.toHaveProperty('done');
  expectTypeOf(useSearch(todos, { _source: ['title'] }).docs).toEqualTypeOf(expected.docs);
  expectTypeOf(useSearch(remote, { _source: ['title'] }).docs).toEqualTypeOf(expected.docs);
  expectTypeOf(injectSearch(remote, () => ({ _source: ['title'] }))().docs).toEqualTypeOf(expected.docs);
  expectTypeOf(injectSearch(todos, () => ({ _source: ['title'] }))().docs).toEqualTypeOf(expected.docs);
});

test('a synced index with lookups takes their paths', () => {
  const lookups = { parent: { index: todos, field: 'title' } } as const;
  const loose = sync<Todo>(createStore(), 'todos', { load: () => [], lookups });
  const typed = sync<WithLookups<Todo, { parent: Todo }>>(createStore(), 'todos', { load: () => [], lookups });
  useSearch(loose, { sort: ['parent.anything'] });
  expectTypeOf(useSearch(typed, { sort: ['parent.due'] }).hits[0].lookups.parent).toEqualTypeOf<Todo | undefined>();
  // @ts-expect-error no such field
  useSearch(typed, { sort: ['parent.deu'] });
});
