import type { Engine } from '../store/engine.js';
import { storedRow } from '../store/searchable/stored-row.js';
import { pause } from '../store/ticks/pause.js';
import { copyAndFreeze } from '../store/writes/copy-and-freeze.js';
import { DELETE, type Operation } from './operation.js';
import type { LogRecord } from './records.js';
import { ENTRY_WORK, type Slicer, type Slices } from './slicer.js';

/** An eviction changes the translog, the expiry times and the pending group. */
const EVICTION_WORK = 3 * ENTRY_WORK;

/** Brings into an index what it did not write itself. Such changes raise no `write` event and are not saved again. */
export class IndexUpdater {
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Makes the records' documents share what is unchanged with those in the index, which is left as it is. */
  *shareDocuments(records: readonly LogRecord[], slicer: Slicer): Slices {
    const { name, documents } = this.#engine;
    if (!documents.translog.size) return;
    for (const { operations } of records) {
      for (const operation of operations) {
        const old = operation.doc && documents.translog.latest(operation.id);
        if (old) operation.doc = copyAndFreeze(operation.doc!, old.doc, name, operation.id);
        if (slicer.spend(operation.size)) yield;
      }
    }
  }

  /**
   * Runs `slices`, which call `set`, so that they count as one write call: a read, write or refresh that comes
   * between two slices first makes the rest run. With `publish` searches see the changes before this resolves, and
   * otherwise at the next tick. `prelude` may refresh; subscribers hear of that after the first slice.
   */
  async replay(slices: Slices, publish: boolean, prelude?: () => void): Promise<void> {
    const engine = this.#engine;
    const { documents, shared } = engine;
    let done = false;
    const runSlice = (): void => {
      documents.finishReplay = undefined;
      done = !!slices.next().done;
      if (done) this.#endCall();
      else documents.finishReplay = finish;
    };
    const finish = (): void => {
      while (!done) runSlice();
    };

    const small = shared.notifier.hold(() => {
      prelude?.();
      // What has expired is evicted first, while the index still matches the part of the log that was read before.
      if (!engine.closed) engine.transact();
      runSlice();
      if (done) this.settle(publish);
      return done;
    });
    if (small) return;
    while (!done) {
      await pause();
      if (!done) runSlice();
    }
    shared.notifier.drain();
    if (!engine.closed) await engine.prepareRefresh();
    this.settle(publish);
  }

  /** Lets subscribers hear of what has changed, after a refresh if `publish` is set. */
  settle(publish: boolean): void {
    const engine = this.#engine;
    if (engine.closed) return;
    if (publish && engine.documents.translog.operations) engine.refresher.refresh(false);
    engine.settle();
  }

  /**
   * Makes the index hold for an id what an operation left, or nothing. `freshSeqNo` is above every `seqNo` that
   * callers may hold; without it the row takes the operation's own.
   */
  set(id: string, state: Operation | undefined, freshSeqNo: number | undefined): void {
    const { name, documents } = this.#engine;
    const old = documents.translog.latest(id);
    if (!state?.doc) {
      if (old) documents.replace(id, old, undefined);
      if (state?.kind === DELETE) documents.tombstones.add(id, state.version, state.time);
      return;
    }
    if (!old) documents.tombstones.delete(id);
    else if (old.doc !== state.doc) state.doc = copyAndFreeze(state.doc, old.doc, name, id);
    const { doc, version, order, time } = state;
    const same = old?.doc === doc && old.version === version;
    let { seqNo } = state;
    // A row that only moves must go on passing `ifSeqNo`, and one that changes must stop.
    if (freshSeqNo !== undefined) seqNo = same ? old.seqNo : seqNo < freshSeqNo ? documents.nextSeqNo++ : seqNo;
    if (same && old.seqNo === seqNo && old.order === order && documents.expiry?.timeOf(id) === time) return;
    documents.replace(id, old, storedRow(id, doc, version, seqNo, order), time);
  }

  /** Applies `ttl` and `maxDocs`. A cache that was closed for long may have to drop everything. */
  *evict(slicer: Slicer): Slices {
    while (this.#engine.documents.evictNext()) if (slicer.spend(EVICTION_WORK)) yield;
  }

  /** Queues the notifications of `get$`, and sets the timer for the next expiry. */
  #endCall(): void {
    const engine = this.#engine;
    if (!engine.closed) return engine.transact();
    // A closed index has no subscribers and no ticks, but reads go on working, also after a close while loading.
    const { documents, refresher } = engine;
    documents.evictSurplus();
    refresher.segments.publish(documents.translog.take());
  }
}
