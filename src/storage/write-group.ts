import type { LogState } from './log-state.js';
import { type Lag, type Operation, rebase, REINSERTED } from './operation.js';
import { ENTRY_WORK, type Slicer, type Slices } from './slicer.js';

/** Writes that will be saved together: for each id, only what the last of them left. */
export class WriteGroup {
  readonly operations = new Map<string, Operation>();

  /** `base` is the first `seqNo` that the log was not known to have used when the group began. */
  constructor(readonly base: number) {}

  add(operation: Operation): void {
    const earlier = this.operations.get(operation.id);
    if (earlier && operation.doc && (!earlier.doc || earlier.flags & REINSERTED)) operation.flags |= REINSERTED;
    this.operations.set(operation.id, operation);
  }

  /** Adds the writes of a group that was made after this one. */
  addAll(later: WriteGroup): this {
    for (const operation of later.operations.values()) this.add(operation);
    return this;
  }

  /** The same writes, as if they had been made after all that `state` holds. */
  *rebasedOn(state: LogState, unseenFrom: number, slicer: Slicer): Slices<WriteGroup> {
    const lag: Lag = { base: this.base, shift: state.next - this.base, unseenFrom };
    const rebased = new WriteGroup(state.next);
    for (const operation of this.operations.values()) {
      const effect = rebase(operation, state.get(operation.id), lag);
      if (effect) rebased.operations.set(operation.id, effect);
      if (slicer.spend(ENTRY_WORK)) yield;
    }
    return rebased;
  }
}
