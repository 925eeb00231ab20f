import bodybuilder from 'bodybuilder';
import esb from 'elastic-builder';
import { type Index, type Query, type SearchRequest, searchIn, type Snapshot, type Sort } from 'neartime';
import type { RemoteIndex } from 'neartime/remote';
import type { SyncedIndex } from 'neartime/sync';
import { map, of } from 'rxjs';
import { expectTypeOf, test } from 'vitest';
import { type Todo, store, todos } from './things.js';

test('results hold the document type, read-only', () => {
  expectTypeOf(todos.search().docs).toEqualTypeOf<readonly Todo[]>();
  expectTypeOf(todos.getMany(['a', 1])).toEqualTypeOf<(Todo | undefined)[]>();
  expectTypeOf(todos.snapshot().search().hits[0].doc).toEqualTypeOf<Todo>();
  for (const page of todos.scroll({ size: 5 })) expectTypeOf(page.docs[0]).toEqualTypeOf<Todo>();
  todos.get$('a').subscribe((doc) => expectTypeOf(doc).toEqualTypeOf<Todo | undefined>());
});

test('paths go through objects, arrays and optional fields', () => {
  todos.search({
    query: {
      bool: {
        filter: [{ term: { 'owner.address.city': 'Oslo' } }, { range: { 'steps.minutes': { gte: 1 } } }],
        must: { multi_match: { query: 'milk', fields: ['title^2', 'tags'] } },
        must_not: [{ exists: { field: 'owner.address' } }, { terms: { 'title.keyword': ['x'] } }],
      },
    },
    sort: [{ due: 'desc' }, 'odd name', { points: { order: 'asc', missing: '_first' } }, '_score'],
  });
});

test('a misspelt path is an error wherever it stands', () => {
  // @ts-expect-error in a clause
  todos.search({ query: { term: { dnoe: true } } });
  // @ts-expect-error beside a right one, deep in a bool
  todos.search({ query: { bool: { filter: [{ term: { done: true } }, { range: { 'owner.age': { gt: 1 } } }] } } });
  // @ts-expect-error in a sort
  todos.search$({ sort: [{ deu: 'asc' }] });
  // @ts-expect-error in a sort by name
  todos.search({ sort: ['deu'] });
  // @ts-expect-error in a nested aggregation
  todos.search({ aggs: { a: { terms: { field: 'tags' }, aggs: { b: { avg: { field: 'pionts' } } } } } });
  // @ts-expect-error in the filter of an aggregation
  todos.search({ aggs: { a: { filter: { term: { dnoe: true } } } } });
  // @ts-expect-error in count
  todos.count({ exists: { field: 'nope' } });
  // @ts-expect-error in deleteByQuery
  todos.deleteByQuery({ term: { dnoe: true } });
  // @ts-expect-error in multi_match
  todos.search({ query: { multi_match: { query: 'x', fields: ['titel^2'] } } });
  // @ts-expect-error a Date has no fields
  todos.search({ sort: ['due.getTime'] });
});

test('a misspelt clause or parameter is an error', () => {
  // @ts-expect-error a clause
  todos.search({ query: { trem: { done: true } } });
  // @ts-expect-error a parameter of the request
  todos.search({ size: 1, form: 1 });
  // @ts-expect-error a direction
  todos.search({ sort: [{ due: 'down' }] });
});

test('aggregation results are inferred from the request', () => {
  const { aggregations } = todos.search({
    aggs: {
      states: { terms: { field: 'state' }, aggs: { mean: { avg: { field: 'points' } } } },
      points: { terms: { field: 'points' } },
      months: { date_histogram: { field: 'due', calendar_interval: 'month' } },
      done: { filter: { term: { done: true } }, aggregations: { all: { stats: { field: 'steps.minutes' } } } },
      sum: { sum: { field: 'points' } },
    },
  });
  expectTypeOf(aggregations.states.buckets[0].key).toEqualTypeOf<'open' | 'shut'>();
  expectTypeOf(aggregations.states.buckets[0].mean.value).toEqualTypeOf<number | null>();
  expectTypeOf(aggregations.points.buckets[0].key).toEqualTypeOf<number>();
  expectTypeOf(aggregations.months.buckets[0].key_as_string).toEqualTypeOf<string>();
  expectTypeOf(aggregations.done.doc_count).toEqualTypeOf<number>();
  expectTypeOf(aggregations.done.all.max).toEqualTypeOf<number | null>();
  expectTypeOf(aggregations.sum.value).toEqualTypeOf<number>();
  expectTypeOf(aggregations).not.toHaveProperty('other');
  expectTypeOf(aggregations.sum).not.toHaveProperty('buckets');
});

test('inference also works live, on a snapshot, through searchIn and from a request kept in a constant', () => {
  const request = { sort: ['due'], aggs: { tags: { terms: { field: 'tags' } } } } satisfies SearchRequest<Todo>;
  expectTypeOf(todos.snapshot().search(request).aggregations.tags.buckets[0].key).toEqualTypeOf<string>();
  todos.search$(request).subscribe(({ aggregations }) => {
    expectTypeOf(aggregations.tags.buckets[0].doc_count).toEqualTypeOf<number>();
  });
  of(1).pipe(map(() => request), searchIn(todos)).subscribe(({ aggregations }) => {
    expectTypeOf(aggregations.tags.buckets[0].key).toEqualTypeOf<string>();
  });
});

