import type { Engine } from '../store/engine.js';
import { copyAndFreeze } from '../store/writes/copy-and-freeze.js';
import { storedRow } from '../store/searchable/stored-row.js';
import { DELETE, type Operation } from './operation.js';

/** Brings into an index what it did not write itself. Such changes raise no `write` event and are not saved again. */
export class Memory {
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  ids(): string[] {
    return Array.from(this.#engine.documents.translog.rows(), ({ id }) => id);
  }

  /** Runs `task` as one write call. With `publish` searches see its changes now, otherwise at the next tick. */
  change(task: () => void, publish: boolean): void {
    const engine = this.#engine;
    const { documents, refresher } = engine;
    const apply = (): void => {
      task();
      // Before `maxDocs` counts them.
      documents.evictExpired();
    };
    if (!engine.closed) {
      engine.transact(apply);
      if (publish && documents.translog.operations) refresher.refresh(false);
      return engine.settle();
    }
    // Nobody is left to tell, but reads go on working, also after a close while loading.
    apply();
    documents.evictSurplus();
    refresher.segments.publish(documents.translog.take());
  }

  /**
   * Makes memory hold for an id what an operation left, or nothing. `floor` is above every `seqNo` that callers
   * may hold; without it the row takes the operation's own.
   */
  show(id: string, state: Operation | undefined, floor: number | undefined): void {
    const { name, documents } = this.#engine;
    const old = documents.translog.latest(id);
    if (!state?.doc) {
      if (old) documents.replace(id, old, undefined);
      if (state?.kind === DELETE) documents.tombstones.add(id, state.version, state.time);
      return;
    }
    if (old) state.doc = copyAndFreeze(state.doc, old.doc, name, id);
    else documents.tombstones.delete(id);
    const { doc, version, order, time } = state;
    const same = old?.doc === doc && old.version === version;
    let { seqNo } = state;
    // A row that only moves must go on passing `ifSeqNo`, and one that changes must stop.
    if (floor !== undefined) seqNo = same ? old.seqNo : seqNo < floor ? documents.nextSeqNo++ : seqNo;
    if (same && old.seqNo === seqNo && old.order === order && documents.expiry?.timeOf(id) === time) return;
    documents.replace(id, old, storedRow(id, doc, version, seqNo, order), time);
  }
}
