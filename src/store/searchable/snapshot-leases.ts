import { NeartimeError } from '../../errors.js';
import { MAX_OPEN_SNAPSHOTS } from '../../limits.js';
import type { View } from '../../search/view.js';
import type { Clock } from '../ticks/clock.js';

/** A hold on a view. Once the hold has ended, the view's segments can be collected. */
export interface Lease {
  /** Returns the view and renews the keep-alive; throws once the hold has ended. */
  use(): View;
  close(): void;
}

interface Hold {
  view: View | undefined;
  deadline: number;
  closed: boolean;
}

/** The open snapshots of one index. Expiry needs no timer: only a refresh makes an old view cost memory. */
export class SnapshotLeases {
  readonly #open = new Set<Hold>();
  /** No hold ends before this time, so that a refresh need not look at them. */
  #firstDeadline = Infinity;
  readonly #index: string;
  readonly #clock: Clock;

  constructor(index: string, clock: Clock) {
    this.#index = index;
    this.#clock = clock;
  }

  lease(view: View, keepAlive: number): Lease {
    const index = this.#index;
    const start = this.#clock.now();
    if (this.#open.size >= MAX_OPEN_SNAPSHOTS) this.sweep(start);
    if (this.#open.size >= MAX_OPEN_SNAPSHOTS) {
      const message = `more than ${MAX_OPEN_SNAPSHOTS} open snapshots; close them, or give them a keepAlive`;
      throw new NeartimeError('limit_exceeded', message, { index });
    }
    const hold: Hold = { view, deadline: start + keepAlive, closed: false };
    this.#open.add(hold);
    this.#firstDeadline = Math.min(this.#firstDeadline, hold.deadline);
    return {
      use: () => {
        const now = this.#clock.now();
        if (now > hold.deadline) this.#end(hold);
        hold.deadline = now + keepAlive;
        if (hold.view) return hold.view;
        if (hold.closed) throw new NeartimeError('closed', 'the snapshot is closed; take a new one', { index });
        throw new NeartimeError('expired', 'the snapshot outlived its keepAlive or a clear; take a new one', { index });
      },
      close: () => {
        hold.closed = true;
        this.#end(hold);
      },
    };
  }

  /** Ends the holds whose time is up. */
  sweep(now: number): void {
    if (now <= this.#firstDeadline) return;
    this.#firstDeadline = Infinity;
    for (const hold of this.#open) {
      if (now > hold.deadline) this.#end(hold);
      else this.#firstDeadline = Math.min(this.#firstDeadline, hold.deadline);
    }
  }

  expireAll(): void {
    for (const hold of this.#open) this.#end(hold);
  }

  #end(hold: Hold): void {
    hold.view = undefined;
    this.#open.delete(hold);
  }
}
