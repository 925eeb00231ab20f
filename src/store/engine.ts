import { NeartimeError } from '../errors.js';
import { Input } from '../input.js';
import type { FeatureSet } from '../search/feature.js';
import { Mapping } from '../search/mapping/mapping.js';
import { compile, type Plan } from '../search/plan.js';
import type { View } from '../search/view.js';
import type { Clock } from './ticks/clock.js';
import { Documents } from './realtime/documents.js';
import { EventHub } from './event-hub.js';
import type { Notifier } from './notifier.js';
import type { Persistence } from './persistence.js';
import type { Join } from './searchable/join.js';
import { Refresher } from './searchable/refresher.js';
import { readSettings, SETTING_NAMES, type Settings } from './ticks/settings.js';
import { SnapshotLeases } from './searchable/snapshot-leases.js';
import type { Ticker } from './ticks/ticker.js';
import { Writer } from './writes/writer.js';

/** What the indices of one store share. */
export interface Shared {
  readonly features: FeatureSet;
  /** The open indices, by name. */
  readonly engines: ReadonlyMap<string, Engine>;
  readonly clock: Clock;
  readonly notifier: Notifier;
  readonly ticker: Ticker;
  readonly defaults: Settings;
  /** From the `storage` option. */
  readonly attach: ((engine: Engine) => Persistence) | undefined;
}

export const INDEX_OPTIONS = [
  ...SETTING_NAMES,
  'id',
  'mappings',
  'settings',
  'schema',
  'unique',
  'ttl',
  'maxDocs',
  'storage',
  'reuse',
  'lookups',
];

/** The parts of one index, wired together, and its life from open to closed. */
export class Engine {
  /** Replaced when the REST API's dynamic mapping adds a field. */
  mapping: Mapping;
  /** Set if the index has `lookups`. */
  readonly join: Join | undefined;
  readonly events: EventHub;
  readonly documents: Documents;
  readonly writer: Writer;
  readonly refresher: Refresher;
  readonly snapshots: SnapshotLeases;
  /** The object by which users know the index. */
  front: object | undefined;
  #closing: Promise<void> | undefined;
  /** Set while a write runs the caller's code: a recipe, a schema, an id function. */
  #writing = false;

  constructor(
    readonly name: string,
    readonly options: Input,
    readonly shared: Shared,
  ) {
    options.keys(INDEX_OPTIONS, 'option');
    const lookups = options.at('lookups');
    const joinOf = lookups.given ? shared.features.require('lookups', 'a lookup', lookups) : undefined;
    // Each part may use only those made before it while it is being made.
    this.join = joinOf?.(this as never) as Join | undefined;
    this.mapping = this.join?.mapping ?? new Mapping(options.at('mappings'), shared.features, options.at('settings'));
    if (this.mapping.missingFeature) throw this.mapping.missingFeature;
    this.events = new EventHub(shared.notifier);
    this.documents = new Documents(options, this);
    this.writer = new Writer(options, this.documents, this.mapping, shared.clock, this.events);
    this.snapshots = new SnapshotLeases(name, shared.clock);
    this.refresher = new Refresher(this, readSettings(options, shared.defaults));
    if (options.at('storage').boolean(true)) this.documents.persistence = shared.attach?.(this);
    this.join?.start();
  }

  get closed(): boolean {
    return this.#closing !== undefined;
  }

  compile(request: unknown): Plan {
    const plan = (): Plan => compile(new Input(request, this.name), this.mapping, this.shared.clock.now());
    return this.join ? this.join.plan(plan) : plan();
  }

  view(realtime: boolean): View {
    if (!realtime) return this.refresher.segments.view;
    this.documents.finishReplay?.();
    if (this.documents.expiry && !this.#writing && !this.closed) this.expire();
    return this.refresher.realtimeView();
  }

  /** Does the pending refresh's work in slices, and publishes nothing. */
  prepareRefresh(): Promise<void> {
    return this.refresher.prepare();
  }

  /** Throws unless the index may be changed now. */
  requireOpen(): void {
    const index = this.name;
    if (this.#closing) throw new NeartimeError('closed', 'the index is closed; create it again', { index });
    if (this.#writing) {
      throw new NeartimeError('invalid_request', 'a recipe cannot change its own index; use bulk instead', { index });
    }
  }

  /** Runs the writes of one call. What they have to announce is queued, and left for the caller to drain. */
  transact(task?: () => void): void {
    this.begin();
    try {
      task?.();
    } finally {
      this.end();
    }
  }

  /** The two halves of `transact`, for the path that every write takes. */
  begin(): void {
    this.requireOpen();
    this.documents.finishReplay?.();
    this.documents.evictExpired();
    this.#writing = true;
    this.shared.notifier.pause();
  }

  end(): void {
    this.shared.notifier.resume();
    this.#writing = false;
    this.documents.evictSurplus();
    this.documents.watchers.announce();
    this.armExpiry();
  }

  /** Ends a call that may have changed something: asks for a tick if one is needed, and lets everyone hear. */
  settle(): void {
    if (this.#writing) return;
    this.refresher.requestTick();
    this.shared.notifier.drain();
  }

  refresh(): void {
    this.requireOpen();
    this.refresher.refresh(false);
    this.settle();
  }

  configure(options: Input): void {
    this.requireOpen();
    options.keys(SETTING_NAMES, 'setting');
    const { refresher } = this;
    const { interval } = refresher.settings;
    refresher.settings = readSettings(options, refresher.settings);
    if (refresher.settings.interval === interval) return;
    this.shared.ticker.cancel(refresher);
    this.refresh();
  }

  flush(): Promise<void> {
    return this.documents.persistence?.flush() ?? Promise.resolve();
  }

  clear(): Promise<void> | undefined {
    this.transact(() => this.documents.clear());
    const saved = this.documents.persistence?.clear();
    this.snapshots.expireAll();
    this.refresher.refresh(false);
    this.refresher.merge();
    this.settle();
    return saved;
  }

  close(onClose: (saved: Promise<void>) => void): Promise<void> {
    if (this.#closing) return this.#closing;
    this.requireOpen();
    const { refresher, documents, shared } = this;
    refresher.refresh(false);
    this.join?.close();
    refresher.live.complete();
    documents.watchers.complete();
    documents.expiry?.stop();
    shared.ticker.cancel(refresher);
    this.#closing = documents.persistence?.close() ?? Promise.resolve();
    onClose(this.#closing);
    shared.notifier.drain();
    return this.#closing;
  }

  armExpiry(): void {
    const { expiry, watchers } = this.documents;
    if (expiry && !this.#closing) expiry.arm(watchers.size > 0 || this.refresher.live.size > 0);
  }

  /** Called when a document's time is up. */
  expire(): void {
    this.transact();
    this.refresher.requestTick(true);
    this.settle();
  }

  /** Drops what has run out of time. Called before each refresh and tick. */
  tidy(): void {
    const { documents } = this;
    documents.finishReplay?.();
    const now = this.shared.clock.now();
    documents.tombstones.sweep(now);
    this.snapshots.sweep(now);
    if (documents.expiry) this.transact();
  }
}
