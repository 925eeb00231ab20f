import type { Engine } from '../store/engine.js';
import type { StoredRow } from '../store/searchable/stored-row.js';
import { copyAndFreeze } from '../store/writes/copy-and-freeze.js';
import type { Data } from '../values.js';
import { replaceRow } from './replace-row.js';
import type { SavedRows } from './saving/saved-rows.js';
import { applyWrite } from './writes/apply-write.js';
import type { PendingWrite } from './writes/pending-write.js';

/** An id whose row is not simply the server's document. */
interface Layers {
  confirmed: Data | undefined;
  /** In the order in which they are applied and sent. */
  writes: PendingWrite[];
  /** Kept out of the index, because it may be the echo of a pending create. */
  withheld: boolean;
  /** The row's place among the documents, to which it returns after a rollback or a change of id. */
  order: number | undefined;
}

const NONE: readonly PendingWrite[] = [];

/**
 * Keeps the index showing the server's documents with the pending writes applied. Most ids have no pending write, and
 * their row is the only copy of the server's document. Whatever changes a row must run inside `engine.transact`.
 */
export class LayeredDocuments {
  /** By key, oldest first. */
  readonly writes = new Map<string, PendingWrite>();
  readonly #byId = new Map<string, Layers>();
  readonly #engine: Engine;
  readonly #ttl: number | undefined;
  readonly #saved: SavedRows | undefined;

  constructor(engine: Engine, ttl: number | undefined, saved: SavedRows | undefined) {
    this.#engine = engine;
    this.#ttl = ttl;
    this.#saved = saved;
  }

  /** The server's newest known document. */
  confirmed(id: string): Data | undefined {
    const layers = this.#byId.get(id);
    return layers ? layers.confirmed : this.#row(id)?.doc;
  }

  writesTo(id: string): readonly PendingWrite[] {
    return this.#byId.get(id)?.writes ?? NONE;
  }

  /** Every id that may have a confirmed document, in memory or in storage. Some come twice. */
  *ids(): Generator<string> {
    for (const { id } of this.#engine.documents.translog.rows()) yield id;
    yield* this.#byId.keys();
    for (const { id } of this.#saved?.rows() ?? []) yield id;
  }

  /** Takes the server's document, or its absence. */
  confirm(id: string, doc: Data | undefined, expiresAt = this.#expiresAt()): void {
    const layers = this.#byId.get(id);
    if (!layers?.withheld) this.#saved?.set(id, doc, expiresAt);
    if (!layers) return this.#setRow(id, doc, expiresAt);
    layers.confirmed = doc;
    this.show(id);
  }

  withhold(id: string, withheld: boolean): void {
    if (withheld || this.#byId.has(id)) this.#layersOf(id).withheld = withheld;
  }

  /** Adds a write, and leaves the row as it is. `old` is the row as it was without that write. */
  add(write: PendingWrite, old: StoredRow | undefined): void {
    this.#layersOf(write.id, old ?? null).writes.push(write);
    this.writes.set(write.key, write);
    // A row must not expire with a write on it.
    this.#engine.documents.expiry?.set(write.id, undefined);
  }

  /** Takes a write away, and leaves the row as it is until `show` or `confirm`. */
  remove(write: PendingWrite): void {
    const { writes } = this.#byId.get(write.id)!;
    writes.splice(writes.indexOf(write), 1);
    this.writes.delete(write.key);
  }

  sort(id: string, rank: (write: PendingWrite) => number): void {
    this.#byId.get(id)?.writes.sort((a, b) => rank(a) - rank(b) || 0);
  }

  /** Gives the writes and the place of one id to another, whose row stays as it is until `show` or `confirm`. */
  move(from: string, to: string): void {
    const source = this.#layersOf(from);
    const target = this.#layersOf(to);
    const moved = source.writes.splice(0);
    for (const write of moved) write.id = to;
    target.writes = [...target.writes, ...moved];
    this.show(from);
    if (!source.confirmed) target.order ??= source.order;
  }

  /** Works out an id's row again. */
  show(id: string): void {
    const layers = this.#byId.get(id);
    if (!layers) return;
    const { confirmed, writes } = layers;
    if (layers.withheld && !writes.length) return this.#setRow(id, undefined);
    const old = this.#row(id);
    layers.order = old?.order ?? layers.order;
    let doc = confirmed;
    for (const write of writes) doc = applyWrite(write, doc);
    const shared = doc && this.frozen(id, doc);
    if (writes.length) return this.#setRow(id, shared, undefined, layers.order);
    // An equal document keeps its identity, and a rollback brings back the very one that was there.
    if (shared === old?.doc) doc = shared;
    const expiresAt = this.#expiresAt();
    this.#byId.delete(id);
    if (doc) this.#saved?.set(id, doc, expiresAt);
    this.#setRow(id, doc, expiresAt, layers.order);
  }

  /** A frozen document that shares its equal parts with the id's row, and is the row's own if the two are equal. */
  frozen(id: string, doc: Data): Data {
    return copyAndFreeze(doc, this.#row(id)?.doc, this.#engine.name, id);
  }

  /** To be called when the index has been emptied. */
  clear(): void {
    this.#byId.clear();
    this.writes.clear();
  }

  #row(id: string): StoredRow | undefined {
    return this.#engine.documents.translog.latest(id);
  }

  #expiresAt(): number | undefined {
    return this.#ttl && this.#engine.shared.clock.now() + this.#ttl;
  }

  #layersOf(id: string, row: StoredRow | null | undefined = this.#row(id)): Layers {
    const layers = this.#byId.get(id) ?? { confirmed: row?.doc, writes: [], withheld: false, order: row?.order };
    this.#byId.set(id, layers);
    return layers;
  }

  #setRow(id: string, doc: Data | undefined, expiresAt?: number, order?: number): void {
    const { documents, events } = this.#engine;
    const old = this.#row(id);
    // A first expiry time has to pass through `replace`, which starts the index's timer.
    const startsExpiry = doc && expiresAt && !documents.expiry;
    if (doc === old?.doc && !startsExpiry) return documents.expiry?.set(id, doc && expiresAt);
    const result = replaceRow(this.#engine, id, old, doc, expiresAt, order);
    if (events.heard('write')) events.emit('write', Object.freeze({ ...result, doc }));
  }
}
