import { PriorityMap } from '../../algorithms/priority-map.js';
import type { Clock, Timer } from '../ticks/clock.js';

/** When documents expire, with one timer for the earliest. */
export class Expiry {
  readonly #times = new PriorityMap<string>();
  readonly #clock: Clock;
  readonly #onDue: () => void;
  #timer: Timer | undefined;
  #timerDue = Infinity;

  constructor(clock: Clock, onDue: () => void) {
    this.#clock = clock;
    this.#onDue = onDue;
  }

  timeOf(id: string): number | undefined {
    return this.#times.get(id);
  }

  set(id: string, time: number | undefined): void {
    if (time === undefined) this.#times.delete(id);
    else this.#times.set(id, time);
  }

  hasExpired(id: string): boolean {
    return this.#times.get(id)! <= this.#clock.now();
  }

  /** The id that expired first, if any has. */
  firstExpired(): string | undefined {
    const first = this.#times.first();
    return first && first[1] <= this.#clock.now() ? first[0] : undefined;
  }

  /** Makes sure that a timer is set if anything will expire, and only then. One that is set too early is harmless. */
  arm(keepAlive: boolean): void {
    const due = this.#times.first()?.[1] ?? Infinity;
    if (due < this.#timerDue || due === Infinity) this.stop();
    if (!this.#timer && due < Infinity) {
      this.#timerDue = due;
      this.#timer = this.#clock.at(due, () => {
        this.stop();
        this.#onDue();
      });
    }
    this.#timer?.keepAlive(keepAlive);
  }

  stop(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
    this.#timerDue = Infinity;
  }
}
