import { NeartimeError } from '../errors.js';
import { EventHub } from '../store/event-hub.js';
import type { Notifier } from '../store/notifier.js';
import type { StoreParts } from '../store/store.js';
import type { Clock } from '../store/ticks/clock.js';
import type { Ticking } from '../store/ticks/ticker.js';
import type { Config } from './connect-options.js';
import { DocumentReads } from './reads/document-reads.js';
import { SearchReads } from './reads/search-reads.js';
import { DocumentCache } from './state/document-cache.js';
import { IndexMetadata } from './state/index-metadata.js';
import { OwnChanges } from './state/own-changes.js';
import { ForcedRefresh } from './state/forced-refresh.js';
import { VisibilityPoller } from './state/visibility-poller.js';
import { type CallKind, OpenCalls } from './open-calls.js';
import { DateCodec } from './wire/date-codec.js';
import { scan, type Scan } from './wire/point-in-time.js';
import { IndexClient } from './wire/index-client.js';
import { Transport } from './wire/transport.js';
import { abort, abortable } from './wire/abort-signals.js';
import { WriteQueues } from './writes/write-queues.js';
import { RemoteWriter } from './writes/remote-writer.js';

/** One connection to one index: it wires the parts together, and closes them. */
export class Session implements Ticking {
  readonly name: string;
  readonly config: Config;
  readonly clock: Clock;
  readonly notifier: Notifier;
  readonly events: EventHub;
  readonly codec: DateCodec;
  readonly transport: Transport;
  readonly server: IndexClient;
  readonly metadata: IndexMetadata;
  readonly cache: DocumentCache;
  readonly ownChanges: OwnChanges;
  readonly visibility: VisibilityPoller;
  readonly forcedRefresh: ForcedRefresh;
  readonly writer: RemoteWriter;
  readonly documents: DocumentReads;
  readonly searches: SearchReads;
  /** Aborts when closing has nothing left to send. */
  readonly closed: AbortSignal;
  /** For each by-query call under way, the ids written since it was made. */
  readonly writtenSince = new Set<Set<string>>();
  readonly #parts: StoreParts;
  readonly #queues: WriteQueues;
  readonly #end = new AbortController();
  readonly #openCalls = new OpenCalls();
  /** Resolves when the last by-query call has ended. */
  #lastQueryWrite: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  constructor(config: Config, parts: StoreParts) {
    const { clock, notifier } = parts;
    this.name = config.name;
    this.config = config;
    this.clock = clock;
    this.notifier = notifier;
    this.#parts = parts;
    const touch = (id: string): void => this.#touch(id);
    const closed = (this.closed = this.#end.signal);
    const events = (this.events = new EventHub(notifier));
    const cache = (this.cache = new DocumentCache(config, clock, touch));
    const ownChanges = (this.ownChanges = new OwnChanges(cache, clock));
    const transport = (this.transport = new Transport(config, clock));
    const codec = (this.codec = new DateCodec(config.name, config.dates));
    const onMapping = (): void => this.#onMapping();
    const metadata = (this.metadata = new IndexMetadata({ config, transport, closed, onMapping }));
    const server = (this.server = new IndexClient({
      transport,
      codec,
      previous: (id) => cache.get(id)?.doc,
      onNewIndex: () => metadata.forget(),
    }));
    const queues = (this.#queues = new WriteQueues(config, cache, server.routings));
    const host = { config, clock, notifier, closed, events, cache, ownChanges, queues, transport, server, metadata };
    const visibility = (this.visibility = new VisibilityPoller({
      ...host,
      retries: config.retries,
      isWatched: () => this.searches.areLive,
      onPoll: () => this.#loadMappingIfNeeded(),
      onShown: () => this.#serverChanged(),
    }));
    this.forcedRefresh = new ForcedRefresh({ transport, server, visibility, onRefresh: () => this.#serverChanged() });
    this.writer = new RemoteWriter({
      ...host,
      visibility,
      touch,
      onWritten: (id) => this.documents.afterWrite(id),
      distrustCache: () => this.#distrustCache(),
    });
    this.documents = new DocumentReads(host);
    this.searches = new SearchReads({
      ...host,
      isUnsettled: () => queues.size > 0 || visibility.unshown.size > 0,
      onCount: () => {
        visibility.reconsider(0);
        parts.ticker.reconsider(this);
      },
    });
  }

  isAwaited(): boolean {
    return this.searches.areLive;
  }

  tick(): void {
    this.ownChanges.publish();
    this.searches.update();
  }

  requireOpen(): void {
    if (this.#closing) throw this.#closedError();
  }

  /** Runs a call until it ends, `signal` aborts or the index closes. */
  run<R>(
    signal: AbortSignal | undefined,
    task: (signal: AbortSignal) => Promise<R>,
    kind: CallKind = 'read',
  ): Promise<R> {
    return this.#openCalls.add(kind, abortable(this.name, [signal, this.closed], task));
  }

  /** Starts the task of a by-query call once the writes so far, and earlier such tasks, have ended. */
  afterEarlierWrites(task: () => Promise<void>): Promise<void> {
    const done = Promise.all([this.#lastQueryWrite, this.writer.flush()]).then(task);
    this.#lastQueryWrite = done.catch(() => {});
    return done;
  }

  /** Resolves once every write and by-query call so far has ended. */
  async flush(): Promise<void> {
    await Promise.all([this.#lastQueryWrite, this.writer.flush()]);
  }

  /** Unlike `run`, it ends only when the server's point in time has been freed. */
  async scan(query: unknown, signal: AbortSignal | undefined, onPage: Scan['onPage']): Promise<void> {
    let work: Promise<void> | undefined;
    try {
      await this.run(signal, (either) => {
        work = scan(this.transport, this.server, { query, signal: either, onPage });
        return this.#openCalls.add('scan', work);
      });
    } finally {
      await work?.catch(() => {});
    }
  }

  invalidate(): void {
    this.notifier.hold(() => {
      this.metadata.forget();
      this.ownChanges.invalidate();
      this.searches.serverChanged(true);
      this.documents.invalidate();
    });
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    const calls = this.#openCalls;
    const behind = (): boolean => this.visibility.outstanding().length > 0;
    await this.flush();
    await calls.ended('write');
    if (calls.has('wait') && behind()) await this.forcedRefresh.force(this.closed).catch(() => {});
    if (!behind()) await calls.ended('wait');
    this.notifier.hold(() => {
      this.#parts.ticker.cancel(this);
      this.tick();
      this.searches.close();
      this.documents.close();
      abort(this.#end, this.#closedError());
      this.visibility.reconsider();
      this.cache.clear();
    });
    await calls.ended('scan');
    this.#parts.members.delete(this);
  }

  #closedError(): NeartimeError {
    return new NeartimeError('closed', 'the connection is closed; connect again', { index: this.name });
  }

  /** The pending writes or the confirmed version of a document have changed. */
  #touch(id: string): void {
    const { ownChanges } = this;
    const queues = this.#queues;
    ownChanges.setPending(id, queues.queue(id).length ? queues.valueOf(id) : undefined, queues.baseOf(id));
    this.documents.touch(id);
    if (!ownChanges.hasUnpublished || this.closed.aborted) return;
    this.#parts.ticker.request(this, this.config.interval);
    this.#loadMappingIfNeeded();
  }

  #loadMappingIfNeeded(): void {
    if (this.searches.areLive) void this.metadata.loadMapping();
  }

  /** Changes that await their tick are matched by the new mapping then. */
  #onMapping(): void {
    if (!this.ownChanges.hasUnpublished) this.notifier.hold(() => this.searches.update());
  }

  /** The server's refresh counts as a local tick too, or a live search could merge old changes into a newer answer. */
  #serverChanged(): void {
    this.notifier.hold(() => {
      this.#parts.ticker.cancel(this);
      this.ownChanges.publish();
      this.searches.serverChanged();
    });
  }

  /** Fetches everything again, because the server may hold a write that cannot be merged into what is cached. */
  #distrustCache(): void {
    this.searches.dropCache();
    this.#serverChanged();
    this.documents.invalidate();
  }
}
