import type { Observable } from 'rxjs';
import type { NeartimeError } from '../../errors.js';
import type { Aggregations } from '../../search/types/aggregations.js';
import type { AnyDocument } from '../../search/types/fields.js';
import type { QueryFor, RequestFor } from '../../search/types/request.js';
import type { ResultFor, SearchResult } from '../../search/types/result.js';
import type { Projection } from '../../search/types/source.js';
import type { IndexEvents } from '../../store/types/events.js';
import type { Entry } from '../../store/types/reads.js';
import type {
  BulkOp,
  BulkResult,
  CreateOptions,
  DeleteByQueryResult,
  Id,
  Patch,
  PutOptions,
  UpdateByQueryResult,
  UpdateOptions,
  VersionOptions,
  WriteOptions,
  WriteResult,
} from '../../store/types/writes.js';

/**
 * `loading`: nothing is known yet. `fresh`: the server's answer, which shows every write of this client. `stale`: a
 * cached answer, or one with this client's writes merged in. `error`: the last request failed; earlier data stays.
 */
export type RemoteStatus = 'loading' | 'fresh' | 'stale' | 'error';

interface RemoteState {
  /** How far the value can be trusted. */
  readonly status: RemoteStatus;
  /** Set exactly when `status` is `error`. */
  readonly error: NeartimeError | undefined;
}

/** A result from a cluster. Until the first answer it has no hits, a `total` of 0 and no aggregations. */
export interface RemoteResult<T = AnyDocument, G = unknown> extends SearchResult<T, G>, RemoteState {}

/** One document of a cluster. It does not exist if `doc` is `undefined` and `status` is `fresh` or `stale`. */
export interface RemoteDoc<T = AnyDocument> extends RemoteState {
  /** The document, with this client's pending writes applied. */
  readonly doc: T | undefined;
}

/** What a live search with the aggregations `A` and the `_source` `S` emits. */
export type RemoteResultFor<T, A = Aggregations<T>, S = unknown> =
  RemoteResult<unknown extends S ? T : Projection<T, S>, ResultFor<T, A>['aggregations'] | undefined>;

/** What `search$` and `get$` of a remote index really return. It is for the bindings, and is not public. */
export interface Peekable<V> extends Observable<V> {
  /** What a subscriber has, or would get first. It starts nothing, and gives the same object while nothing changes. */
  peek(): V;
}

type Abortable = Pick<WriteOptions, 'signal'>;

/**
 * An index of an Elasticsearch or OpenSearch cluster. A write shows in `get` at once and in live searches at the next
 * local tick. Its promise resolves when the server has acknowledged it, or with `wait_for` has made it searchable.
 */
export interface RemoteIndex<T = AnyDocument> {
  /** For the compiler alone, as on `Index`. It has no value. */
  readonly '~document'?: { [K in keyof T as never]-?: never };
  /** The name of the index or alias. */
  readonly name: string;

  /**
   * Creates or replaces a document.
   *
   * @example await todos.put({ id: 'a', title: 'Buy milk' }, { refresh: 'wait_for' });
   */
  put(doc: T, options?: Omit<PutOptions, 'ttl'> & WriteOptions): Promise<WriteResult>;
  /**
   * Creates a document, and fails with `version_conflict` if its id exists.
   *
   * @example const { id } = await todos.create({ id: 'a', title: 'Buy milk' });
   */
  create(doc: T, options?: Omit<CreateOptions, 'ttl'> & WriteOptions): Promise<WriteResult>;
  /**
   * Changes a document with a partial document or a recipe, which runs again if another client wrote first.
   *
   * @example await todos.update('a', (draft) => { draft.votes++; });
   */
  update(id: Id, patch: Patch<T>, options?: Omit<UpdateOptions<T>, 'ttl'> & WriteOptions): Promise<WriteResult>;
  /**
   * Deletes a document. A missing id gives `not_found`.
   *
   * @example await todos.delete('a');
   */
  delete(id: Id, options?: VersionOptions & WriteOptions): Promise<WriteResult>;
  /**
   * Applies ops, in order for each id. One that fails is reported in its item.
   *
   * @example const { errors, items } = await todos.bulk([{ put: todo }, { delete: 'b' }]);
   */
  bulk(ops: readonly (BulkOp<T> & { readonly ttl?: never })[], options?: WriteOptions): Promise<BulkResult>;
  /**
   * Deletes every match, this client's earlier writes too.
   *
   * @example const { deleted } = await todos.deleteByQuery({ term: { done: true } });
   */
  deleteByQuery<Q = never>(query: QueryFor<T, Q>, options?: WriteOptions): Promise<DeleteByQueryResult>;
  /**
   * Updates every match, this client's earlier writes too.
   *
   * @example await todos.updateByQuery({ term: { owner: 'ann' } }, { done: true });
   */
  updateByQuery<Q = never>(
    query: QueryFor<T, Q>,
    patch: Patch<T>,
    options?: WriteOptions,
  ): Promise<UpdateByQueryResult>;

