import { Observable } from 'rxjs';
import { disposable } from '../disposable.js';
import { execute, type Result } from '../search/execute.js';
import { Input } from '../input.js';
import { copyRequest, requestKey } from '../search/request-key.js';
import { sharedWeakMap } from '../shared-weak-map.js';
import type { Data } from '../values.js';
import { lastSeqNo } from './writes/bulk.js';
import type { Engine } from './engine.js';
import { toId } from './writes/ids.js';
import type { StoredRow } from './searchable/stored-row.js';
import { prepare } from './searchable/prepare.js';
import { scroll, snapshot } from './searchable/snapshot.js';
import type { Index } from './types/index-api.js';
import type { BulkResult, WriteOptions } from './types/writes.js';
import { visible } from './ticks/when-visible.js';
import { BULK, CREATE, DELETE, DELETE_BY_QUERY, PUT, UPDATE, UPDATE_BY_QUERY, write } from './writes/write-calls.js';
import { optionsOf, readSignal } from './writes/write-options.js';

const engines = sharedWeakMap<object, Engine>('engines');
const READY = Promise.resolve();

/** The engine behind an index, for the operators and bindings. */
export function engineOf(index: unknown): Engine {
  return engines.get(index as object) ?? new Input(index).expected('an index from store.createIndex');
}

/** Makes an object stand for the index: `engineOf` accepts it, and `store.index` returns it. */
export function setEngineOf(front: object, engine: Engine): void {
  engines.set(front, engine);
  engine.front = front;
}

/** The `seqNo` that `waitFor` waits for. A by-query result has none, and stands for all writes so far. */
function awaitedSeqNo(result: Input): number {
  if (Array.isArray(result.at('items').value)) return lastSeqNo(result.value as BulkResult);
  if (!result.given || result.at('total').given) return Infinity;
  if (result.at('error').given) return -1;
  return result.at('seqNo').given ? result.at('seqNo').integer() : result.expected('the result of a write');
}

/** The public face of an engine. Its methods do not need their `this`, so they can be passed around. */
export function createFront<T, I>(engine: Engine, onClose: (saved: Promise<void>) => void): Index<T, I> {
  const { name, documents, refresher } = engine;
  const realtime = (options: unknown, fallback: boolean): boolean =>
    options === undefined ? fallback : optionsOf(options, name, ['realtime']).at('realtime').boolean(fallback);
  const row = (id: unknown, latest: boolean): StoredRow | undefined =>
    latest ? documents.latest(toId(id, name)) : documents.translog.published(toId(id, name));
  const search = (request: unknown, options?: unknown): Result =>
    execute(engine.compile(request), engine.view(realtime(options, false)));

  const front = {
    name,
    get ready() {
      return documents.persistence?.ready ?? READY;
    },

    put: (doc: unknown, options?: WriteOptions) => write(engine, PUT, options, doc),
    create: (doc: unknown, options?: WriteOptions) => write(engine, CREATE, options, doc),
    update: (id: unknown, patch: unknown, options?: WriteOptions) => write(engine, UPDATE, options, id, patch),
    delete: (id: unknown, options?: WriteOptions) => write(engine, DELETE, options, id),
    bulk: (ops: unknown, options?: WriteOptions) => write(engine, BULK, options, ops),
    deleteByQuery: (query: unknown, options?: WriteOptions) => write(engine, DELETE_BY_QUERY, options, query),
    updateByQuery: (query: unknown, patch: unknown, options?: WriteOptions) =>
      write(engine, UPDATE_BY_QUERY, options, query, patch),

    get: (id: unknown, options?: unknown) => row(id, realtime(options, true))?.doc,
    getMany(ids: unknown, options?: unknown) {
      const latest = realtime(options, true);
      const list = Array.isArray(ids) ? ids : new Input(ids, name).expected('an array of ids');
      return list.map((id) => row(id, latest)?.doc);
    },
    entry(id: unknown, options?: unknown) {
      const found = row(id, realtime(options, true));
      return found && Object.freeze({ id: found.id, doc: found.doc, version: found.version, seqNo: found.seqNo });
    },
    get$(rawId: unknown) {
      const id = toId(rawId, name);
      return new Observable<Data | undefined>((subscriber) => {
        documents.watchers.subscribe(id, subscriber);
        if (engine.closed) subscriber.complete();
        engine.armExpiry();
        return () => engine.armExpiry();
      });
    },
    search,
    count: (query: unknown, options?: unknown) => search({ query, size: 0 }, options).total,
    search$(request: unknown) {
      engine.compile(request);
      const copy = copyRequest(request);
      const key = requestKey(copy);
      return new Observable<Result>((subscriber) => {
        if (!engine.closed) return refresher.live.subscribe(key, () => engine.compile(copy), subscriber);
        subscriber.next(search(copy));
        subscriber.complete();
      });
    },
    explain: (id: unknown, request?: unknown) =>
      engine.shared.features.require('explain', 'explain', new Input(id, name))(engine as never, id, request),
    prepare: (request?: unknown, options?: unknown) => prepare(engine, request, options),
    snapshot: (options?: unknown) => snapshot(engine, options),
    scroll: (request: unknown, options?: unknown) => scroll(engine, request, options),

    async waitFor(result?: unknown, options?: unknown) {
      await visible(engine, awaitedSeqNo(new Input(result, name)), readSignal(optionsOf(options, name, ['signal'])));
    },
    refresh: () => engine.refresh(),
    configure: (settings: unknown) => engine.configure(new Input(settings, name, 'invalid_setting')),
    merge: () => refresher.merge(),
    stats: () => ({
      docs: { count: refresher.segments.count, deleted: refresher.segments.deleted },
      refresh: { total: refresher.total, forced: refresher.forced, listeners: refresher.waiters.size },
      translog: { operations: documents.translog.operations },
      segments: { count: refresher.segments.view.segments.length },
    }),
    on: (type: unknown, handler: unknown) => engine.events.on(new Input(type, name), new Input(handler, name)),
    flush: () => engine.flush(),
    clear: async () => engine.clear(),
    close: async () => engine.close(onClose),
  } satisfies Record<Exclude<keyof Index & string, '~document'>, unknown>;
  setEngineOf(disposable(front), engine);
  return front as unknown as Index<T, I>;
}
