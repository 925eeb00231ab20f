import type { Observable } from 'rxjs';
import type { WithAsyncDispose, WithDispose } from '../../disposable.js';
import type { Aggregations } from '../../search/types/aggregations.js';
import type { AnyDocument } from '../../search/types/fields.js';
import type { QueryFor, RequestFor } from '../../search/types/request.js';
import type { ResultFor } from '../../search/types/result.js';
import type { IndexEvents } from './events.js';
import type { Explanation } from './explanation.js';
import type { IndexSettings, ReadOptions, SnapshotOptions } from './options.js';
import type { Entry, IndexStats, Snapshot } from './reads.js';
import type {
  BulkFailure,
  BulkOp,
  BulkOptions,
  BulkResult,
  CreateOptions,
  DeleteByQueryResult,
  Id,
  Patch,
  PutOptions,
  Refresh,
  UpdateByQueryResult,
  UpdateOptions,
  VersionOptions,
  WriteOptions,
  WriteResult,
  Written,
} from './writes.js';

/**
 * Documents of type `T` that refresh together. Writes show in `get` at once, and in searches at the next refresh.
 * `I` is what writes take, which differs from `T` only with a schema that fills in or converts values.
 */
export interface Index<T = AnyDocument, I = T> extends WithDispose, WithAsyncDispose {
  // As the first member, a mapped type with `-?` makes the compiler compare two instances member by member. It would
  // otherwise find `T` invariant, and an `Index<Todo>` would be no `Index`.
  /** For the compiler alone. It has no value. */
  readonly '~document'?: { [K in keyof T as never]-?: never };
  /** The name that it was created with. */
  readonly name: string;
  /**
   * Resolves once what storage holds is loaded and searchable. After a failed load it rejects until `flush` or `clear`
   * has succeeded.
   */
  readonly ready: Promise<void>;

  /**
   * Creates or replaces a document.
   *
   * @example await todos.put({ id: 'a', title: 'Buy milk' }, { refresh: 'wait_for' });
   */
  put<R extends Refresh = false>(doc: I, options?: PutOptions & WriteOptions<R>): Written<R, WriteResult>;
  /**
   * Creates a document, and fails with `version_conflict` if its id exists.
   *
   * @example const { id } = todos.create({ id: 'a', title: 'Buy milk' });
   */
  create<R extends Refresh = false>(doc: I, options?: CreateOptions & WriteOptions<R>): Written<R, WriteResult>;
  /**
   * Changes a document with an immer recipe or a partial document. No change gives `noop`.
   *
   * @example todos.update('a', (draft) => { draft.done = true; });
   */
  update<R extends Refresh = false>(
    id: Id,
    patch: Patch<T>,
    options?: UpdateOptions<I> & WriteOptions<R>,
  ): Written<R, WriteResult>;
  /**
   * Deletes a document. A missing id gives `not_found`.
   *
   * @example todos.delete('a');
   */
  delete<R extends Refresh = false>(id: Id, options?: VersionOptions & WriteOptions<R>): Written<R, WriteResult>;
  /**
   * Applies ops in order. One that fails is reported in its item; with `atomic` it is thrown and none apply.
   *
   * @example todos.bulk([{ put: todo }, { update: 'b', with: { done: true } }, { delete: 'c' }]);
   */
  bulk<R extends Refresh = false>(
    ops: readonly BulkOp<T, I>[],
    options?: BulkOptions & WriteOptions<R>,
  ): Written<R, BulkResult>;
  /**
   * Deletes every match, unrefreshed ones too.
   *
   * @example const { deleted } = todos.deleteByQuery({ term: { done: true } });
   */
  deleteByQuery<R extends Refresh = false, Q = never>(
    query: QueryFor<T, Q>,
    options?: ReadOptions & WriteOptions<R>,
  ): Written<R, DeleteByQueryResult>;
  /**
   * Updates every match, unrefreshed ones too. If one update fails, none apply.
   *
   * @example todos.updateByQuery({ term: { owner: 'ann' } }, { done: true });
   */
  updateByQuery<R extends Refresh = false, Q = never>(
    query: QueryFor<T, Q>,
    patch: Patch<T>,
    options?: ReadOptions & WriteOptions<R>,
  ): Written<R, UpdateByQueryResult>;

