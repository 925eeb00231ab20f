import type { Engine } from '../../store/engine.js';
import type { StoredRow } from '../../store/searchable/stored-row.js';
import { copyAndFreeze } from '../../store/writes/copy-and-freeze.js';
import type { Answer, WriteRecord } from '../writes/pending-write.js';
import type { SavedRows } from './saved-rows.js';

/** How long an answer is kept for tabs that are only watching, which can load again if they miss it. */
const ANSWER_LIFETIME = 60_000;
/** How long it is kept for the tab that made the write, which may be frozen with a promise to settle. */
const HANDED_OVER_ANSWER_LIFETIME = 86_400_000;

type SavedWrite = WriteRecord & { readonly answer?: Answer };

/** Who acts on what the journal holds. */
export interface JournalReader {
  /** A write is pending, has been answered, or with no `record` is gone. */
  readWrite(key: string, record: SavedWrite | undefined): void;
  /** The server replaced an id, or with no `newId` that no longer holds. */
  readAlias(oldId: string, newId: string | undefined): void;
  readClaim(rowId: string): void;
}

/**
 * Pending writes, their answers and replaced ids, as rows that all tabs share. A write's row is changed only to add
 * its answer, so no tab can bring an answered write back. docs/storage-format.md describes the rows.
 */
export class WriteJournal {
  readonly #rows: SavedRows;
  readonly #engine: Engine;
  readonly #tab: string;
  /** The rows that others changed since the last `read`, each as it was before. */
  #changed = new Map<string, StoredRow | undefined>();

  constructor(rows: SavedRows, engine: Engine, tab: string) {
    this.#rows = rows;
    this.#engine = engine;
    this.#tab = tab;
  }

  /** A write's place in the order that all tabs share. One that is not saved comes last. */
  rank({ key }: WriteRecord): number {
    return this.#rows.row(`write:${key}`)?.order ?? Infinity;
  }

  save({ key, tab, id, type, before, doc, via }: WriteRecord, answer?: Answer): void {
    const { name, events, shared } = this.#engine;
    const lifetime = tab === this.#tab ? ANSWER_LIFETIME : HANDED_OVER_ANSWER_LIFETIME;
    try {
      // The copy checks the limits, which a row with several documents may pass though none of them does.
      const row = copyAndFreeze({ key, tab, id, type, before, doc, via, answer }, undefined, name, id);
      this.#rows.set(`write:${key}`, row, answer && shared.clock.now() + lifetime);
    } catch (error) {
      this.#rows.set(`write:${key}`, undefined);
      events.report(error);
    }
  }

  saveAlias(oldId: string, newId: string | undefined): void {
    const id = `alias:${oldId}`;
    if (this.#rows.row(id)?.doc.newId !== newId) this.#rows.set(id, newId ? Object.freeze({ newId }) : undefined);
  }

  /** Reads what is stored, but for old answers. From now on `onNews` is called when there is more to `read`. */
  open(reader: JournalReader, onNews: () => void): void {
    for (const { id, doc } of this.#rows.rows()) if (!doc.answer) this.#changed.set(id, undefined);
    this.#rows.onChange = (id, old) => {
      if (!this.#changed.size) this.#engine.shared.notifier.enqueue(() => (this.#rows.noticeClear(), onNews()));
      if (!this.#changed.has(id)) this.#changed.set(id, old);
    };
    this.read(reader);
  }

  /** Tells the reader what others changed, in the order in which it was first saved. */
  read(reader: JournalReader): void {
    const changed = [...this.#changed].map(([id, old]) => ({ id, old, row: this.#rows.row(id) }));
    this.#changed = new Map();
    changed.sort((a, b) => (a.row?.order ?? -1) - (b.row?.order ?? -1));
    for (const { id, old, row } of changed) {
      const [, kind, subject] = /^(\w*):?(.*)/s.exec(id)!;
      if (kind === 'claim') reader.readClaim(id);
      else if (kind === 'alias') reader.readAlias(subject, row?.doc.newId as string | undefined);
      else if (kind === 'write' && !old?.doc.answer) reader.readWrite(subject, row?.doc as SavedWrite | undefined);
    }
  }
}
