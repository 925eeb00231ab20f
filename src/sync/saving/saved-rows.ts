import { Input } from '../../input.js';
import { Engine } from '../../store/engine.js';
import type { StoredRow } from '../../store/searchable/stored-row.js';
import { NO_CONDITIONS } from '../../store/writes/write-options.js';
import type { Data } from '../../values.js';
import { replaceRow } from '../replace-row.js';

/** Nothing searches these rows, but only a refresh lets go of their old versions. */
const SETTINGS = { refreshInterval: '10s' };

/**
 * Frozen documents by id in the store's storage, shared with other tabs. It is an index that the store does not list,
 * and it holds the very objects that it is given. Its methods queue notifications, and leave them for the caller.
 */
export class SavedRows {
  /** Hears of each row that storage or another tab changed. */
  onChange: ((id: string, old: StoredRow | undefined) => void) | undefined;
  readonly #engine: Engine;
  readonly #onClear: () => void;
  #setting = false;
  #clears = 0;

  /** Failures are reported by `owner`. `onClear` is called when another tab has cleared the rows. */
  constructor(name: string, owner: Engine, onClear: () => void) {
    const engine = (this.#engine = new Engine(name, new Input(SETTINGS, name), owner.shared));
    const on = (type: string, handler: (event: never) => void): unknown =>
      engine.events.on(new Input(type), new Input(handler));
    let lastFailure: string | undefined;
    // Each attempt to send flushes, and would repeat a lasting failure without end.
    on('error', (error: Error) => lastFailure !== (lastFailure = error.message) && owner.events.report(error));
    // A clear always refreshes.
    on('refresh', () => this.noticeClear());
    this.#onClear = onClear;
    engine.documents.onReplace = (id, old) => this.#setting || this.onChange?.(id, old);
  }

  /** Resolves once storage has been read, or has failed. */
  get ready(): Promise<void> {
    return this.#engine.documents.persistence!.ready.catch(() => {});
  }

  /** Calls `onClear` now if that is due. */
  noticeClear(): void {
    if (this.#clears !== (this.#clears = this.#engine.documents.clears)) this.#onClear();
  }

  /** A row's `order` tells when it was first saved, and is the same in all tabs once it has been. */
  row(id: string): StoredRow | undefined {
    return this.#engine.documents.latest(id);
  }

  rows(): Iterable<StoredRow> {
    return this.#engine.documents.translog.rows();
  }

  expiresAt(id: string): number | undefined {
    return this.#engine.documents.expiry?.timeOf(id);
  }

  set(id: string, doc: Data | undefined, expiresAt?: number): void {
    const engine = this.#engine;
    const { translog, persistence } = engine.documents;
    if (engine.closed || (this.row(id)?.doc === doc && (!doc || this.expiresAt(id) === expiresAt))) return;
    engine.transact(() => {
      this.#setting = true;
      const result = replaceRow(engine, id, translog.latest(id), doc, expiresAt);
      this.#setting = false;
      persistence!.written(result, translog.latest(id), expiresAt, NO_CONDITIONS);
    });
    engine.refresher.requestTick();
  }

  /** Resolves once all that was set is saved and all that other tabs saved is read, or storage has failed. */
  flush(): Promise<void> {
    return this.#engine.flush().catch(() => {});
  }

  clear(): Promise<void> | undefined {
    this.#clears++;
    return this.#quietly(() => this.#engine.clear());
  }

  close(): Promise<void> {
    this.onChange = undefined;
    return this.#quietly(() => this.#engine.close(() => {}));
  }

  #quietly<R>(task: () => R): R {
    const { notifier } = this.#engine.shared;
    notifier.pause();
    try {
      return task();
    } finally {
      notifier.resume();
    }
  }
}

/**
 * The two logs of a synced index. The server's documents are kept as an ordinary index of that name would keep them.
 * `onClear` is called when another tab has cleared the index, which may be heard from either log first.
 */
export function openSavedRows(engine: Engine, onClear: () => void): { documents: SavedRows; writes: SavedRows } {
  // Writes that were made after a clear must not be dropped when the other log tells of the same one.
  let heardFromWrites = false;
  const documents = new SavedRows(engine.name, engine, () => {
    if (!heardFromWrites) onClear();
    heardFromWrites = false;
  });
  const writes = new SavedRows(`${engine.name}:writes`, engine, () => {
    heardFromWrites = true;
    onClear();
  });
  return { documents, writes };
}
