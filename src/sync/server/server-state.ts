import { Input } from '../../input.js';
import type { Engine } from '../../store/engine.js';
import type { StoredRow } from '../../store/searchable/stored-row.js';
import { toId } from '../../store/writes/ids.js';
import type { Data } from '../../values.js';
import type { LayeredDocuments } from '../layered-documents.js';
import { applyWrite } from '../writes/apply-write.js';
import type { CreateEchoes } from '../writes/create-echoes.js';
import type { IdAliases } from '../writes/id-aliases.js';
import type { Answer, PendingWrite } from '../writes/pending-write.js';
import { sameJson } from '../writes/same-json.js';
import { Deletions } from './deletions.js';
import { type ServerDocuments, toVersion } from './server-documents.js';

/** What it needs of its synced index. */
interface Parts {
  readonly engine: Engine;
  readonly layers: LayeredDocuments;
  readonly documents: ServerDocuments;
  readonly echoes: CreateEchoes;
  readonly aliases: IdAliases;
}

/**
 * Decides which of the server's messages about an id is the newest. Versions decide where both sides have one; a
 * missing version is `NaN`, which makes each comparison false, and then the time of arrival decides.
 */
export class ServerState {
  /** While a load is under way, the ids that a change or a reply has settled since it began. */
  arrived: Set<string> | undefined;
  /** Ids for which nothing told which message was the newest. A later change settles that, or else a load must. */
  readonly doubted = new Set<string>();
  readonly deletions = new Deletions();
  /**
   * For documents that were worked out here, from a write that was acknowledged with nothing: the last version that
   * the server gave. Their own version field holds that too, or whatever the caller wrote there.
   */
  readonly #inferred = new Map<string, number>();
  readonly #parts: Parts;
  readonly #confirmed = (id: string): Data | undefined => this.#parts.layers.confirmed(id);

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Throws for a document with no version where the known one has one, as it may be older, or only a part. */
  requireVersion(id: string, version: number): void {
    const known = Number.isNaN(version) && this.#confirmed(id);
    if (known && !Number.isNaN(this.#versionOf(id, known))) throw this.#parts.documents.missingVersion(id);
    this.#parts.documents.noteVersion(id, version);
  }

  /** Takes one item of `changes`. */
  takeChange(change: Data | undefined): void {
    const { engine, documents } = this.#parts;
    if (change?.put !== undefined) {
      const { id, doc, known, version } = documents.read(change.put, this.#confirmed);
      this.requireVersion(id, version);
      const outdated = version <= this.#versionOf(id, known);
      if (!outdated || doc === known) this.doubted.delete(id);
      if (outdated) return;
      this.arrived?.add(id);
      return this.#accept(id, doc, known);
    }
    if (change?.delete === undefined) new Input(change, engine.name).expected('a change: { put } or { delete }');
    const id = toId(change!.delete, engine.name, 'invalid_request', 'delete');
    const known = this.#confirmed(id);
    const version = toVersion(change!.version);
    if (version < this.#versionOf(id, known)) return;
    this.doubted.delete(id);
    this.arrived?.add(id);
    this.#accept(id, undefined, known, version);
  }

  /** Takes one document of a load, and returns its id. */
  takeLoaded(input: unknown): string {
    const { documents } = this.#parts;
    const { id, doc, known, version } = documents.read(input, this.#confirmed);
    this.requireVersion(id, version);
    const comparable = known || this.deletions.get(id)?.exact;
    const lead = version - (comparable ? this.#versionOf(id, known) : NaN);
    if (lead < 0 || (lead === 0 && !known)) return id;
    if (!this.arrived!.has(id)) this.#accept(id, doc, known);
    // A higher version need not hold a write that was acknowledged with no document.
    else if (lead > 0 && this.#inferred.has(id)) this.doubted.add(id);
    else if (lead > 0) this.#accept(id, doc, known);
    return id;
  }

  /** Takes an id that a complete load lacked. */
  takeAbsent(id: string): void {
    if (this.arrived!.has(id)) return;
    const known = this.#confirmed(id);
    if (known) this.#accept(id, undefined, known);
    else this.#parts.layers.confirm(id, undefined);
  }

  /** Takes a document from storage, which is older than anything that this run has heard. */
  takeStored({ id, doc }: StoredRow, expiresAt: number | undefined): void {
    if (!this.#confirmed(id) && !this.deletions.get(id)) this.#parts.layers.confirm(id, doc, expiresAt);
  }

  /** Takes the acknowledgement of a write that has left the layers. `id` is the server's. */
  takeReply(write: PendingWrite, id: string, { doc: reply, named }: Answer): void {
    const { layers, documents } = this.#parts;
    const known = this.#confirmed(id);
    const deletion = known ? undefined : this.deletions.get(id);
    const deletedSince = deletion && deletion.count > write.deletions ? deletion : undefined;
    const knownVersion = this.#versionOf(id, known);
    const lead = reply && (known || deletedSince?.exact) ? documents.versionOf(reply) - knownVersion : NaN;
    const comparable = !Number.isNaN(lead);
    const doc = reply ?? named ?? applyWrite(write, known);
    const same = sameJson(doc, known);
    const echoed = id === write.id ? write.echoed : known || deletedSince;
    const outdated = comparable ? lead < 0 || (lead === 0 && !known) : echoed;
    if (outdated || (doc && same && write.missedChanges)) return layers.show(id);

    const { missedChanges, overlapped } = write;
    if (comparable ? missedChanges && this.arrived : missedChanges || (overlapped && !same)) this.doubted.add(id);
    // An update of a document that is not known here, answered with nothing, tells nothing.
    if (write.doc && !doc) return layers.show(id);
    this.arrived?.add(id);
    this.#noteState(id, doc, known, NaN);
    if (doc && !reply) this.#inferred.set(id, knownVersion);
    layers.confirm(id, doc && !reply ? layers.frozen(id, doc) : doc);
  }

  /** To be called when the index has evicted a document. */
  forget(id: string): void {
    this.#inferred.delete(id);
  }

  clear(): void {
    for (const each of [this.deletions, this.doubted, this.#inferred]) each.clear();
  }

  #versionOf(id: string, known: Data | undefined): number {
    if (!known) return this.deletions.get(id)?.version ?? NaN;
    return this.#inferred.get(id) ?? this.#parts.documents.versionOf(known);
  }

  /** Keeps the versions that documents cannot tell in step with an id's new state. */
  #noteState(id: string, doc: Data | undefined, known: Data | undefined, deletedAt: number): void {
    const { deletions } = this;
    if (doc && !known) deletions.delete(id);
    else if (!doc && !Number.isNaN(deletedAt)) deletions.add(id, deletedAt, true);
    else if (!doc) deletions.add(id, this.#versionOf(id, known), !!deletions.get(id)?.exact);
    this.#inferred.delete(id);
  }

  #accept(id: string, doc: Data | undefined, known: Data | undefined, deletedAt = NaN): void {
    const { layers, echoes, aliases } = this.#parts;
    const writes = layers.writesTo(id);
    this.#noteState(id, doc, known, deletedAt);
    if (doc !== known && writes.length) {
      for (const write of writes) write.overlapped = true;
      const [first] = writes;
      first.echoed ||= first.type === 'create' ? !!doc : applyWrite(first, doc) === doc;
    } else if (doc && !known) {
      aliases.forget(id);
      echoes.offer(id, doc);
    }
    layers.confirm(id, doc);
  }
}
