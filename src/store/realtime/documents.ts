import type { Input } from '../../input.js';
import type { Mapping } from '../../search/mapping/mapping.js';
import { PriorityMap } from '../../algorithms/priority-map.js';
import type { Clock } from '../ticks/clock.js';
import type { EventHub } from '../event-hub.js';
import type { Notifier } from '../notifier.js';
import type { Persistence } from '../persistence.js';
import { Expiry } from './expiry.js';
import { UniqueField } from './unique.js';
import type { StoredRow } from '../searchable/stored-row.js';
import { Tombstones } from './tombstones.js';
import { Translog } from './translog.js';
import { Watchers } from './watchers.js';

/** What the realtime state needs of its engine. */
interface EngineParts {
  readonly shared: { readonly clock: Clock; readonly notifier: Notifier };
  readonly events: EventHub;
  readonly mapping: Mapping;
  expire(): void;
}

/** The realtime state of one index. Every change to it passes through `replace`. */
export class Documents {
  readonly translog = new Translog();
  readonly tombstones: Tombstones;
  readonly watchers: Watchers;
  readonly unique: readonly UniqueField[];
  /** Made by the first write with a `ttl`. */
  expiry: Expiry | undefined;
  /** Set if the store has a storage. It hears of every write and eviction. */
  persistence: Persistence | undefined;
  /** The `seqNo` of the next write. */
  nextSeqNo = 0;
  /** How often it has been cleared, by which work in flight can tell that it is void. */
  clears = 0;
  /** Set while storage fills the translog in slices. It applies the rest at once, so that nobody sees only a part. */
  finishReplay: (() => void) | undefined;
  /** Hears of every change to the realtime state, with the row that it replaced. */
  onReplace: ((id: string, old: StoredRow | undefined) => void) | undefined;
  /** Hear the id of every change. The lookups of other indices estimate their work by it. */
  readonly observers = new Set<(id: string) => void>();
  readonly #engine: EngineParts;
  readonly #maxDocs: number;
  /** Ids by order of first insertion. Kept only with `maxDocs`. */
  readonly #ages: PriorityMap<string> | undefined;

  constructor(options: Input, engine: EngineParts) {
    const { shared, mapping } = (this.#engine = engine);
    this.tombstones = new Tombstones(shared.clock);
    this.watchers = new Watchers(shared.notifier, (id) => this.latest(id)?.doc);
    this.unique = options
      .at('unique')
      .limitedItems()
      .map((item) => new UniqueField(item.string(), mapping.field(item.string(), item)));
    this.#maxDocs = options.at('maxDocs').size(Infinity, 1);
    if (this.#maxDocs < Infinity) this.#ages = new PriorityMap();
  }

  /** The newest row. An expired one is gone at once, even if its timer is late. */
  latest(id: string): StoredRow | undefined {
    this.finishReplay?.();
    return this.expiry?.hasExpired(id) ? undefined : this.translog.latest(id);
  }

  /** Puts `row` in the place of `old`, the id's newest row. Either may be absent. */
  replace(id: string, old: StoredRow | undefined, row: StoredRow | undefined, expiresAt?: number): void {
    this.translog.replace(id, old, row);
    this.watchers.touch(id);
    for (let i = 0; i < this.unique.length; i++) this.unique[i].replace(old, row);
    if (expiresAt !== undefined) this.expiry ??= new Expiry(this.#engine.shared.clock, () => this.#engine.expire());
    this.expiry?.set(id, expiresAt);
    if (row) this.#ages?.set(id, row.order);
    else this.#ages?.delete(id);
    this.onReplace?.(id, old);
    if (this.observers.size) for (const observe of this.observers) observe(id);
  }

  evictExpired(): void {
    while (this.#evictOneExpired());
  }

  evictSurplus(): void {
    while (this.#evictOneSurplus());
  }

  /** Evicts one document that has expired, or else one beyond `maxDocs`. Returns whether there was any. */
  evictNext(): boolean {
    return this.#evictOneExpired() || this.#evictOneSurplus();
  }

  clear(): void {
    for (const row of this.translog.rows()) this.replace(row.id, row, undefined);
    this.tombstones.clear();
    this.clears++;
  }

  #evictOneExpired(): boolean {
    const id = this.expiry?.firstExpired();
    if (id !== undefined) this.#evict(id, 'ttl');
    return id !== undefined;
  }

  #evictOneSurplus(): boolean {
    const surplus = this.translog.size > this.#maxDocs;
    if (surplus) this.#evict(this.#ages!.first()![0], 'maxDocs');
    return surplus;
  }

  /** An eviction is no write: it takes no `seqNo` and leaves no tombstone. */
  #evict(id: string, reason: 'ttl' | 'maxDocs'): void {
    const { events } = this.#engine;
    const row = this.translog.latest(id)!;
    this.replace(id, row, undefined);
    this.persistence?.evicted(id);
    if (events.heard('evict')) events.emit('evict', Object.freeze({ id, doc: row.doc, reason }));
  }
}
