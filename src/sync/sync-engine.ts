import { NeartimeError } from '../errors.js';
import type { Input } from '../input.js';
import type { Engine } from '../store/engine.js';
import type { Persistence, Wait } from '../store/persistence.js';
import type { StoredRow } from '../store/searchable/stored-row.js';
import { whenVisible } from '../store/ticks/when-visible.js';
import type { WriteResult } from '../store/types/writes.js';
import { generateId } from '../store/writes/ids.js';
import type { Conditions, Verb } from '../store/writes/write-options.js';
import type { SyncOptions } from './contract/backend-options.js';
import type { ListedWrite, SyncInternals } from './contract/sync-internals.js';
import { LayeredDocuments } from './layered-documents.js';
import { openSavedRows } from './saving/saved-rows.js';
import { SharedState } from './saving/shared-state.js';
import { isPassing, RetryPauses } from './server/retries.js';
import { ServerDocuments } from './server/server-documents.js';
import { ServerFollower } from './server/server-follower.js';
import { ServerState } from './server/server-state.js';
import { StatusStream } from './status-stream.js';
import { CreateEchoes } from './writes/create-echoes.js';
import { IdAliases } from './writes/id-aliases.js';
import { LocalWrites } from './writes/local-writes.js';
import { type Answer, endingOf, endWith, type PendingWrite } from './writes/pending-write.js';
import { WriteOutcomes } from './writes/write-outcomes.js';
import { WriteSender } from './writes/write-sender.js';

/**
 * The parts of a synced index, wired together. It stands where an ordinary index has its storage: the index checks and
 * applies each write by its usual rules, and this hears of it, keeps it pending and sends it.
 */
