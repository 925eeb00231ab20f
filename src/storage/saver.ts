import { NeartimeError } from '../errors.js';
import type { Timer } from '../store/ticks/clock.js';
import type { Engine } from '../store/engine.js';
import type { Persistence, Wait } from '../store/persistence.js';
import type { StoredRow } from '../store/searchable/stored-row.js';
import type { StoreStorage } from '../store/types/options.js';
import type { WriteResult } from '../store/types/writes.js';
import { whenVisible } from '../store/ticks/when-visible.js';
import type { Conditions, Verb } from '../store/writes/write-options.js';
import type { Backend } from './backend.js';
import { processWideMap } from './process-wide.js';
import { storageError } from './storage-fault.js';
import { DELETE, EXTERNAL, Operation, PUT } from './operation.js';
import { LogSynchronizer } from './log-synchronizer.js';
import { CoalescingQueue } from './coalescing-queue.js';
import { type Deferred, deferred } from './deferred.js';

/** After a failure, how long a write waits before it tries again. A flush does not wait. */
const RETRY_DELAY = 1000;

/** By location, the logs whose index is closed but still saving. The next index to open one waits for that. */
const closingLogs = (): Map<string, Promise<void>> => processWideMap('closingLogs');

/** Decides when an index loads and saves, what it refuses meanwhile, and who hears of a failure. */
class Saver implements Persistence {
  #ready = deferred();
  readonly #queue = new CoalescingQueue((outcome) => this.#run(outcome));
  readonly #engine: Engine;
  readonly #backend: Backend;
  readonly #log: LogSynchronizer;
  readonly #predecessor: Promise<void> | undefined;
  #open = false;
  /** Why the last load or save failed, if it did. */
  #failure: NeartimeError | undefined;
  #retry: Timer | undefined;
  /** False if the next run was asked for only because another tab has written. */
  #saveRequested = false;
  #followingClear = false;
  #closing: Promise<void> | undefined;

  constructor(engine: Engine, backend: Backend) {
    this.#engine = engine;
    this.#backend = backend;
    this.#log = new LogSynchronizer(engine, backend, () => this.#followClear());
    this.#predecessor = closingLogs().get(backend.location);
    this.#queue.request();
  }

  /** After a failed load it is rejected, until a later load or a clear succeeds. */
  get ready(): Promise<void> {
    return this.#ready.promise;
  }

  admit(verb?: Verb, id?: string, conditions?: Conditions): void {
    if (this.#log.loaded) return;
    const { name: index, documents } = this.#engine;
    let what: string;
    if (verb !== 'put' && verb !== 'delete') what = verb ?? 'a by-query call';
    else if (conditions!.ifSeqNo !== undefined) what = `${verb} with ifSeqNo`;
    else if (conditions!.version !== undefined) what = `${verb} with a version`;
    else if (verb === 'put' && documents.unique.length) what = 'put with unique fields';
    else return;
    const cause = this.#failure;
    const why = cause ? 'failed to load; await flush() or clear() first' : 'is still loading; await index.ready first';
    throw new NeartimeError('storage', `${what} depends on stored data, which ${why}`, { index, id, cause });
  }

  written(result: WriteResult, row: StoredRow | undefined, expiry: number | undefined, conditions: Conditions): void {
    const { version, seqNo } = result;
    // The row's id is the very string that the log's state has as its key, which makes the lookup quicker.
    const { id } = row ?? result;
    const flags = (row ? PUT : DELETE) | (conditions.version === undefined ? 0 : EXTERNAL);
    const time = row ? expiry : this.#engine.shared.clock.now();
    this.#log.add(new Operation(flags, id, version, seqNo, row ? row.order : 0, time, row?.doc));
    this.#saveSoon();
  }

  evicted(id: string): void {
    this.#log.evict(id);
    this.#saveSoon();
  }

  whenDurable(seqNo: number, done: (below: number) => void, fail: (error: unknown) => void): Wait {
    const log = this.#log;
    const { refresher } = this.#engine;
    let cancelled = false;
    const savedBelow = (): number => (log.unsaved ? log.savedBelow : Infinity);
    const finish = (): void => void (cancelled || done(Math.min(refresher.publishedBelow, savedBelow())));
    const wait = whenVisible(this.#engine, seqNo, () => {
      if (seqNo < savedBelow()) finish();
      else this.flush().then(finish, (error) => (seqNo < savedBelow() ? finish() : cancelled || fail(error)));
    });
    return {
      forced: wait.forced,
      cancel() {
        cancelled = true;
        wait.cancel();
      },
    };
  }

  flush(): Promise<void> {
    this.#saveRequested = true;
    return this.#closing ?? this.#queue.request();
  }

  clear(): Promise<void> {
    if (this.#followingClear) return Promise.resolve();
    this.#log.clear();
    return this.flush();
  }

  close(): Promise<void> {
    const { location } = this.#backend;
    const saved = this.#log.unsaved ? this.flush() : undefined;
    this.#retry?.cancel();
    const released: Promise<void> = this.#queue.idle.then(async () => {
      await this.#release();
      if (closingLogs().get(location) === released) closingLogs().delete(location);
    });
    closingLogs().set(location, released);
    return (this.#closing = released.then(() => saved));
  }

  #saveSoon(): void {
    if (this.#closing) return;
    this.#saveRequested = true;
    if (!this.#failure) this.#queue.request();
    else if (this.#log.loaded && !this.#retry) {
      this.#retry = this.#engine.shared.clock.after(RETRY_DELAY, () => this.flush());
      this.#retry.keepAlive(true);
    }
  }

  #followClear(): void {
    if (this.#engine.closed) return;
    this.#followingClear = true;
    this.#engine.clear();
    this.#followingClear = false;
  }

  async #run(outcome: Deferred): Promise<void> {
    const log = this.#log;
    const mustSave = this.#saveRequested || !!this.#failure;
    this.#saveRequested = false;
    this.#retry?.cancel();
    this.#retry = undefined;
    try {
      if (!this.#open) {
        await this.#predecessor;
        await this.#backend.open(() => void (this.#closing ?? this.#queue.request()));
        this.#open = true;
      }
      // Reading first keeps a damaged log from being written to.
      const { loaded } = log;
      if (!loaded || this.#failure || !mustSave) await log.catchUp();
      if (!loaded && this.#failure) this.#ready = deferred();
      this.#ready.resolve();
      // After the site's data was deleted, only this tab's own write or flush stores the documents again.
      if (mustSave) await log.save();
      this.#failure = undefined;
      outcome.resolve();
      // Writes made during this run need not wait for their retry.
      if (this.#retry) this.flush();
    } catch (thrown) {
      const error = (this.#failure = storageError(thrown, this.#engine.name, this.#backend.location, log.loaded));
      if (!log.loaded) await this.#release();
      this.#ready.reject(error);
      outcome.reject(error);
      return this.#engine.events.report(error);
    }
    await log.compact().catch((thrown) => this.#reportCompaction(thrown));
  }

  #reportCompaction(cause: unknown): void {
    const message = `${this.#backend.location} could not be compacted (${String(cause)}); every flushed write is safe`;
    this.#engine.events.report(new NeartimeError('storage', message, { index: this.#engine.name, cause }));
  }

  /** What was saved is durable by now, so a failure to close loses nothing. */
  async #release(): Promise<void> {
    this.#open = false;
    await this.#backend.close().catch(() => {});
  }
}

/** The `storage` option for a kind of backend. */
export function storageOf(backendFor: (index: string) => Backend): StoreStorage {
  return Object.freeze({ attach: (engine: Engine) => new Saver(engine, backendFor(engine.name)) });
}
