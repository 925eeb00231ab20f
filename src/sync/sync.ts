import { Observable, type Subscription } from 'rxjs';
import { disposable } from '../disposable.js';
import { Input } from '../input.js';
import { checkPath } from '../search/mapping/path.js';
import type { AnyDocument } from '../search/types/fields.js';
import type { WithAnyLookups } from '../search/types/lookups.js';
import { INDEX_OPTIONS } from '../store/engine.js';
import { engineOf, setEngineOf } from '../store/index-front.js';
import { partsOf, type Store } from '../store/store.js';
import type { Index } from '../store/types/index-api.js';
import type { Id } from '../store/types/writes.js';
import { toId } from '../store/writes/ids.js';
import type { SyncOptions } from './contract/backend-options.js';
import { syncInternalsOf } from './contract/sync-internals.js';
import type { SyncedIndex } from './contract/synced-index.js';
import { isObservable } from './server/call-results.js';
import { SyncEngine } from './sync-engine.js';
import { writeMethods } from './write-methods.js';

const OWN_OPTIONS = ['load', 'changes', 'version', 'send', 'shouldRetry'];
/** The methods of an index whose first argument is an id. */
const BY_ID = ['get', 'entry', 'explain'];

function checkOptions(options: Input): void {
  const [load, changes, version, ...callbacks] = OWN_OPTIONS.map((key) => options.at(key));
  options.keys([...OWN_OPTIONS, ...INDEX_OPTIONS], 'option');
  if (!load.callback()) load.expected('a function that gives all documents');
  if (changes.given && !isObservable(changes.value)) changes.expected('an Observable');
  if (typeof version.value === 'string') checkPath(version.string(), version);
  else if (version.given && typeof version.value !== 'function') version.expected('a field or a function');
  for (const callback of callbacks) callback.callback();
  options.at('storage').boolean();
}

/** The reads by id, which also find a document by an id that the server has replaced. */
function readMethods(local: Index, { aliases, layers, engine }: SyncEngine): object {
  const checked = (id: unknown): string => toId(id, engine.name);
  /** Until the next refresh, searches still have the row under its old id. */
  const located = (id: Id, options?: { realtime?: boolean }): Id =>
    !aliases.size || (options?.realtime === false && local.get(id, options)) ? id : aliases.resolve(checked(id));
  const methods = local as unknown as Record<string, (id: Id, options: never) => unknown>;
  const byId = BY_ID.filter((name) => name in local).map((name) => [
    name,
    (id: Id, options: never) => methods[name](located(id, options), options),
  ]);

  return {
    ...Object.fromEntries(byId),
    getMany: (ids: Id[], options: never) =>
      local.getMany(Array.isArray(ids) ? ids.map((id) => located(id, options)) : ids, options),
    get$(rawId: Id) {
      const given = checked(rawId);
      return new Observable((subscriber) => {
        let followed: string | undefined;
        let subscription: Subscription | undefined;
        let last: { doc: unknown } | undefined;
        const next = (doc: unknown): void => {
          if (!last || last.doc !== doc) subscriber.next((last = { doc }).doc);
        };
        const follow = (): void => {
          if (subscriber.closed || followed === (followed = aliases.resolve(given))) return;
          subscription?.unsubscribe();
          subscription = local.get$(followed).subscribe({ next, complete: () => subscriber.complete() });
          subscriber.add(subscription);
        };
        aliases.listeners.add(follow);
        follow();
        return () => aliases.listeners.delete(follow);
      });
    },
    isPending: (id: Id) => layers.writesTo(aliases.resolve(checked(id))).length > 0,
    keyOf: (id: Id) => aliases.keyOf(checked(id)),
  };
}

/**
 * Creates an index that follows your own backend, and whose searches also reach the documents of other indices.
 *
 * @example
 * sync<Issue>(store, 'issues', { load, send, lookups: { assignee: { index: users, field: 'assigneeId' } } });
 */
export function sync<T extends object = AnyDocument, I = T>(
  store: Store,
  name: string,
  options: SyncOptions<T, I> & {
    /** Documents of other indices that searches reach under these names. */
    readonly lookups: object;
  },
): SyncedIndex<WithAnyLookups<T>, I>;
/**
 * Creates an index that follows your own backend. Reads are local, writes show at once and are sent with retries,
 * and with the store's storage both survive a reload.
 *
 * @example
 * const issues = sync<Issue>(store, 'issues', {
 *   load: ({ signal }) => api.list(signal),
 *   changes: events$,
 *   version: 'rev',
 *   send: (write, { signal }) => api.save(write, signal),
 * });
 * await issues.update('a', { title: 'New' });
 */
export function sync<T extends object = AnyDocument, I = T>(
  store: Store,
  name: string,
  options: SyncOptions<T, I>,
): SyncedIndex<T, I>;
export function sync(store: Store, name: string, options: object): unknown {
  partsOf(store);
  const given = new Input(options, name, 'invalid_setting');
  checkOptions(given);
  const indexOptions = Object.entries(options).filter(([key]) => !OWN_OPTIONS.includes(key));
  const reused = store.index(name);
  const local = store.createIndex(name, { ...Object.fromEntries(indexOptions), storage: false });
  const engine = engineOf(local);
  if (reused && !syncInternalsOf(engine)) given.fail('the name is in use by an index that is not synced');
  if (reused) return reused;

  const synced = new SyncEngine(engine, given);
  const front = {
    ...local,
    ...readMethods(local, synced),
    ...writeMethods(local, synced),
    get status() {
      return synced.status.current;
    },
    status$: synced.status.stream,
    invalidate() {
      engine.requireOpen();
      synced.follower.start();
    },
  };
  setEngineOf(disposable(front), engine);
  synced.follower.start();
  return front;
}
