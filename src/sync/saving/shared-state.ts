import { NeartimeError } from '../../errors.js';
import type { Engine } from '../../store/engine.js';
import { pause } from '../../store/ticks/pause.js';
import { copyAndFreeze } from '../../store/writes/copy-and-freeze.js';
import type { LayeredDocuments } from '../layered-documents.js';
import { SLICE } from '../server/load-all.js';
import type { ServerState } from '../server/server-state.js';
import type { CreateEchoes } from '../writes/create-echoes.js';
import type { IdAliases } from '../writes/id-aliases.js';
import type { Answer, PendingWrite, WriteRecord } from '../writes/pending-write.js';
import { sameJson } from '../writes/same-json.js';
import type { WriteOutcomes } from '../writes/write-outcomes.js';
import type { WriteSender } from '../writes/write-sender.js';
import type { SavedRows } from './saved-rows.js';
import { type JournalReader, WriteJournal } from './write-journal.js';
import { WriteLeases } from './write-leases.js';

/** What it needs of its synced index. */
interface Parts {
  readonly engine: Engine;
  readonly tab: string;
  readonly send: unknown;
  readonly layers: LayeredDocuments;
  readonly server: ServerState;
  readonly echoes: CreateEchoes;
  readonly aliases: IdAliases;
  readonly outcomes: WriteOutcomes;
  readonly sender: WriteSender;
  /** Runs a task that changes rows, and tells subscribers. */
  change(task: () => void): void;
  /** Called when writes have been added to an id, or their order may have changed. */
  reviewWrites(id: string): void;
}

/** Brings into this tab what an earlier run left in storage, and the writes and answers of other tabs. */
export class SharedState implements JournalReader {
  readonly journal: WriteJournal;
  readonly leases: WriteLeases;
  /** Whether what storage held has been taken in. Nothing is sent before that. */
  restored = false;
  readonly #parts: Parts;
  /** The ids whose writes the journal has just changed. Each is sorted and shown once. */
  readonly #touched = new Set<string>();

  constructor(
    readonly documents: SavedRows,
    readonly writes: SavedRows,
    parts: Parts,
  ) {
    const { engine, tab, layers } = (this.#parts = parts);
    this.journal = new WriteJournal(writes, engine, tab);
    this.leases = new WriteLeases(writes, {
      tab,
      clock: engine.shared.clock,
      readOnly: !parts.send,
      change: parts.change,
      writes: layers.writes,
      review: (write) => {
        if (!this.leases.owns(write)) parts.sender.abandon(write);
        parts.reviewWrites(write.id);
      },
    });
  }

  /** Resolves with whether storage held anything. */
  async restore(): Promise<boolean> {
    const { engine, layers, change } = this.#parts;
    await Promise.all([this.documents.ready, this.writes.ready]);
    const early = [...layers.writes.values()];
    // Writes are known first, so that no tick shows a document without them. New documents show last.
    change(() => this.journal.open(this, () => this.restored && this.#readJournal()));
    const rows = [...this.documents.rows()].sort((a, b) => a.order - b.order);
    for (let i = 0; i < rows.length && !engine.closed; i += SLICE) {
      if (i) await pause();
      change(() => rows.slice(i, i + SLICE).forEach(({ id }) => this.#restoreDocument(id)));
    }
    for (const write of early) if (layers.writes.has(write.key)) this.#correctEarlyPut(write);
    this.restored = true;
    for (const { id } of layers.writes.values()) this.#touched.add(id);
    this.#readJournal();
    return rows.length + layers.writes.size > early.length;
  }

  readWrite(key: string, record: (WriteRecord & { answer?: Answer }) | undefined): void {
    const { engine, layers, outcomes, server, tab } = this.#parts;
    const write = layers.writes.get(key) ?? (record && this.#adopt(record, !!record.answer));
    if (!write) return;
    const answer = record?.answer;
    const details = { index: engine.name, id: write.id };
    if (!record) {
      server.doubted.add(write.id);
      const message = 'another tab sent this write, and its answer is no longer known';
      outcomes.rollBack(write, new NeartimeError('expired', message, details));
    } else if (answer?.refusal) {
      const { code, message, status } = answer.refusal;
      const error = Object.assign(new NeartimeError(code, message, details), { message, status });
      outcomes.rollBack(write, error);
      if (write.tab === tab) engine.events.report(error);
    } else if (answer) outcomes.confirm(write, answer, false);
    else this.#touched.add(write.id);
  }

  readAlias(oldId: string, newId: string | undefined): void {
    const { aliases, layers, outcomes } = this.#parts;
    if (newId === undefined) return aliases.forget(oldId);
    if (aliases.resolve(oldId) !== oldId) return;
    outcomes.replaceId(oldId, newId, layers.writesTo(oldId).length > 0);
    this.#touched.add(newId);
  }

  readClaim(rowId: string): void {
    this.leases.noteClaim(rowId);
  }

  /** The row is read again, since a clear may have come between two slices. */
  #restoreDocument(id: string): void {
    const row = this.documents.row(id);
    if (row) this.#parts.server.takeStored(row, this.documents.expiresAt(id));
  }

  #readJournal(): void {
    const { layers, change, reviewWrites } = this.#parts;
    change(() => {
      this.journal.read(this);
      for (const id of this.#touched) {
        reviewWrites(id);
        layers.show(id);
      }
      this.#touched.clear();
      this.leases.takeOver();
    });
  }

  #adopt(record: WriteRecord, answered: boolean): PendingWrite {
    const { engine, layers, echoes, aliases } = this.#parts;
    const { key, tab, type, before, via } = record;
    const id = aliases.resolve(record.id);
    const doc = record.doc && copyAndFreeze(record.doc, before, engine.name, id);
    const write: PendingWrite = { key, tab, id, type, before, doc, via, attempts: 0, deletions: 0 };
    write.overlapped = !layers.writesTo(id).length && !sameJson(before, layers.confirmed(id));
    write.missedChanges = answered || !this.restored;
    layers.add(write, engine.documents.translog.latest(id));
    echoes.expect(write);
    return write;
  }

  /** A put that was made before storage had been read took its id for unknown. */
  #correctEarlyPut(write: PendingWrite): void {
    const { engine, layers, echoes, change } = this.#parts;
    const before = layers.confirmed(write.id);
    if (write.via !== 'put' || write.type !== 'create' || (!before && layers.writesTo(write.id)[0] === write)) return;
    Object.assign(write, { type: 'update', before, doc: copyAndFreeze(write.doc, before, engine.name, write.id) });
    change(() => echoes.end(write));
    this.journal.save(write);
  }
}
