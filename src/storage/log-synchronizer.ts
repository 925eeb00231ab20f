import type { Engine } from '../store/engine.js';
import type { Backend } from './backend.js';
import { Group } from './write-group.js';
import { Ledger } from './log-state.js';
import { Memory } from './index-updater.js';
import { ANY, eviction, type Operation } from './operation.js';
import { decode, encode, type Header, type LogRecord } from './records.js';

/**
 * Keeps one index and its log in step. Memory always holds the ledger, then the group on its way, then the group
 * that is filling. Its asynchronous methods are called one at a time.
 */
export class Replica {
  loaded = false;
  /** Every write made here with a lower `seqNo` is durable, or was voided by a clear that is. */
  savedBelow = 0;
  readonly #ledger = new Ledger();
  #sending: Group | undefined;
  #filling = new Group(0);
  /** A clear that storage has yet to hear of. Until it has, what storage says is of no interest. */
  #clear: Header | undefined;
  readonly #engine: Engine;
  readonly #backend: Backend;
  readonly #memory: Memory;
  readonly #clearMemory: () => void;

  /** `clearMemory` empties the index because another tab did. */
  constructor(engine: Engine, backend: Backend, clearMemory: () => void) {
    this.#engine = engine;
    this.#backend = backend;
    this.#memory = new Memory(engine);
    this.#clearMemory = clearMemory;
  }

  get unsaved(): boolean {
    return this.#filling.operations.size > 0 || !!(this.#sending ?? this.#clear);
  }

  add(operation: Operation): void {
    this.#filling.add(operation);
  }

  evict(id: string): void {
    const filling = this.#filling;
    const stored = this.#ledger.get(id);
    if (!this.loaded || this.#sending?.operations.has(id)) filling.add(eviction(id, ANY));
    else if (!stored) filling.operations.delete(id);
    // Naming the write lets a newer one from another tab survive.
    else filling.add(eviction(id, filling.operations.has(id) ? ANY : stored.seqNo));
  }

  clear(): void {
    const next = this.#engine.documents.nextSeqNo;
    this.#clear = { type: 'clear', next };
    this.#sending = undefined;
    this.#filling = new Group(next);
  }

  /** Reads what the log has gained, after storing a clear if one is waiting. */
  async catchUp(): Promise<void> {
    do {
      if (this.#clear) await this.#storeClear(this.#clear);
      else this.#receive((await this.#backend.read(this.#ledger.position)).map(decode));
    } while (this.#clear);
  }

  /** Saves every write so far, and reads what the log has gained. */
  async save(): Promise<void> {
    while (this.#clear) await this.catchUp();
    const ledger = this.#ledger;
    const group = this.#filling;
    const next = this.#engine.documents.nextSeqNo;
    if (group.operations.size) {
      const time = this.#engine.shared.clock.now();
      this.#sending = group;
      this.#filling = new Group(next);
      await this.#send(group, { type: 'group', epoch: ledger.epoch, base: group.base, next, time });
    } else await this.catchUp();
    this.savedBelow = next;
  }

  /** Writes a commit point if one is due. After a failure none is due until the log has grown as much again. */
  async compact(): Promise<void> {
    const ledger = this.#ledger;
    if (!ledger.worn || this.#clear) return;
    ledger.trimmed();
    await this.#backend.compact(ledger.position, ledger.point());
  }

  async #storeClear(header: Header): Promise<void> {
    const position = await this.#backend.reset(encode(header));
    if (this.#clear !== header) return;
    this.#clear = undefined;
    this.#ledger.fold({ position, header, operations: [] });
    this.#ledger.trimmed();
    if (this.loaded) return;
    this.loaded = true;
    this.#memory.change(() => {}, true);
  }

  async #send(group: Group, header: Header): Promise<void> {
    const operations = [...group.operations.values()];
    let records: LogRecord[];
    try {
      const { position, missed } = await this.#backend.append(this.#ledger.position, encode(header, operations));
      records = [...missed.map(decode), { position, header, operations }];
    } catch (error) {
      if (!this.#clear) this.#filling = group.absorb(this.#filling);
      this.#sending = undefined;
      throw error;
    }
    if (records.length > 1 || this.#clear) return this.#receive(records);
    // With nothing missed, memory holds just what the record says.
    this.#ledger.fold(records[0]);
    this.#sending = undefined;
  }

  #receive(records: readonly LogRecord[]): void {
    const { loaded } = this;
    if (this.#clear || (loaded && !records.length)) return;
    const { epoch } = this.#ledger;
    const cleared = loaded && records.some(({ header }) => header.type === 'clear' || header.epoch > epoch);
    this.#engine.shared.notifier.hold(() => {
      if (cleared && !this.#engine.closed) this.#clearMemory();
      // Expired documents are evicted as the change begins, and the ledger must still match memory then.
      this.#memory.change(() => this.#merge(records, cleared), !loaded);
    });
  }

  /** Folds records into the ledger, moves the unsaved writes behind them, and has memory show the outcome. */
  #merge(records: readonly LogRecord[], cleared: boolean): void {
    const { documents } = this.#engine;
    const ledger = this.#ledger;
    const unseen = ledger.next;
    for (const record of records) ledger.fold(record);
    this.#sending = undefined;

    const earlier = cleared ? new Group(ledger.next) : this.#filling;
    const { operations: unsaved } = (this.#filling = earlier.after(ledger, unseen));
    const { nextSeqNo } = documents;
    documents.nextSeqNo = Math.max(nextSeqNo + (earlier.operations.size && ledger.next - earlier.base), ledger.next);
    const floor = this.loaded ? nextSeqNo : undefined;
    this.loaded = true;

    const memory = this.#memory;
    const show = (id: string): void => memory.show(id, unsaved.get(id) ?? ledger.get(id), floor);
    if (floor === undefined || records.some(({ header }) => header.type !== 'group')) {
      for (const id of memory.ids()) if (!ledger.get(id)) show(id);
      ledger.forEach((stored) => unsaved.has(stored.id) || memory.show(stored.id, stored, floor));
    } else for (const { operations } of records) for (const { id } of operations) show(id);
    for (const id of earlier.operations.keys()) show(id);
  }
}
