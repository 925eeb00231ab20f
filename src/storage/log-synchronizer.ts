import type { Engine } from '../store/engine.js';
import { type Backend, LogRestarted } from './backend.js';
import { decodeRecords } from './decode-records.js';
import { IndexUpdater } from './index-updater.js';
import { LogState } from './log-state.js';
import { ANY_SEQ_NO, eviction, EXTERNAL, Operation } from './operation.js';
import { type ClearHeader, encodeGroup, type GroupHeader, type LogRecord } from './records.js';
import { runInSlices, Slicer, type Slices, SMALL_JOB_WORK } from './slicer.js';
import { WriteGroup } from './write-group.js';

/**
 * Keeps one index and its log in step. The index always holds the log's state, then the group that is being saved,
 * then the pending group. The asynchronous methods are called one at a time.
 */
export class LogSynchronizer {
  loaded = false;
  /** Every write made here with a lower `seqNo` is durable, or was voided by a clear that is. */
  savedBelow = 0;
  #state = new LogState();
  #saving: WriteGroup | undefined;
  #pending = new WriteGroup(0);
  /** A clear that has not been stored yet. Until it is, whatever is read from the log is void. */
  #clear: ClearHeader | undefined;
  /** How often the log has begun anew. */
  #restarts = 0;
  /** False while this tab only reads what others write, which leaves commit points to them. */
  #mayCompact = true;
  readonly #engine: Engine;
  readonly #backend: Backend;
  readonly #updater: IndexUpdater;
  readonly #followClear: () => void;

  /** `followClear` empties the index because another tab did. */
  constructor(engine: Engine, backend: Backend, followClear: () => void) {
    this.#engine = engine;
    this.#backend = backend;
    this.#updater = new IndexUpdater(engine);
    this.#followClear = followClear;
  }

  get unsaved(): boolean {
    return this.#pending.operations.size > 0 || !!(this.#saving ?? this.#clear);
  }

  add(operation: Operation): void {
    this.#pending.add(operation);
  }

