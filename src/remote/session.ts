import { NeartimeError } from '../errors.js';
import { EventHub } from '../store/event-hub.js';
import type { Notifier } from '../store/notifier.js';
import type { StoreParts } from '../store/store.js';
import type { Ticking } from '../store/ticks/ticker.js';
import type { Config } from './options.js';
import { Documents } from './reads/documents.js';
import { Searches } from './reads/searches.js';
import { Ledger } from './state/ledger.js';
import { Overlay } from './state/overlay.js';
import { Refreshes } from './state/refreshes.js';
import { Visibility } from './state/visibility.js';
import { type CallKind, UnderWay } from './under-way.js';
import { Codec } from './wire/codec.js';
import { scan, type Scan } from './wire/scan.js';
import { Server } from './wire/server.js';
import { Transport } from './wire/transport.js';
import { abortable } from './wire/waiting.js';
import { Outbox } from './writes/outbox.js';
import { Writer } from './writes/writer.js';

/** One connection to one index: it ties the parts together, and owns their life. */
export class Session implements Ticking {
  readonly name: string;
  readonly config: Config;
  readonly notifier: Notifier;
  readonly events: EventHub;
  readonly codec: Codec;
  readonly transport: Transport;
  readonly server: Server;
  readonly ledger: Ledger;
  readonly overlay: Overlay;
  readonly visibility: Visibility;
  readonly refreshes: Refreshes;
  readonly writer: Writer;
  readonly documents: Documents;
  readonly searches: Searches;
  /** Aborts when closing has nothing left to send. */
  readonly closed: AbortSignal;
  /** For each by-query call under way, the ids written since it was made. */
  readonly writtenSince = new Set<Set<string>>();
  readonly #parts: StoreParts;
  readonly #outbox: Outbox;
  readonly #end = new AbortController();
  readonly #underWay = new UnderWay();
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
    const ledger = (this.ledger = new Ledger(config, clock, touch));
    const overlay = (this.overlay = new Overlay(ledger, clock));
    const outbox = (this.#outbox = new Outbox(config, ledger));
    const transport = (this.transport = new Transport(config, clock));
    this.codec = new Codec(config.name, config.dates);
    const server = (this.server = new Server(transport, this.codec, (id) => ledger.get(id)?.doc));
    const host = { config, clock, notifier, closed, events, ledger, overlay, outbox, transport, server };
    const visibility = (this.visibility = new Visibility({
      ...host,
      retries: config.retries,
      isWatched: () => this.searches.areLive,
      onShown: () => this.#serverChanged(),
    }));
    this.refreshes = new Refreshes({ transport, server, visibility, onRefresh: () => this.#serverChanged() });
    this.writer = new Writer({ ...host, visibility, touch, loseTrack: () => this.#loseTrack() });
    this.documents = new Documents(host);
    this.searches = new Searches({
      ...host,
      isUnsettled: () => outbox.size > 0 || visibility.unshown.size > 0,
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
    this.overlay.publish();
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
    return this.#underWay.add(kind, abortable(this.name, [signal, this.closed], task));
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
        return this.#underWay.add('scan', work);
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
    const calls = this.#underWay;
    const behind = (): boolean => this.visibility.outstanding().length > 0;
    await this.flush();
    await calls.ended('write');
    if (calls.has('wait') && behind()) await this.refreshes.force(this.closed).catch(() => {});
    if (!behind()) await calls.ended('wait');
    this.notifier.hold(() => {
      this.#parts.ticker.cancel(this);
      this.tick();
      this.searches.close();
      this.documents.close();
      this.#end.abort(this.#closedError());
      this.visibility.reconsider();
      this.ledger.clear();
    });
    await calls.ended('scan');
    this.#parts.members.delete(this);
  }

  #closedError(): NeartimeError {
    return new NeartimeError('closed', 'the connection is closed; connect again', { index: this.name });
  }

  /** The pending writes or the confirmed version of a document have changed. */
  #touch(id: string): void {
    const { overlay, searches } = this;
    overlay.setPending(id, this.#outbox.queue(id).length ? this.#outbox.valueOf(id) : undefined);
    this.documents.touch(id);
    if (!overlay.hasUnpublished || this.closed.aborted) return;
    this.#parts.ticker.request(this, this.config.interval);
    if (searches.areLive) void searches.loadMapping();
  }

  /** The server's refresh counts as a local one too, or a search could show a newer answer under an older overlay. */
  #serverChanged(): void {
    this.notifier.hold(() => {
      this.#parts.ticker.cancel(this);
      this.overlay.publish();
      this.searches.serverChanged();
    });
  }

  #loseTrack(): void {
    this.searches.dropCache();
    this.#serverChanged();
    this.documents.invalidate();
  }
}
