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
import { Replica } from './log-synchronizer.js';
import { type Deferred, deferred, Rounds } from './coalescing-queue.js';

/** After a failure, how long a write waits before it tries again. A flush does not wait. */
const RETRY_DELAY = 1000;

/** By place, the indices that are closed but still saving. Whoever opens that place next waits for them. */
const closingLogs = (): Map<string, Promise<void>> => processWideMap('closingLogs');

/** Decides when an index loads and saves, what it refuses meanwhile, and who hears of a failure. */
class Saver implements Persistence {
  #ready = deferred();
  readonly #rounds = new Rounds((round) => this.#run(round));
  readonly #engine: Engine;
  readonly #backend: Backend;
  readonly #replica: Replica;
  readonly #predecessor: Promise<void> | undefined;
  #open = false;
  /** Why the last round failed, if it did. */
  #failure: NeartimeError | undefined;
  #retry: Timer | undefined;
  #followingClear = false;
  #closing: Promise<void> | undefined;

  constructor(engine: Engine, backend: Backend) {
    this.#engine = engine;
    this.#backend = backend;
    this.#replica = new Replica(engine, backend, () => this.#followClear());
    this.#predecessor = closingLogs().get(backend.location);
    this.#rounds.request();
  }

  /** After a failed load it is rejected, until a later round has loaded or cleared. */
  get ready(): Promise<void> {
    return this.#ready.promise;
  }

  admit(verb?: Verb, id?: string, conditions?: Conditions): void {
    if (this.#replica.loaded) return;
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
    const { id, version, seqNo } = result;
    const flags = (row ? PUT : DELETE) | (conditions.version === undefined ? 0 : EXTERNAL);
    const time = row ? expiry : this.#engine.shared.clock.now();
    this.#replica.add(new Operation(flags, id, version, seqNo, row ? row.order : 0, time, row?.doc));
    this.#saveSoon();
  }

  evicted(id: string): void {
    this.#replica.evict(id);
    this.#saveSoon();
  }

  whenDurable(seqNo: number, done: (below: number) => void, fail: (error: unknown) => void): Wait {
    const replica = this.#replica;
    const { refresher } = this.#engine;
    let cancelled = false;
    const savedBelow = (): number => (replica.unsaved ? replica.savedBelow : Infinity);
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
    return this.#closing ?? this.#rounds.request();
  }

  clear(): Promise<void> {
    if (this.#followingClear) return Promise.resolve();
    this.#replica.clear();
    return this.flush();
  }

  close(): Promise<void> {
    const { location } = this.#backend;
    const saved = this.#replica.unsaved ? this.flush() : undefined;
    this.#retry?.cancel();
    const left: Promise<void> = this.#rounds.idle.then(async () => {
      await this.#release();
      if (closingLogs().get(location) === left) closingLogs().delete(location);
    });
    closingLogs().set(location, left);
    return (this.#closing = left.then(() => saved));
  }

  #saveSoon(): void {
    if (this.#closing) return;
    if (!this.#failure) this.#rounds.request();
    else if (this.#replica.loaded && !this.#retry) {
      this.#retry = this.#engine.shared.clock.after(RETRY_DELAY, () => this.flush());
      this.#retry.keepAlive(true);
    }
  }

  #followClear(): void {
    this.#followingClear = true;
    this.#engine.clear();
    this.#followingClear = false;
  }

  async #run(round: Deferred): Promise<void> {
    const replica = this.#replica;
    this.#retry?.cancel();
    this.#retry = undefined;
    try {
      if (!this.#open) {
        await this.#predecessor;
        await this.#backend.open(() => void this.flush());
        this.#open = true;
      }
      // Reading first keeps a damaged log from being written to.
      const { loaded } = replica;
      if (!loaded || this.#failure) await replica.catchUp();
      if (!loaded && this.#failure) this.#ready = deferred();
      this.#ready.resolve();
      await replica.save();
      this.#failure = undefined;
      round.resolve();
      // Writes made during this round need not wait for their retry.
      if (this.#retry) this.flush();
    } catch (thrown) {
      const error = (this.#failure = storageError(thrown, this.#engine.name, this.#backend.location, replica.loaded));
      if (!replica.loaded) await this.#release();
      this.#ready.reject(error);
      round.reject(error);
      return this.#engine.events.report(error);
    }
    await replica.compact().catch((thrown) => this.#reportCompaction(thrown));
  }

  #reportCompaction(cause: unknown): void {
    const message = `${this.#backend.location} could not be compacted (${String(cause)}); every flushed write is safe`;
    this.#engine.events.report(new NeartimeError('storage', message, { index: this.#engine.name, cause }));
  }

  /** What was saved is durable by now, so a failure to let go loses nothing. */
  async #release(): Promise<void> {
    this.#open = false;
    await this.#backend.close().catch(() => {});
  }
}

/** The `storage` option for a kind of backend. */
export function storageOf(backendFor: (index: string) => Backend): StoreStorage {
  return Object.freeze({ attach: (engine: Engine) => new Saver(engine, backendFor(engine.name)) });
}
