import type { Data } from '../values.js';

export const PUT = 0;
export const DELETE = 1;
export const EVICT = 2;
/** The bits of `flags` that hold one of the three above. */
export const KIND = 3;
/** The version came from the caller's feed. */
export const EXTERNAL = 4;
/** The document was removed before this put, and so has lost its place in the order. */
export const REINSERTED = 8;

/** The `seqNo` of an eviction that drops its id's document, whichever write stored it. */
export const ANY_SEQ_NO = -1;

/** A put, delete or eviction of one id. The last put or delete of an id is also its stored state. */
export class Operation {
  /** About how many bytes it takes. Known once it has been encoded or decoded. */
  size = 0;

  constructor(
    public flags: number,
    readonly id: string,
    public version: number,
    /** For an eviction, that of the write which it drops. */
    public seqNo: number,
    public order: number,
    /** When a put expires, or when a delete happened. */
    public time: number | undefined,
    public doc: Data | undefined,
  ) {}

  get kind(): number {
    return this.flags & KIND;
  }

  /** Takes the values of a later operation on the same id. */
  assign(later: Operation): void {
    this.flags = later.flags;
    this.version = later.version;
    this.seqNo = later.seqNo;
    this.order = later.order;
    this.time = later.time;
    this.doc = later.doc;
    this.size = later.size;
  }
}

export function eviction(id: string, seqNo: number): Operation {
  return new Operation(EVICT, id, 0, seqNo, 0, undefined, undefined);
}

/** How far others have advanced the log since some operations were made. */
export interface Lag {
  /** The operations' own `seqNo`s start here. */
  readonly base: number;
  /** How many `seqNo`s from `base` on have been taken by others. */
  readonly shift: number;
  /** Stored writes from this `seqNo` on were unknown to the operations' writer. */
  readonly unseenFrom: number;
}

/**
 * The operation as it applies to `stored`, or `undefined` if it has no effect. This is the only rule for concurrent
 * writes, and it is part of the format: tabs agree because each applies it to the same log.
 */
export function rebase(operation: Operation, stored: Operation | undefined, lag: Lag): Operation | undefined {
  const { flags, id, seqNo, time, doc } = operation;
  if (operation.kind === EVICT) return seqNo === ANY_SEQ_NO || stored?.seqNo === seqNo ? operation : undefined;
  if (!lag.shift) return operation;
  let { version, order } = operation;
  if (stored && stored.seqNo >= lag.unseenFrom) {
    if (!(flags & EXTERNAL)) version = Math.max(version, stored.version + 1);
    else if (version < stored.version) return undefined;
  }
  if (doc) order = stored?.doc && !(flags & REINSERTED) ? stored.order : (order < lag.base ? seqNo : order) + lag.shift;
  const moved = new Operation(flags, id, version, seqNo + lag.shift, order, time, doc);
  moved.size = operation.size;
  return moved;
}