  evict(id: string): void {
    const pending = this.#pending;
    const stored = this.#state.get(id);
    if (!this.loaded || this.#saving?.operations.has(id)) pending.add(eviction(id, ANY_SEQ_NO));
    else if (!stored) pending.operations.delete(id);
    // Naming the write lets a newer one from another tab survive.
    else pending.add(eviction(id, pending.operations.has(id) ? ANY_SEQ_NO : stored.seqNo));
  }

  clear(): void {
    const next = this.#engine.documents.nextSeqNo;
    this.#clear = { type: 'clear', next };
    this.#saving = undefined;
    this.#pending = new WriteGroup(next);
  }

  /** Reads what the log has gained, after storing a clear if one is waiting. */
  async catchUp(): Promise<void> {
    try {
      if (this.#clear) await this.#storeClear(this.#clear);
      else await this.#read();
      if (!this.#clear) return;
    } catch (error) {
      if (!(error instanceof LogRestarted)) throw error;
      this.#startOver(error.cleared);
    }
    return this.catchUp();
  }

  /** Saves every write so far, and reads what the log has gained. */
  async save(): Promise<void> {
    while (this.#clear) await this.catchUp();
    const restarts = this.#restarts;
    const next = this.#engine.documents.nextSeqNo;
    const upToDate = this.#pending.operations.size > 0 && (await this.#appendPending(next));
    if (!upToDate) await this.catchUp();
    if (this.#restarts !== restarts) return this.save();
    this.savedBelow = next;
  }

  /** Writes a commit point if one is due. After a failure none is due until the log has grown as much again. */
  async compact(): Promise<void> {
    const state = this.#state;
    const due = state.holdsClearedData || (this.#mayCompact && state.isMostlyDead);
    this.#mayCompact = false;
    if (!due || this.#clear) return;
    state.markCompacted();
    await this.#backend.compact(state.position, state.commitPoint()).catch((error: unknown) => {
      // The next read or append finds that out too.
      if (!(error instanceof LogRestarted)) throw error;
    });
  }

  async #storeClear(header: ClearHeader): Promise<void> {
    const position = await this.#backend.reset([JSON.stringify(header)]);
    if (this.#clear !== header) return;
    this.#clear = undefined;
    this.#state = new LogState();
    if (position) Object.assign(this.#state, { position, epoch: position, next: header.next });
    else this.#pending = new WriteGroup(0).addAll(this.#pending);
    if (this.loaded) return;
    this.loaded = true;
    this.#updater.settle(true);
  }

  /** Returns whether the index now holds all of the log. If not, the group is read back with what came before it. */
  async #appendPending(next: number): Promise<boolean> {
    const state = this.#state;
    const backend = this.#backend;
    const group = (this.#saving = this.#pending);
    const time = this.#engine.shared.clock.now();
    const header: GroupHeader = { type: 'group', epoch: state.epoch, base: group.base, next, time };
    const slicer = new Slicer(SMALL_JOB_WORK);
    this.#pending = new WriteGroup(next);
    this.#mayCompact = true;
    try {
      const encoded = await runInSlices(encodeGroup(header, group.operations.values(), backend.partsPerRecord, slicer));
      const { position, behind } = await backend.append(state.position, encoded.map(({ parts }) => parts));
      if (behind) return false;
      await runInSlices(state.apply(encoded.map((record) => ({ ...record, position })), slicer));
    } catch (error) {
      if (!this.#clear) this.#pending = group.addAll(this.#pending);
      this.#saving = undefined;
      if (error instanceof LogRestarted) return false;
      throw error;
    }
    this.#saving = undefined;
    return true;
  }

  /** Forgets the log that was read so far. Unless that was cleared, all that it held counts as unsaved again. */
  #startOver(cleared: boolean): void {
    const lost = this.#state;
    this.#state = new LogState();
    this.#restarts++;
    if (!this.loaded || this.#clear) return;
    const unsaved = [this.#saving, this.#pending];
    this.#saving = undefined;
    const pending = (this.#pending = new WriteGroup(0));
    if (cleared) return this.#followClear();
    for (const operations of lost.operations()) {
      for (const { kind, id, version, seqNo, order, time, doc } of operations) {
        // An external version loses to a higher one, which another tab may have saved in the new log already.
        pending.add(new Operation(kind | EXTERNAL, id, version, seqNo, order, time, doc));
      }
    }
    for (const group of unsaved) if (group) pending.addAll(group);
  }

  async #read(): Promise<void> {
    const { loaded } = this;
    const { records, slicer } = await decodeRecords(this.#backend.read(this.#state.position));
    if (this.#clear || (loaded && !records.length)) return;
    const state = await runInSlices(this.#prepare(records, slicer));
    if (this.#clear) return;
    const { epoch } = this.#state;
    const cleared = loaded && records.some(({ header }) => header.type === 'clear' || header.epoch > epoch);
    const prelude = cleared ? this.#followClear : undefined;
    await this.#updater.replay(this.#merge(records, state, cleared, slicer), !loaded, prelude);
  }

  /** The work that nobody can see. Records that replace the whole state are applied to a new one. */
  *#prepare(records: readonly LogRecord[], slicer: Slicer): Slices<LogState> {
    if (this.loaded) yield* this.#updater.shareDocuments(records, slicer);
    if (this.loaded && records.every(({ header }) => header.type === 'group')) return this.#state;
    const state = new LogState();
    yield* state.apply(records, slicer);
    // Whether data from before a clear may be left depends on what this tab had read, too.
    state.holdsClearedData ||= this.loaded && records[0].header.type === 'clear';
    return state;
  }

  /** Advances the log's state, rebases the unsaved writes on it, and has the index hold the outcome. */
  *#merge(records: readonly LogRecord[], state: LogState, cleared: boolean, slicer: Slicer): Slices {
    const { documents } = this.#engine;
    const replaced = state !== this.#state;
    const unseenFrom = this.#state.next;
    if (replaced) this.#state = state;
    else yield* state.apply(records, slicer);

    const earlier = cleared ? new WriteGroup(state.next) : this.#pending;
    const { operations: unsaved } = (this.#pending = yield* earlier.rebasedOn(state, unseenFrom, slicer));
    this.#saving = undefined;
    const { nextSeqNo } = documents;
    const shift = earlier.operations.size && Math.max(0, state.next - earlier.base);
    documents.nextSeqNo = Math.max(nextSeqNo + shift, state.next);
    const freshSeqNo = this.loaded ? nextSeqNo : undefined;
    this.loaded = true;

    const updater = this.#updater;
    const update = (id: string): void => updater.set(id, unsaved.get(id) ?? state.get(id), freshSeqNo);
    if (replaced) {
      yield* slicer.forEach([[...documents.translog.rows()]], ({ id }) => state.get(id) || update(id));
      yield* slicer.forEach(state.operations(), (stored) => {
        if (!unsaved.has(stored.id)) updater.set(stored.id, stored, freshSeqNo);
      });
    } else yield* slicer.forEach(records.map(({ operations }) => operations), ({ id }) => update(id));
    yield* slicer.forEach([earlier.operations.keys()], update);
    yield* updater.evict(slicer);
  }
}
