import type { Ledger } from './log-state.js';
import { ANEW, type Lag, type Operation, rebase } from './operation.js';

/** Writes that will be saved as one record: for each id, only what the last of them left. */
export class Group {
  readonly operations = new Map<string, Operation>();

  /** `base` is the first `seqNo` that the log was not known to have used when the group began. */
  constructor(readonly base: number) {}

  add(operation: Operation): void {
    const earlier = this.operations.get(operation.id);
    if (earlier && operation.doc && (!earlier.doc || earlier.flags & ANEW)) operation.flags |= ANEW;
    this.operations.set(operation.id, operation);
  }

  /** Takes in the group that followed, because this one could not be saved. */
  absorb(later: Group): this {
    for (const operation of later.operations.values()) this.add(operation);
    return this;
  }

  /** The same writes, as if they had been made after all that the ledger holds. */
  after(ledger: Ledger, unseen: number): Group {
    const lag: Lag = { base: this.base, shift: ledger.next - this.base, unseen };
    const moved = new Group(ledger.next);
    for (const [id, operation] of this.operations) {
      const effect = rebase(operation, ledger.get(id), lag);
      if (effect) moved.operations.set(id, effect);
    }
    return moved;
  }
}
