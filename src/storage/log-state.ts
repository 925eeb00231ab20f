import { LIFETIME } from '../store/realtime/tombstones.js';
import type { CommitPoint } from './backend.js';
import { EVICT, type Lag, type Operation, PUT, rebase } from './operation.js';
import { encodeOperations, type Header, type LogRecord } from './records.js';
import { ENTRY_WORK, type Slicer, type Slices } from './slicer.js';

/** About how many bytes a record takes besides its operations. */
const RECORD_SIZE = 128;
/** Fewer dead bytes than this are not worth a commit point. */
const MIN_DEAD_SIZE = 256 * 1024;

/** The state that the log describes, up to `position`. It depends on the records alone: not on the clock or the tab. */
export class LogState {
  position = 0;
  /** The position of the last clear, or 0. */
  epoch = 0;
  /** The first `seqNo` that the log has not used. */
  next = 0;
  /** True if the log may still hold data from before a clear, which only a commit point removes. */
  holdsClearedData = false;
  readonly #documents = new Map<string, Operation>();
  /** Oldest first. */
  readonly #tombstones = new Map<string, Operation>();
  /** About how many bytes the state would take, and how many the log does. */
  #liveSize = 0;
  #logSize = 0;

  /** The last put or delete of an id. */
  get(id: string): Operation | undefined {
    return this.#documents.get(id) ?? (this.#tombstones.size ? this.#tombstones.get(id) : undefined);
  }

  /** The last puts, and the last deletes. */
  operations(): Iterable<Operation>[] {
    return [this.#documents.values(), this.#tombstones.values()];
  }

  /** Waiting for this before a commit point keeps the cost of commit points in step with the writes. */
  get isMostlyDead(): boolean {
    return this.#logSize > 2 * this.#liveSize + MIN_DEAD_SIZE;
  }

  /** The state must not change until the commit point has been read. */
  commitPoint(): CommitPoint {
    const { epoch, next } = this;
    // A group with the time of the oldest tombstone drops none.
    const time = this.#tombstones.values().next().value?.time ?? 0;
    return {
      header: JSON.stringify({ type: 'point', epoch, next } satisfies Header),
      documents: encodeOperations(this.#documents.values()),
      tombstones: encodeOperations(this.#tombstones.values()),
      continuationHeader: JSON.stringify({ type: 'group', epoch, base: next, next, time } satisfies Header),
    };
  }

  /** Notes that the log holds no more than this state, or is to count as if it did. */
  markCompacted(): void {
    this.#logSize = this.#liveSize;
    this.holdsClearedData = false;
  }

  /** Applies records in order, by the rules under "Reading a log" in docs/storage-format.md. */
  *apply(records: readonly LogRecord[], slicer: Slicer): Slices {
    for (const { position, header, operations } of records) {
      const lag = this.#begin(position, header);
      if (!lag) continue;
      // A record has one operation for each id, so those of a load's first record replace nothing.
      const wasEmpty = !this.#documents.size && !this.#tombstones.size;
      for (const operation of operations) {
        this.#applyOperation(operation, wasEmpty ? undefined : this.get(operation.id), lag);
        if (slicer.spend(ENTRY_WORK)) yield;
      }
    }
  }

  /** Applies a header. Returns how the record's operations are rebased, or `undefined` if they are void. */
  #begin(position: number, header: Header): Lag | undefined {
    const isFirst = this.position === 0;
    this.position = position;
    if (header.type !== 'group') {
      this.#documents.clear();
      this.#tombstones.clear();
      this.#liveSize = this.#logSize = 0;
      this.epoch = header.type === 'clear' ? position : header.epoch;
      this.next = header.next;
      // A commit point that was on its way may have been stored after the clear.
      this.holdsClearedData = header.type === 'clear' && !isFirst;
      return { base: 0, shift: 0, unseenFrom: 0 };
    }
    if (header.epoch !== this.epoch) return void (this.holdsClearedData = true);
    const shift = this.next - header.base;
    this.next = header.next + shift;
    this.#logSize += RECORD_SIZE;
    this.#dropOldTombstones(header.time);
    return { base: header.base, shift, unseenFrom: header.base };
  }

  #applyOperation(operation: Operation, stored: Operation | undefined, lag: Lag): void {
    const { id, kind, size } = operation;
    const effect = rebase(operation, stored, lag);
    this.#logSize += size;
    if (!effect) return;
    this.#liveSize += (kind === EVICT ? 0 : size) - (stored?.size ?? 0);
    // An update in place needs no second lookup, and lets the new operation be collected young.
    if (stored?.doc && kind === PUT) return stored.assign(effect);
    if (stored) (stored.doc ? this.#documents : this.#tombstones).delete(id);
    if (kind !== EVICT) (kind === PUT ? this.#documents : this.#tombstones).set(id, effect);
  }

  #dropOldTombstones(now: number): void {
    for (const { id, time, size } of this.#tombstones.values()) {
      // One from the future, left by a wrong clock, is dropped too. Otherwise it would keep all that follow it.
      if (Math.abs(now - time!) <= LIFETIME) return;
      this.#tombstones.delete(id);
      this.#liveSize -= size;
    }
  }
}
