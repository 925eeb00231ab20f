import { NeartimeError } from '../errors.js';
import { Input } from '../input.js';
import { abortedWait, visible } from '../store/ticks/when-visible.js';
import type { Index } from '../store/types/index-api.js';
import type { BulkFailure, BulkResult, WriteOptions, WriteResult } from '../store/types/writes.js';
import { intendedId } from '../store/writes/bulk.js';
import { readSignal } from '../store/writes/write-options.js';
import { type Data, isRecord } from '../values.js';
import type { SyncEngine } from './sync-engine.js';
import { withNewId } from './writes/id-aliases.js';
import { type Ending, endingOf, type PendingWrite } from './writes/pending-write.js';

type Made = Map<WriteResult, PendingWrite>;
type Method = 'put' | 'create' | 'update' | 'delete' | 'bulk' | 'deleteByQuery' | 'updateByQuery' | 'flush' | 'close';
/** Makes a call's writes on the local index, and returns a promise of what the server makes of them. */
type Apply = (options: never, made: Made) => Promise<object>;

function viaOf(op: Data): PendingWrite['via'] {
  if (op.put) return 'put';
  return typeof op.with === 'function' ? 'recipe' : undefined;
}

function resultOf(ending: Ending): WriteResult {
  if ('error' in ending) throw ending.error;
  return ending.result;
}

/** The write methods of a synced index: those of the local one, with promises for the server's answers. */
export function writeMethods(local: Index, sync: SyncEngine): Record<Method, (...args: never[]) => unknown> {
  const { engine, aliases, layers } = sync;
  const { name, documents, events, shared } = engine;
  const { restoring: restored } = sync;
  /** Calls that wait for storage to be read. Later ones line up behind them. */
  let waiting = 0;

  /** An op, or the options of a single write, for the id that the server gave in place of the one that it names. */
  function redirected(op: Data): Data {
    const oldId = aliases.size && isRecord(op) ? intendedId(engine.writer.ids, op) : undefined;
    const id = oldId && aliases.resolve(oldId);
    if (id === oldId) return op;
    const renamed = (doc: unknown): unknown => withNewId(doc, local.get(id!), oldId!, id!);
    if (op.update !== undefined) return { ...op, update: id, with: renamed(op.with) };
    if (op.delete !== undefined) return { ...op, delete: id };
    // An old id from an earlier run is free again, as a counter of temporary ids starts over.
    if (aliases.keyOf(id!) === id) return op;
    return { ...op, id, put: renamed(op.put), create: renamed(op.create) };
  }

  /** A write that changed nothing is as good as the earlier ones to its id. */
  function ending(result: WriteResult, op: Data, made: Made): Promise<Ending> {
    const write = made.get(result);
    if (write) write.via = viaOf(op);
    const awaited = write ?? layers.writesTo(result.id).at(-1);
    if (!awaited) return Promise.resolve({ result });
    return endingOf(awaited).then((ended) => {
      if ('error' in ended) return write || ended.closed ? ended : { result };
      return { result: { ...result, ...ended.result, result: write ? ended.result.result : result.result } };
    });
  }

  async function run(options: WriteOptions | undefined, needsStorage: () => boolean, apply: Apply): Promise<object> {
    const waits = options?.refresh === 'wait_for';
    let answered: Promise<object>;
    try {
      if (waiting || (sync.restoring && needsStorage())) {
        const { clears } = documents;
        waiting++;
        await restored;
        waiting--;
        if (clears !== documents.clears) throw new NeartimeError('aborted', 'the index was cleared', { index: name });
      }
      // Held, so that a subscriber's writes are not taken for this call's.
      answered = shared.notifier.hold(() => {
        const outer = sync.localWrites.made;
        try {
          const made = (sync.localWrites.made = new Map());
          return apply((waits ? { ...options, refresh: false } : options) as never, made);
        } finally {
          sync.localWrites.made = outer;
        }
      });
    } catch (error) {
      events.report(error);
      throw error;
    }
    if (!options) return answered;
    const signal = readSignal(new Input(options, name));
    const result = await (signal ? unlessAborted(answered, signal) : answered);
    const forced = waits && (await visible(engine, documents.nextSeqNo - 1, signal));
    return forced ? { ...result, forcedRefresh: true } : result;
  }

  function unlessAborted(answered: Promise<object>, signal: AbortSignal): Promise<object> {
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(abortedWait(engine, signal));
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      answered.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }

  /** Nobody has to handle the promise, since a failure is an `error` event too. */
  function call(...args: Parameters<typeof run>): Promise<object> {
    const promise = run(...args);
    promise.catch(() => {});
    return promise;
  }

  const store = (verb: 'put' | 'create') => (doc: unknown, options?: WriteOptions & { id?: string }) =>
    call(options, () => false, (each: Data, made) => {
      const op = redirected({ [verb]: doc, id: options?.id });
      const result = local[verb](op[verb] as Data, op.id === options?.id ? each : { ...each, id: op.id as string });
      return ending(result, op, made).then(resultOf);
    });

  const change = (given: Data, id: unknown, options?: WriteOptions): Promise<object> =>
    call(options, () => !local.get(id as string), (each, made) => {
      const op = redirected(given) as Record<string, never>;
      const result = 'with' in op ? local.update(op.update, op.with, each) : local.delete(op.delete, each);
      return ending(result, op, made).then(resultOf);
    });

  const byQuery = (options: WriteOptions | undefined, op: Data, apply: (options: never) => object): Promise<object> =>
    call(options, () => true, (each, made) => {
      const counts = apply(each);
      const endings = Array.from(made.keys(), (result) => ending(result, op, made));
      return Promise.all(endings).then((all) => (all.forEach(resultOf), counts));
    });

  async function bulkItem(item: WriteResult | BulkFailure, op: Data, made: Made): Promise<WriteResult | BulkFailure> {
    if ('error' in item) return item;
    const { id } = item;
    const ended = await ending(item, op, made);
    if ('result' in ended) return ended.result;
    const { error: cause } = ended;
    if (cause instanceof NeartimeError) return { id, error: cause };
    const message = `the server refused it: ${(cause as Error | undefined)?.message ?? 'see the cause'}`;
    return { id, error: new NeartimeError('remote', message, { index: name, id, cause }) };
  }

  const afterWaiting = (task: () => Promise<void>) => () => (waiting ? restored!.then(task) : task());

  return {
    put: store('put'),
    create: store('create'),
    update: (id: unknown, patch: unknown, options?: WriteOptions) => change({ update: id, with: patch }, id, options),
    delete: (id: unknown, options?: WriteOptions) => change({ delete: id }, id, options),
    bulk: (given: unknown, options?: WriteOptions) =>
      call(
        options,
        () => !Array.isArray(given) || given.some((op) => !op?.put && !op?.create),
        (each, made) => {
          const ops = (Array.isArray(given) ? given.map(redirected) : given) as never[];
          const result: BulkResult = local.bulk(ops, each);
          return Promise.all(result.items.map((item, i) => bulkItem(item, ops[i], made))).then((items) => ({
            ...result,
            errors: items.some((item) => 'error' in item),
            items,
          }));
        },
      ),
    deleteByQuery: (query: never, options?: WriteOptions) =>
      byQuery(options, {}, (each) => local.deleteByQuery(query, each)),
    updateByQuery: (query: never, patch: never, options?: WriteOptions) =>
      byQuery(options, { with: patch }, (each) => local.updateByQuery(query, patch, each)),
    flush: afterWaiting(local.flush),
    close: afterWaiting(local.close),
  };
}