export class SyncEngine implements Persistence, SyncInternals {
  #beReady!: () => void;
  readonly tab = generateId();
  readonly ready = new Promise<void>((resolve) => (this.#beReady = resolve));
  readonly load: SyncOptions['load'];
  readonly send: SyncOptions['send'];
  readonly changes: SyncOptions['changes'];
  readonly pauses: RetryPauses;
  readonly layers: LayeredDocuments;
  readonly documents: ServerDocuments;
  readonly echoes: CreateEchoes;
  readonly aliases: IdAliases;
  readonly server: ServerState;
  readonly outcomes = new WriteOutcomes(this);
  readonly sender = new WriteSender(this);
  readonly localWrites: LocalWrites;
  readonly follower: ServerFollower;
  readonly status: StatusStream;
  /** Set until what storage held has been taken in. */
  restoring: Promise<void> | undefined;
  readonly #shared: SharedState | undefined;
  readonly #shouldRetry: SyncOptions['shouldRetry'];
  /** Whether the index may lack documents that a complete load gave. */
  readonly #evicts: boolean;
  #hasStoredData = false;
  #followingClear = false;

  /** `options` have been checked. */
  constructor(
    readonly engine: Engine,
    options: Input,
  ) {
    const { shared, documents } = engine;
    const given = options.value as SyncOptions;
    ({ load: this.load, send: this.send, changes: this.changes, shouldRetry: this.#shouldRetry } = given);
    const ttl = options.at('ttl').given ? options.at('ttl').duration(1) : undefined;
    const saves = shared.attach && options.at('storage').boolean(true);
    const saved = saves ? openSavedRows(engine, () => this.#followClear()) : undefined;
    this.#evicts = !!ttl || options.at('maxDocs').given;
    this.pauses = new RetryPauses(shared.clock);
    this.layers = new LayeredDocuments(engine, ttl, saved?.documents);
    this.documents = new ServerDocuments(engine, options);
    this.echoes = new CreateEchoes(engine, this.layers);
    this.aliases = new IdAliases(shared.notifier, (oldId, newId) => this.#shared?.journal.saveAlias(oldId, newId));
    this.server = new ServerState(this);
    this.localWrites = new LocalWrites(this);
    this.follower = new ServerFollower(this);
    this.status = new StatusStream(shared.notifier, () => ({
      ...this.follower.statusOf(this.#hasStoredData),
      pending: this.layers.writes.size,
    }));
    this.#shared = saved && new SharedState(saved.documents, saved.writes, this);
    this.restoring = this.#shared && this.#restore(this.#shared);
    documents.persistence = this;
    this.#listenToPage('addEventListener');
  }

  /** Runs a task that changes rows, and tells subscribers. */
  readonly change = (task: () => void): void => {
    if (this.engine.closed) return;
    this.engine.transact(task);
    this.engine.settle();
  };

  /** Called when an id has been given writes, or their order or their sender may have changed. */
  readonly reviewWrites = (id: string): void => {
    const { journal } = this.#shared ?? {};
    // A write that has been sent stays first, whatever else has turned up.
    if (journal) this.layers.sort(id, (write) => (this.sender.isSending(write) ? -1 : journal.rank(write)));
    this.status.renew();
    this.#offerSoon(id);
  };

  /** Called when a load has ended, and when the state may have changed for another reason. */
  readonly progressed = (load?: 'done' | 'failed'): void => {
    const { engine, layers } = this;
    engine.shared.notifier.hold(() => {
      if (load === 'done') {
        this.aliases.prune((id) => !!layers.confirmed(id) || layers.writesTo(id).length > 0);
        // The server is within reach.
        this.pauses.endAll();
      }
      // Otherwise a view would be told "fresh" while its searches still showed nothing.
      if (load) this.#publish();
      if (load) void Promise.resolve(this.restoring).then(this.#beReady);
      this.status.review();
    });
  };

  shouldRetry(error: unknown): boolean {
    try {
      return this.#shouldRetry?.(error) ?? isPassing(error);
    } catch (thrown) {
      this.engine.events.report(thrown);
      return isPassing(error);
    }
  }

  knowsAll(): boolean {
    return this.follower.loaded && !this.#evicts;
  }

  save(write: PendingWrite): void {
    this.#shared?.leases.renew();
    this.#shared?.journal.save(write);
  }

  maySend(write: PendingWrite): boolean {
    return !!this.send && (!this.#shared || (this.#shared.restored && this.#shared.leases.owns(write)));
  }

  catchUp(): Promise<void> | undefined {
    return this.#shared?.writes.flush();
  }

  acknowledge(write: PendingWrite, type: PendingWrite['type'], reply: unknown): void {
    if (this.layers.writes.has(write.key)) this.change(() => this.outcomes.acknowledge(write, type, reply));
  }

  refuse(write: PendingWrite, error: unknown): void {
    if (this.layers.writes.has(write.key)) this.change(() => this.outcomes.refuse(write, error));
  }

  ended(write: PendingWrite, id: string, answer: Answer | undefined): void {
    if (answer) this.#shared?.journal.save(write, answer);
    this.#shared?.leases.release(write);
    this.sender.abandon(write);
    this.follower.watchDoubts();
    this.status.renew();
    this.#offerSoon(id);
  }

  pendingWrites(): readonly ListedWrite[] {
    return [...this.layers.writes.values()];
  }

  resolveId(id: string): string {
    return this.aliases.resolve(id);
  }

  admit(_verb?: Verb, id?: string, conditions?: Conditions): void {
    this.localWrites.admit(id, conditions);
  }

  written(result: WriteResult, row: StoredRow | undefined): void {
    this.localWrites.add(result, row);
  }

  evicted(id: string): void {
    if (this.layers.writesTo(id).length) return;
    this.server.forget(id);
    this.#shared?.documents.set(id, undefined);
  }

  whenDurable(_seqNo: number, done: (below: number) => void, fail: (error: unknown) => void): Wait {
    const { engine } = this;
    const below = engine.documents.nextSeqNo;
    let cancelled = false;
    this.flush().then(() => {
      whenVisible(engine, engine.documents.nextSeqNo - 1, () => cancelled || done(below));
      engine.settle();
    }, fail);
    return { forced: false, cancel: () => void (cancelled = true) };
  }

  async flush(): Promise<void> {
    if (this.restoring) await this.restoring;
    const endings = await Promise.all([...this.layers.writes.values()].map(endingOf));
    const [unsent] = endings.flatMap((ending) => ('error' in ending && ending.closed ? [ending.error] : []));
    if (unsent) throw unsent;
    await Promise.all([this.#shared?.documents.flush(), this.catchUp()]);
  }

  async clear(): Promise<void> {
    const shared = this.#shared;
    this.#drop('aborted', 'the index was cleared before the server answered');
    for (const part of [this.aliases, this.server]) part.clear();
    this.follower.reset();
    this.#hasStoredData = false;
    this.status.renew();
    shared?.leases.resign();
    if (!this.#followingClear) await Promise.all([shared?.writes.clear(), shared?.documents.clear()]);
  }

  async close(): Promise<void> {
    const shared = this.#shared;
    const { size } = this.layers.writes;
    this.localWrites.save();
    this.follower.stop();
    this.status.end();
    this.#listenToPage('removeEventListener');
    const fate = shared ? 'it is saved, and will be sent from there' : 'there is no storage to keep it';
    const error = this.#drop('closed', `the index was closed before the server answered a write; ${fate}`);
    if (size && !shared) this.engine.shared.notifier.enqueue(() => this.engine.events.report(error));
    shared?.leases.resign();
    const closings = [shared?.writes.close(), shared?.documents.close()];
    await Promise.allSettled(closings);
    await Promise.all(closings);
  }

  async #restore(shared: SharedState): Promise<void> {
    const { documents, shared: { notifier } } = this.engine;
    const { clears } = documents;
    this.#hasStoredData = (await shared.restore()) && clears === documents.clears;
    this.restoring = undefined;
    if (this.engine.closed) return;
    notifier.hold(() => {
      this.#publish();
      this.status.review();
    });
    if (this.#hasStoredData) this.#beReady();
  }

  #publish(): void {
    if (this.engine.documents.translog.operations && !this.engine.closed) this.engine.refresh();
  }

  /** `send` may read and write the index, so it is called only once the change under way has ended. */
  #offerSoon(id: string): void {
    this.engine.shared.notifier.enqueue(() => {
      this.sender.offerWaiting();
      this.sender.offer(id);
    });
  }

  /** Forgets every pending write, and fails whoever waits for one. */
  #drop(code: 'aborted' | 'closed', message: string): NeartimeError {
    const error = new NeartimeError(code, message, { index: this.engine.name });
    const writes = [...this.layers.writes.values()];
    for (const part of [this.layers, this.echoes]) part.clear();
    this.sender.abandonAll();
    this.#shared?.leases.stop();
    for (const write of writes) endWith(write, { error, closed: code === 'closed' });
    this.#beReady();
    return error;
  }

  #followClear(): void {
    if (this.engine.closed) return;
    this.#followingClear = true;
    void this.engine.clear();
    this.#followingClear = false;
  }

  readonly #onOnline = (): void => [this.pauses, this.follower.pauses].forEach((pauses) => pauses.endAll());

  readonly #onPageHide = (): void => this.#shared?.leases.resign();

  #listenToPage(method: 'addEventListener' | 'removeEventListener'): void {
    globalThis[method]?.('online', this.#onOnline);
    globalThis[method]?.('pagehide', this.#onPageHide);
  }
}
