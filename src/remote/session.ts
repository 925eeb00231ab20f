import { NeartimeError } from '../errors.js';
import { EventHub } from '../store/event-hub.js';
import type { Notifier } from '../store/notifier.js';
import type { StoreParts } from '../store/store.js';
import type { Ticking } from '../store/ticks/ticker.js';
import type { Config } from './connect-options.js';
import { DocumentReads } from './reads/document-reads.js';
import { SearchReads } from './reads/search-reads.js';
import { DocumentCache } from './state/document-cache.js';
import { OwnChanges } from './state/own-changes.js';
import { ForcedRefresh } from './state/forced-refresh.js';
import { VisibilityPoller } from './state/visibility-poller.js';
import { type CallKind, OpenCalls } from './open-calls.js';
import { DateCodec } from './wire/date-codec.js';
import { scan, type Scan } from './wire/point-in-time.js';
import { IndexClient } from './wire/index-client.js';
import { Transport } from './wire/transport.js';
import { abortable } from './wire/abort-signals.js';
import { WriteQueues } from './writes/write-queues.js';
import { RemoteWriter } from './writes/remote-writer.js';

/** One connection to one index: it ties the parts together, and owns their life. */
export class Session implements Ticking {
  readonly name: string;
  readonly config: Config;
  readonly notifier: Notifier;
  readonly events: EventHub;
  readonly codec: DateCodec;
  readonly transport: Transport;
  readonly server: IndexClient;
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
  #turn: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  constructor(config: Config, parts: StoreParts) {
    const { clock, notifier } = parts;
    this.name = config.name;
    this.config = config;
    this.notifier = notifier;
    this.#parts = parts;
    const touch = (id: string): void => this.#touch(id);
    const closed = (this.closed = this.#end.signal);
    const events = (this.events = new EventHub(notifier));
    const cache = (this.cache = new DocumentCache(config, clock, touch));
    const ownChanges = (this.ownChanges = new OwnChanges(cache, clock));
    const queues = (this.#queues = new WriteQueues(config, cache));
    const transport = (this.transport = new Transport(config, clock));
    this.codec = new DateCodec(config.name, config.dates);
    const server = (this.server = new IndexClient(transport, this.codec, (id) => cache.get(id)?.doc));
    const host = { config, clock, notifier, closed, events, cache, ownChanges, queues, transport, server };
    const visibility = (this.visibility = new VisibilityPoller({
      ...host,
      retries: config.retries,
      isWatched: () => this.searches.areLive,
      onShown: () => this.#serverChanged(),
    }));
    this.forcedRefresh = new ForcedRefresh({ transport, server, visibility, onRefresh: () => this.#serverChanged() });
    this.writer = new RemoteWriter({ ...host, visibility, touch, distrustCache: () => this.#distrustCache() });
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

  /** Starts `task` after the writes so far, and after earlier tasks. */
  inTurn(task: () => Promise<void>): Promise<void> {
    const done = Promise.all([this.#turn, this.writer.flush()]).then(task);
    this.#turn = done.catch(() => {});
    return done;
  }

  /** Resolves once every write and by-query call so far has ended. */
  async flush(): Promise<void> {
    await Promise.all([this.#turn, this.writer.flush()]);
  }

  /** Unlike `run`, it ends only when the server's context has been freed. */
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
      this.#end.abort(this.#closedError());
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
    const { ownChanges, searches } = this;
    ownChanges.setPending(id, this.#queues.queue(id).length ? this.#queues.valueOf(id) : undefined);
    this.documents.touch(id);
    if (!ownChanges.hasUnpublished || this.closed.aborted) return;
    this.#parts.ticker.request(this, this.config.interval);
    if (searches.areLive) void searches.loadMapping();
  }

  /** The server's refresh counts as a local one too, or a search could show a newer answer under an older overlay. */
  #serverChanged(): void {
    this.notifier.hold(() => {
      this.#parts.ticker.cancel(this);
      this.ownChanges.publish();
      this.searches.serverChanged();
    });
  }

  #distrustCache(): void {
    this.searches.dropCache();
    this.#serverChanged();
    this.documents.invalidate();
  }
}
