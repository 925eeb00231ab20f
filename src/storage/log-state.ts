import { LIFETIME } from '../store/realtime/tombstones.js';
import { DELETE, type Lag, type Operation, PUT, rebase } from './operation.js';
import { encode, type LogRecord } from './records.js';

/** What a record costs besides its operations. */
const RECORD_WEIGHT = 128;
/** Less dead weight than this is not worth a commit point. */
const SLACK = 256 * 1024;

/** The state that the log describes, up to `position`. It depends on the records alone: not on the clock or the tab. */
export class Ledger {
  position = 0;
  /** The position of the last clear, or 0. */
  epoch = 0;
  /** The first `seqNo` that the log has not used. */
  next = 0;
  readonly #documents = new Map<string, Operation>();
  /** Oldest first. */
  readonly #tombstones = new Map<string, Operation>();
  #liveWeight = 0;
  #storedWeight = 0;
  /** Whether the log may still hold data from before a clear. */
  #tainted = false;

  get(id: string): Operation | undefined {
    return this.#documents.get(id) ?? (this.#tombstones.size ? this.#tombstones.get(id) : undefined);
  }

  forEach(visit: (stored: Operation) => void): void {
    this.#documents.forEach(visit);
    this.#tombstones.forEach(visit);
  }

  /** Whether a commit point is due. Waiting until half the log is dead keeps its cost in step with the writes. */
  get worn(): boolean {
    return this.#tainted || this.#storedWeight > 2 * this.#liveWeight + SLACK;
  }

  /** The parts of a commit point for this state. */
  point(): Iterable<string> {
    const stored: Operation[] = [];
    this.forEach((operation) => stored.push(operation));
    return encode({ type: 'point', epoch: this.epoch, next: this.next }, stored);
  }

  /** Notes that the log holds no more than this state, or is to count as if it did. */
  trimmed(): void {
    this.#storedWeight = this.#liveWeight;
    this.#tainted = false;
  }

  fold({ position, header, operations }: LogRecord): void {
    const earlier = this.position;
    this.position = position;
    if (header.type !== 'group') {
      this.#documents.clear();
      this.#tombstones.clear();
      this.#liveWeight = 0;
      for (const operation of operations) this.#replace(undefined, operation);
      this.epoch = header.type === 'clear' ? position : header.epoch;
      this.next = header.next;
      this.trimmed();
      // A commit point that was on its way may have been stored after the clear.
      this.#tainted = header.type === 'clear' && earlier > 0;
    } else if (header.epoch !== this.epoch) this.#tainted = true;
    else {
      const lag: Lag = { base: header.base, shift: this.next - header.base, unseen: header.base };
      this.#forgetTombstones(header.time);
      this.#storedWeight += RECORD_WEIGHT;
      for (const operation of operations) {
        const stored = this.get(operation.id);
        const effect = rebase(operation, stored, lag);
        if (effect) this.#replace(stored, effect);
        this.#storedWeight += operation.weight;
      }
      this.next = header.next + lag.shift;
    }
  }

  #replace(stored: Operation | undefined, operation: Operation): void {
    const { id, kind } = operation;
    if (stored) {
      this.#liveWeight -= stored.weight;
      if (!stored.doc) this.#tombstones.delete(id);
      else if (kind !== PUT) this.#documents.delete(id);
    }
    if (kind === PUT) this.#documents.set(id, operation);
    else if (kind === DELETE) this.#tombstones.set(id, operation);
    else return;
    this.#liveWeight += operation.weight;
  }

  #forgetTombstones(now: number): void {
    for (const { id, time, weight } of this.#tombstones.values()) {
      // One from the future, left by a wrong clock, must not shelter those behind it.
      if (Math.abs(now - time!) <= LIFETIME) return;
      this.#tombstones.delete(id);
      this.#liveWeight -= weight;
    }
  }
}
