// A program that compiles and runs against release 0.1.0. It stands for the programs of that release's users, so it is
// never edited to suit a change: if it breaks, so do they.
import assert from 'node:assert/strict';
import { bulkInto, createStore, diffHits, ingest, NeartimeError, putInto, searchIn, waitFor } from 'neartime';
import type {
  AggregationResults, Aggregations, AnyDocument, BulkOp, FieldPath, Hit, Index, IndexOptions, Query, RequestFor,
  ResultFor, SearchRequest, SearchResult, Snapshot, Sort, WriteResult,
} from 'neartime';
import { fileStorage } from 'neartime/node';
import { useDoc, useSearch } from 'neartime/react';
import { connect, RemoteError, type RemoteIndex } from 'neartime/remote';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { firstValueFrom, lastValueFrom, of } from 'rxjs';

interface Book { id: string; title: string; tags: string[]; price: number; at: Date; author: { name: string } }
const book = (id: string, title: string, price: number): Book =>
  ({ id, title, price, tags: ['all', id], at: new Date('2024-03-15'), author: { name: 'Ann' } });

const options: IndexOptions<Book> = { unique: ['title'], mappings: { properties: { price: { type: 'double' } } } };
const store = createStore({ refreshInterval: '5ms', storage: fileStorage('books') });
const books = store.createIndex<Book>('books', options);
await books.ready;

// Writes, and when they show.
const written: WriteResult = books.put(book('a', 'The Time Machine', 5));
assert.deepEqual([written.result, books.get('a')?.price, books.count()], ['created', 5, 0]);
await books.update('a', (draft) => { draft.price++; }, { refresh: 'wait_for', ifSeqNo: written.seqNo });
assert.equal(books.count({ term: { price: 6 } }), 1);
const ops: BulkOp<Book>[] = [{ create: book('b', 'Time Travel', 12) }, { put: book('x', 'Time Travel', 1) }];
const { items } = books.bulk(ops, { refresh: true });
const outcomes = items.map((item) => ('error' in item ? item.error.code : item.result));
assert.deepEqual(outcomes, ['created', 'unique_violation']);
const isMissing = (error: unknown) => error instanceof NeartimeError && error.code === 'document_missing';
assert.throws(() => books.update('z', {}), isMissing);

// Operators.
const left = books.search$().pipe(diffHits());
await lastValueFrom(of(book('c', 'Cosmos', 9)).pipe(putInto(books), waitFor(books)));
await lastValueFrom(of([{ update: 'c', with: { price: 8 } }]).pipe(bulkInto(books, { refresh: 'wait_for' })));
await ingest(books, [book('d', 'Dune', 20)]);
books.refresh();
assert.equal((await firstValueFrom(left)).entered.length, 4);
assert.equal((await firstValueFrom(of({ query: { prefix: { title: 'Co' } } }).pipe(searchIn(books)))).docs[0].price, 8);

// Searches, whose results are typed by their requests.
const query: Query<Book> = { bool: { must: { match: { title: 'time' } }, filter: { range: { at: { lte: 'now' } } } } };
const sort: Sort<Book> = [{ price: { order: 'desc', missing: '_first' } }, 'author.name'];
const aggs = {
  tags: { terms: { field: 'tags' }, aggs: { price: { stats: { field: 'price' } } } },
  days: { date_histogram: { field: 'at', calendar_interval: 'day' } },
  bands: { range: { field: 'price', ranges: [{ key: 'cheap', to: 10 }] } },
} as const satisfies Aggregations<Book>;
const first: ResultFor<Book, typeof aggs> = books.search({ query, sort, aggs, size: 1 });
const { tags, days, bands }: AggregationResults<Book, typeof aggs> = first.aggregations;
const figures: [string, number | null, string, string] =
  [tags.buckets[0].key, tags.buckets[0].price.avg, days.buckets[0].key_as_string, bands.buckets[0].key];
assert.deepEqual(figures, ['all', 9, '2024-03-15T00:00:00.000Z', 'cheap']);
assert.deepEqual([first.docs[0].id, books.search({ query, sort, cursor: first.next }).docs[0].id], ['b', 'a']);

// Wrappers over any document type, and typed values where untyped ones are expected.
const top = <T>(index: Index<T>, field: FieldPath<T>): readonly T[] => index.search({ sort: [field], size: 1 }).docs;
const run = <T>(index: Index<T>, request: SearchRequest<T>): SearchResult<T> => index.search(request);
export const wrap = <T, A extends Aggregations<T>>(index: Index<T>, request: RequestFor<T, A>): ResultFor<T, A> =>
  index.search(request);
const hitsOf = <T>(snapshot: Snapshot<T>): readonly Hit<T>[] => snapshot.search().hits;
const keysOf = (request: SearchRequest<AnyDocument, unknown>) => Object.keys(request);
const request: SearchRequest<Book> = { query, sort };
const untyped: Index = store.createIndex('untyped');
assert.deepEqual([top(books, 'price')[0].id, run(books, request).total, keysOf(request)], ['a', 2, ['query', 'sort']]);
assert.equal(untyped.search({ query, sort }).total, 0);

// A result made by hand, as for a placeholder or a test.
const hit: Hit<Book> = { id: 'a', doc: book('a', '', 0), score: null, sort: undefined };
export const placeholder: SearchResult<Book> =
  { docs: [hit.doc], hits: [hit], total: 1, aggregations: undefined, next: undefined, previous: undefined };

// Snapshots and scrolling.
const snapshot = books.snapshot();
assert.equal(books.deleteByQuery({ ids: { values: ['d'] } }, { refresh: true }).deleted, 1);
assert.deepEqual([hitsOf(snapshot).length, [...books.scroll({ size: 2 })].length], [4, 2]);
snapshot.close();

// React.
const View = () => createElement('p', null, `${useDoc(books, 'c')?.title} of ${useSearch(books, { size: 0 }).total}`);
assert.equal(renderToStaticMarkup(createElement(View)), '<p>Cosmos of 3</p>');

// A cluster that refuses everything.
const refuse = async () => Response.json({ error: { type: 'security_exception', reason: 'no' } }, { status: 403 });
const remote: RemoteIndex<Book> = connect<Book>(store, { url: 'http://127.0.0.1', index: 'shelf', fetch: refuse });
await assert.rejects(remote.search(request), (error) => error instanceof RemoteError && error.status === 403);

// Storage.
await store.close();
const again = createStore({ storage: fileStorage('books') }).createIndex<Book>('books', options);
await again.ready;
console.log(again.search({ sort: 'id' }).docs.map(({ id, at }) => `${id} ${at.getUTCFullYear()}`).join());
await again.close();