  /**
   * The newest version of a document, refreshed or not.
   *
   * @example const title = todos.get('a')?.title;
   */
  get(id: Id, options?: ReadOptions): T | undefined;
  /**
   * `get` for each id, in order.
   *
   * @example const [a, b] = todos.getMany(['a', 'b']);
   */
  getMany(ids: readonly Id[], options?: ReadOptions): (T | undefined)[];
  /**
   * A document with its `version` and `seqNo`.
   *
   * @example todos.put(edited, { ifSeqNo: todos.entry('a')?.seqNo });
   */
  entry(id: Id, options?: ReadOptions): Entry<T> | undefined;
  /**
   * The document now, and again after each call that changes it. It does not wait for refreshes.
   *
   * @example todos.get$('a').subscribe((todo) => render(todo));
   */
  get$(id: Id): Observable<T | undefined>;

  /**
   * Searches what the last refresh published.
   *
   * @example const { docs, total } = todos.search({ query: { match: { title: 'milk' } }, size: 50 });
   */
  search<const A extends Aggregations<T> = Aggregations<T>, R = never, const S = unknown>(
    request?: RequestFor<T, A, R, S>,
    options?: ReadOptions,
  ): ResultFor<T, A, S>;
  /**
   * How many documents match.
   *
   * @example const open = todos.count({ term: { done: false } });
   */
  count<R = never>(query?: QueryFor<T, R>, options?: ReadOptions): number;
  /**
   * The result now, and again after each refresh that changes it. Equal requests share one computation.
   *
   * @example todos.search$({ sort: ['title'], size: 50 }).subscribe(({ docs }) => render(docs));
   */
  search$<const A extends Aggregations<T> = Aggregations<T>, R = never, const S = unknown>(
    request?: RequestFor<T, A, R, S>,
  ): Observable<ResultFor<T, A, S>>;
  /**
   * Tells why a document is or is not on the page that a request gives. It publishes nothing. Without a request, it
   * is about the page that `search()` gives.
   *
   * @example const { reason, path } = todos.explain('a', { query: { term: { done: false } } });
   */
  explain<R = never>(id: Id, request?: RequestFor<T, Aggregations<T>, R>): Explanation;
  /**
   * Builds whatever a request reads, in slices that never block the page, so that the first such search is quick.
   *
   * @example await products.prepare({ query: { match_bool_prefix: { title: 'a' } }, sort: ['price'] });
   */
  prepare<R = never>(
    request?: RequestFor<T, Aggregations<T>, R>,
    options?: Pick<WriteOptions, 'signal'>,
  ): Promise<void>;
  /**
   * Holds what searches see now. It copies nothing.
   *
   * @example using before = todos.snapshot();
   */
  snapshot(options?: SnapshotOptions): Snapshot<T>;
  /**
   * Every page of a result, from a snapshot taken at this call. Leaving the loop frees it.
   *
   * @example for (const { docs } of todos.scroll({ size: 1000 })) write(docs);
   */
  scroll<const A extends Aggregations<T> = Aggregations<T>, R = never, const S = unknown>(
    request?: RequestFor<T, A, R, S>,
    options?: SnapshotOptions,
  ): IterableIterator<ResultFor<T, A, S>>;

  /**
   * Resolves once an earlier write, or by default every write so far, is searchable. It causes no refresh.
   *
   * @example await todos.waitFor(todos.put(todo));
   */
  waitFor(
    result?: WriteResult | BulkResult | BulkFailure | DeleteByQueryResult | UpdateByQueryResult,
    options?: Pick<WriteOptions, 'signal'>,
  ): Promise<void>;
  /**
   * Publishes every write so far, now.
   *
   * @example todos.refresh();
   */
  refresh(): void;
  /**
   * Changes settings. A changed interval refreshes once.
   *
   * @example todos.configure({ refreshInterval: '5s' });
   */
  configure(settings: IndexSettings): void;
  /**
   * Reclaims replaced and deleted versions now. This also happens by itself, and it publishes nothing.
   *
   * @example todos.merge();
   */
  merge(): void;
  /**
   * The index's counters.
   *
   * @example const unrefreshed = todos.stats().translog.operations;
   */
  stats(): IndexStats;
  /**
   * Adds an event handler, and returns the function that removes it.
   *
   * @example const off = todos.on('write', ({ id, result }) => console.log(id, result));
   */
  on<K extends keyof IndexEvents>(type: K, handler: (event: IndexEvents<T>[K]) => void): () => void;
  /**
   * Resolves once every write so far is in storage. It publishes nothing.
   *
   * @example await todos.flush();
   */
  flush(): Promise<void>;
  /**
   * Empties the index at once and refreshes. Resolves when storage is empty too.
   *
   * @example await todos.clear();
   */
  clear(): Promise<void>;
  /**
   * Refreshes, releases waiters, completes streams and saves. Reads go on working; writes fail with `closed`.
   *
   * @example await todos.close();
   */
  close(): Promise<void>;
}