test('a request built at run time needs no cast', () => {
  const filter: Query<Todo>[] = [];
  const field = 'title' as string;
  const loose: SearchRequest = { sort: [field] };
  for (const { docs } of [
    todos.search({ query: { bool: { filter } } }),
    todos.search({ query: { term: { [field]: 'x' } } }),
    todos.search(loose),
    todos.search({} as Record<string, unknown>),
    todos.search(esb.requestBodySearch().toJSON()),
    todos.search(bodybuilder().build()),
  ]) expectTypeOf(docs).toEqualTypeOf<readonly Todo[]>();
  expectTypeOf(todos.search(JSON.parse('{}')).docs).toEqualTypeOf<readonly Todo[]>();
});

test('recursive, open-ended and union documents have paths too', () => {
  interface Tree { name: string; children: Tree[]; labels: Record<string, number> }
  store.createIndex<Tree>('trees').search({ sort: ['children.children.name', 'labels.anything'] });
  const shapes = store.createIndex<{ radius: number } | { width: number }>('shapes');
  shapes.search({ sort: ['radius', 'width'] });
  // @ts-expect-error in neither member
  shapes.search({ sort: ['height'] });
});

test('the type of a projection has what _source leaves', () => {
  expectTypeOf(todos.search({ _source: ['title', 'done'] }).docs[0]).toEqualTypeOf<Pick<Todo, 'title' | 'done'>>();
  expectTypeOf(todos.search({ _source: 'title' }).hits[0].doc).toEqualTypeOf<{ title: string }>();
  expectTypeOf(todos.search({ _source: true }).docs[0]).toEqualTypeOf<Todo>();
  expectTypeOf(todos.search({ _source: false }).docs[0]).not.toHaveProperty('title');
  expectTypeOf(todos.search({ _source: { excludes: ['title'] } }).docs[0]).toEqualTypeOf<Omit<Todo, 'title'>>();
  const [deep] = todos.snapshot().search({ _source: { includes: ['steps.minutes'] } }).docs;
  expectTypeOf(deep).toEqualTypeOf<{ steps?: readonly { minutes: number }[] }>();
  todos.search$({ _source: ['id'] }).subscribe(({ docs }) => expectTypeOf(docs[0]).not.toHaveProperty('title'));
});

test('with a pattern, or with paths made at run time, any field of a projection may be absent', () => {
  expectTypeOf(todos.search({ _source: ['ti*'] }).docs[0].title).toEqualTypeOf<string | undefined>();
  expectTypeOf(todos.search({ _source: ['title'] as string[] }).docs[0].title).toEqualTypeOf<string | undefined>();
});

test('an index or snapshot of one type is one of any', () => {
  expectTypeOf(todos).toExtend<Index<unknown>>();
  expectTypeOf(todos.snapshot()).toExtend<Snapshot>();
  expectTypeOf(todos).not.toExtend<Index<{ other: string }>>();
});

test('a query, sort or index for one type is one for any', () => {
  expectTypeOf<Sort<Todo>>().toExtend<Sort>();
  expectTypeOf<Query<Todo>>().toExtend<Query>();
  expectTypeOf<RemoteIndex<Todo>>().toExtend<RemoteIndex>();
  expectTypeOf<SyncedIndex<Todo>>().toExtend<SyncedIndex>();
});

test('a generic wrapper still gets whole documents', () => {
  const all = <T>(index: Index<T>, request: SearchRequest<T>): readonly T[] => index.search(request).docs;
  expectTypeOf(all(todos, {})).toEqualTypeOf<readonly Todo[]>();
});

test('the additions to a request are checked against the document type', () => {
  const { hits, suggest } = todos.search({
    query: {
      bool: {
        must: { nested: { path: 'steps', query: { term: { 'steps.minutes': 1 } }, inner_hits: { size: 1 } } },
        filter: { geo_distance: { distance: '5km', 'owner.address': [10, 59] } },
      },
    },
    sort: [{ title: { locale: 'sv', numeric: true } }, { _geo_distance: { 'owner.address': '59,10', unit: 'km' } }],
    highlight: { fields: { title: { number_of_fragments: 0 }, 'owner.*': {} } },
    collapse: { field: 'state' },
    suggest: { text: 'mlik', spelling: { term: { field: 'title' } } },
  });
  expectTypeOf(hits[0].marks!.title[0].match).toEqualTypeOf<boolean>();
  expectTypeOf(suggest!.spelling[0].options[0]._source).toEqualTypeOf<Todo | undefined>();
  // @ts-expect-error in _source
  todos.search({ _source: ['titel'] });
  // @ts-expect-error in highlight
  todos.search({ highlight: { fields: { titel: {} } } });
  // @ts-expect-error in collapse
  todos.search({ collapse: { field: 'stat' } });
  // @ts-expect-error in a nested clause
  todos.search({ query: { nested: { path: 'stpes', query: { match_all: {} } } } });
  // @ts-expect-error in a geo clause
  todos.search({ query: { geo_distance: { distance: '5km', plcae: [10, 59] } } });
});