  /**
   * The newest version of a document, with this client's pending writes applied.
   *
   * @example const todo = await todos.get('a');
   */
  get(id: Id, options?: Abortable): Promise<T | undefined>;
  /**
   * `get` for each id, in order.
   *
   * @example const [a, b] = await todos.getMany(['a', 'b']);
   */
  getMany(ids: readonly Id[], options?: Abortable): Promise<(T | undefined)[]>;
  /**
   * A document with the server's `version` and `seqNo`, once earlier writes to it have settled.
   *
   * @example const seqNo = (await todos.entry('a'))?.seqNo;
   */
  entry(id: Id, options?: Abortable): Promise<Entry<T> | undefined>;
  /**
   * What is known of a document now, and again whenever that changes. A failed request does not end it.
   *
   * @example todos.get$('a').subscribe(({ doc, status }) => render(doc, status));
   */
  get$(id: Id): Observable<RemoteDoc<T>>;

  /**
   * Asks the server, and merges every write of this client so far into its answer.
   *
   * @example const { docs } = await todos.search({ query: { match: { title: 'milk' } } });
   */
  search<const A extends Aggregations<T> = Aggregations<T>, R = never, const S = unknown>(
    request?: RequestFor<T, A, R, S>,
    options?: Abortable,
  ): Promise<RemoteResult<unknown extends S ? T : Projection<T, S>, ResultFor<T, A>['aggregations']>>;
  /**
   * How many documents match in what the server has made searchable.
   *
   * @example const open = await todos.count({ term: { done: false } });
   */
  count<R = never>(query?: QueryFor<T, R>, options?: Abortable): Promise<number>;
  /**
   * The cached result now, and again whenever it changes. A failed request does not end it.
   *
   * @example todos.search$({ size: 50 }).subscribe(({ docs, status }) => render(docs, status));
   */
  search$<const A extends Aggregations<T> = Aggregations<T>, R = never, const S = unknown>(
    request?: RequestFor<T, A, R, S>,
  ): Observable<RemoteResultFor<T, A, S>>;

  /**
   * Marks everything cached as stale, and fetches again what has a subscriber.
   *
   * @example addEventListener('focus', () => todos.invalidate());
   */
  invalidate(): void;
  /**
   * Resolves once the server has made one earlier write, or by default all, searchable. It causes no refresh.
   *
   * @example await todos.waitFor(await todos.put(todo));
   */
  waitFor(result?: WriteResult | BulkResult, options?: Abortable): Promise<void>;
  /**
   * Sends every write so far, and then makes the server refresh the index.
   *
   * @example await todos.refresh();
   */
  refresh(): Promise<void>;
  /**
   * Resolves once every write so far has been acknowledged or has failed.
   *
   * @example await todos.flush();
   */
  flush(): Promise<void>;
  /**
   * Hears of each acknowledged write, or each failed one. Returns the function that removes the handler.
   *
   * @example const off = todos.on('error', (error) => report(error));
   */
  on<K extends 'write' | 'error'>(type: K, handler: (event: IndexEvents<T>[K]) => void): () => void;
  /**
   * Sends what is pending, releases waiters and completes streams. Later calls fail with `closed`.
   *
   * @example await todos.close();
   */
  close(): Promise<void>;
}
