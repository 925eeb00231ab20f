import type { Observable } from 'rxjs';
import type { AnyDocument } from '../../search/types/fields.js';
import type { QueryFor } from '../../search/types/request.js';
import type { Index } from '../../store/types/index-api.js';
import type { ReadOptions } from '../../store/types/options.js';
import type {
  BulkOp,
  BulkOptions,
  BulkResult,
  DeleteByQueryResult,
  Id,
  Patch,
  PutOptions,
  UpdateByQueryResult,
  UpdateOptions,
  WriteOptions,
  WriteResult,
} from '../../store/types/writes.js';

/** How a synced index stands with its server. */
export interface SyncStatus {
  /**
   * `loading`: nothing is known yet. `fresh`: loaded, and following `changes`. `stale`: what shows may be behind, as it
   * came from storage, a load is under way, or `changes` failed. `error`: the last load failed; earlier data stays.
   */
  readonly state: 'loading' | 'fresh' | 'stale' | 'error';
  /** What the load failed with, or else what `changes` did. */
  readonly error: unknown;
  /** How many writes the server has not answered, those of other tabs included. */
  readonly pending: number;
}

/** The methods that a synced index has in its own form. It takes all others from `Index`. */
type Replaced =
  | 'ready'
  | 'put'
  | 'create'
  | 'update'
  | 'delete'
  | 'bulk'
  | 'deleteByQuery'
  | 'updateByQuery'
  | 'flush'
  | 'clear'
  | 'close';

/**
 * An index that follows a backend. Reads are local, and see the server's documents with the pending writes applied.
 * A write shows at once, and its promise resolves when the server has it. If the server refuses it, it is rolled back.
 */
export interface SyncedIndex<T = AnyDocument, I = T> extends Omit<Index<T, I>, Replaced> {
  /** For the compiler alone, as on `Index`. It has no value. */
  readonly '~document'?: { [K in keyof T as never]-?: never };
  /** Resolves once stored documents are searchable, or else the first load has ended. `status` tells if that failed. */
  readonly ready: Promise<void>;
  /** How the index stands now. It is a new object after each change, also when only `isPending` would tell. */
  readonly status: SyncStatus;
  /** The status now, and again whenever it changes. */
  readonly status$: Observable<SyncStatus>;

  /**
   * Creates a document, or changes the fields in which it differs from the one that has its id.
   *
   * @example await todos.put({ id: 'a', title: 'Buy milk' });
   */
  put(doc: I, options?: Pick<PutOptions, 'id' | 'ifSeqNo'> & WriteOptions): Promise<WriteResult>;
  /**
   * Creates a document. The result's `id` is the server's, which may be another.
   *
   * @example const { id } = await todos.create({ id: 'draft-1', title: 'Buy milk' });
   */
  create(doc: I, options?: Pick<PutOptions, 'id'> & WriteOptions): Promise<WriteResult>;
  /**
   * Changes a document with an immer recipe, which runs once, or a partial document. No change sends nothing.
   *
   * @example await todos.update('a', { done: true });
   */
  update(id: Id, patch: Patch<T>, options?: Omit<UpdateOptions<I>, 'ttl'> & WriteOptions): Promise<WriteResult>;
  /**
   * Deletes a document. A missing id gives `not_found`.
   *
   * @example await todos.delete('a');
   */
  delete(id: Id, options?: Pick<PutOptions, 'ifSeqNo'> & WriteOptions): Promise<WriteResult>;
  /**
   * Applies ops in order, and sends each by itself. One that fails or is refused is reported in its item.
   *
   * @example const { errors, items } = await todos.bulk([{ put: todo }, { delete: 'b' }]);
   */
  bulk(
    ops: readonly (BulkOp<T, I> & { readonly ttl?: never; readonly version?: never })[],
    options?: BulkOptions & WriteOptions,
  ): Promise<BulkResult>;
  /**
   * Deletes every local match, and sends each delete by itself. It rejects if the server refuses any.
   *
   * @example await todos.deleteByQuery({ term: { done: true } });
   */
  deleteByQuery<Q = never>(query: QueryFor<T, Q>, options?: ReadOptions & WriteOptions): Promise<DeleteByQueryResult>;
  /**
   * Updates every local match, and sends each update by itself. It rejects if the server refuses any.
   *
   * @example await todos.updateByQuery({ term: { owner: 'ann' } }, { done: true });
   */
  updateByQuery<Q = never>(
    query: QueryFor<T, Q>,
    patch: Patch<T>,
    options?: ReadOptions & WriteOptions,
  ): Promise<UpdateByQueryResult>;

  /**
   * Whether a document has a write that the server has not answered.
   *
   * @example row.classList.toggle('saving', todos.isPending('a'));
   */
  isPending(id: Id): boolean;
  /**
   * A key for a view's row that stays the same when the server gives the document another id.
   *
   * @example hits.map(({ id, doc }) => <Row key={todos.keyOf(id)} todo={doc} />);
   */
  keyOf(id: Id): string;
  /**
   * Loads again, in place of any load under way. After `clear`, it also subscribes to `changes` again.
   *
   * @example addEventListener('focus', () => todos.invalidate());
   */
  invalidate(): void;
  /**
   * Resolves once the server has acknowledged or refused every write so far.
   *
   * @example await todos.flush();
   */
  flush(): Promise<void>;
  /**
   * Drops every document and pending write, in every tab, and stops following the server until `invalidate`.
   *
   * @example await todos.clear(); // at sign-out
   */
  clear(): Promise<void>;
  /**
   * Saves what is pending and stops, without waiting for the network. Promises of pending writes fail as `closed`.
   *
   * @example await todos.close();
   */
  close(): Promise<void>;
}
