import type { Clock, Timer } from './clock.js';
import type { Notifier } from '../notifier.js';

/** Milliseconds between ticks; -1 for never, 0 for the end of the task. */
export type Interval = number | 'frame';

/** An index, as the ticker sees it. */
export interface Ticking {
  /** Whether a waiter or subscriber depends on its tick. */
  isAwaited(): boolean;
  tick(): void;
}

interface Tick {
  readonly due: number | 'frame' | 'soon';
  readonly clients: Set<Ticking>;
  readonly timer: Timer;
}

/** Sets timers for the ticks that indices ask for, and for no others. Indices due at once share one. */
export class Ticker {
  /** During `together`, the clients that have yet to refresh before anyone hears. */
  refreshing: ReadonlyMap<Ticking, unknown> | undefined;
  readonly #clock: Clock;
  readonly #notifier: Notifier;
  readonly #origin: number;
  readonly #byDue = new Map<Tick['due'], Tick>();
  readonly #byClient = new Map<Ticking, Tick>();
  readonly #lastDue = new WeakMap<Ticking, Tick['due']>();
  #firing = false;

  constructor(clock: Clock, notifier: Notifier) {
    this.#clock = clock;
    this.#notifier = notifier;
    this.#origin = clock.now();
  }

  /** Asks for the client's next tick. With `evenNow`, one that falls on this very moment counts as next. */
  request(client: Ticking, interval: Interval, evenNow = false): void {
    if (interval === -1 || this.#byClient.has(client)) return;
    let due: Tick['due'] = interval === 'frame' ? interval : 'soon';
    const now = this.#clock.now();
    if (interval !== 'frame' && interval > 0) {
      const elapsed = (now - this.#origin) / interval;
      due = this.#origin + (evenNow ? Math.ceil(elapsed) : Math.floor(elapsed) + 1) * interval;
      // A real timer may fire a moment early; that tick must not happen twice.
      if (due === this.#lastDue.get(client)) due += interval;
    }
    const tick = this.#byDue.get(due) ?? this.#schedule(due, now);
    tick.clients.add(client);
    this.#byClient.set(client, tick);
    this.reconsider(client);
  }

  cancel(client: Ticking): void {
    const tick = this.#byClient.get(client);
    if (!tick) return;
    tick.clients.delete(client);
    this.reconsider(client);
    this.#byClient.delete(client);
    if (tick.clients.size) return;
    tick.timer.cancel();
    this.#byDue.delete(tick.due);
  }

  /** Lets the tick's timer keep Node running only while someone waits. Call it when `isAwaited` may have changed. */
  reconsider(client: Ticking): void {
    this.#clock.followGlobalTimers();
    const tick = this.#byClient.get(client);
    tick?.timer.keepAlive([...tick.clients].some((each) => each.isAwaited()));
  }

  /** Refreshes each client with its function, and only then notifies. */
  together(refreshes: Iterable<[Ticking, () => void]>): void {
    const due = new Map(refreshes);
    this.#notifier.hold(() => {
      this.refreshing = due;
      try {
        for (const [client, refresh] of due) {
          refresh();
          due.delete(client);
        }
      } finally {
        this.refreshing = undefined;
      }
    });
  }

  #schedule(due: Tick['due'], now: number): Tick {
    const clock = this.#clock;
    const fire = (): void => this.#fire(tick);
    let timer: Timer;
    if (due === 'frame') timer = clock.nextFrame(fire);
    else if (due !== 'soon') timer = clock.after(due - now, fire);
    // A subscriber that writes at every tick would never let a chain of microtasks end.
    else timer = this.#firing ? clock.after(0, fire) : clock.soon(fire);
    const tick: Tick = { due, clients: new Set(), timer };
    this.#byDue.set(due, tick);
    return tick;
  }

  #fire({ due, clients }: Tick): void {
    this.#byDue.delete(due);
    for (const client of clients) {
      this.#byClient.delete(client);
      this.#lastDue.set(client, due);
    }
    this.#firing = true;
    try {
      this.together([...clients].map((client) => [client, () => client.tick()]));
    } finally {
      this.#firing = false;
    }
  }
}
