import type { NeartimeError } from '../../errors.js';
import type { Clock } from '../../store/ticks/clock.js';
import type { Notifier } from '../../store/notifier.js';
import type { Ledger } from '../state/ledger.js';
import { moment } from '../state/moment.js';
import { Fault } from '../wire/remote-error.js';
import { BATCH_SIZE, type Server } from '../wire/server.js';
import type { Transport } from '../wire/transport.js';
import { backOff, neededTimer } from '../wire/waiting.js';
import { type Receipt, sendBulk } from './attempt.js';
import type { Delivery, Ending, Step } from './delivery.js';
import { Listeners } from './listeners.js';
import type { RefreshMode } from './write.js';

const MAX_BATCHES = 4;
const MAX_BULK_CHARACTERS = 5_000_000;

export interface CourierHost {
  readonly clock: Clock;
  readonly notifier: Notifier;
  readonly transport: Transport;
  readonly server: Server;
  readonly ledger: Ledger;
  readonly timeout: number;
  readonly closed: AbortSignal;
  /** `sentAt` is set if a bulk's reply ended them, and `shown` if that bulk refreshed or waited for a refresh. */
  finish(endings: readonly Ending[], sentAt?: number, shown?: boolean): void;
}

/** Takes the steps of many deliveries at a time: one `_mget` for those that must read, then one `_bulk`. */
export class Courier {
  readonly #host: CourierHost;
  readonly #ready = new Set<Delivery>();
  readonly #listeners: Listeners;
  #batches = 0;
  #scheduled = false;

  constructor(host: CourierHost) {
    this.#host = host;
    this.#listeners = new Listeners(host);
  }

  /** Sends the head of a queue, along with all that become ready in this task. */
  start(delivery: Delivery): void {
    this.#ready.add(delivery);
    this.#wake();
  }

  /** Says that something waits for a delivery's acknowledgement, which therefore must not wait for a refresh. */
  hurry(delivery: Delivery): void {
    this.#listeners.hurry(delivery);
  }

  #wake(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    void Promise.resolve().then(() => {
      this.#scheduled = false;
      while (this.#ready.size && this.#batches < MAX_BATCHES) {
        const batch: Delivery[] = [];
        for (const delivery of this.#ready)
          if (this.#ready.delete(delivery) && batch.push(delivery) === BATCH_SIZE) break;
        this.#batches++;
        void this.#run(batch).finally(() => {
          this.#batches--;
          this.#wake();
        });
      }
    });
  }

  async #run(batch: readonly Delivery[]): Promise<void> {
    const plan = (delivery: Delivery): Step => delivery.plan(this.#host.ledger.get(delivery.write.id));
    const steps = new Map(batch.map((delivery) => [delivery, plan(delivery)]));
    const unread = batch.filter((delivery) => steps.get(delivery)!.next === 'read');
    if (unread.length) {
      const { server, closed } = this.#host;
      const askedAt = moment();
      const ids = unread.map(({ write }) => write.id);
      const versions = await server.get(ids, closed).catch((error: NeartimeError) => ids.map(() => error));
      this.#host.notifier.hold(() =>
        unread.forEach((delivery, i) => {
          const version = versions[i];
          const step = delivery.afterRead(version);
          if (!(version instanceof Error)) this.#host.ledger.read(version, askedAt);
          steps.set(delivery, step ?? plan(delivery));
        }),
      );
    }
    this.#follow([...steps].filter(([, { next }]) => next !== 'send'));
    const sendable = batch.filter((delivery) => steps.get(delivery)!.next === 'send');
    const modeOf = (delivery: Delivery): RefreshMode => {
      const { refresh } = delivery.write;
      return refresh === 'wait_for' && !this.#listeners.admits(delivery) ? false : refresh;
    };
    const [plain, forcing, waiting] = [false, true, 'wait_for'].map((mode) =>
      sendable.filter((each) => modeOf(each) === mode),
    );
    if (waiting.length) void this.#listeners.hold(waiting, () => this.#send(waiting, 'wait_for'));
    await Promise.all([this.#send(plain, false), this.#send(forcing, true)]);
  }

  async #send(deliveries: readonly Delivery[], refresh: RefreshMode): Promise<void> {
    if (!deliveries.length) return;
    const { transport, timeout, closed: signal } = this.#host;
    const attempts = deliveries.map(({ attempt }) => attempt!);
    const sendHalves = async (): Promise<void> => {
      const half = deliveries.length >> 1;
      const first = this.#send(deliveries.slice(0, half), refresh);
      if (refresh !== 'wait_for') await first;
      await Promise.all([first, this.#send(deliveries.slice(half), refresh)]);
    };
    const divisible = deliveries.length > 1;
    if (divisible && attempts.reduce((sum, { lines }) => sum + lines.length, 0) > MAX_BULK_CHARACTERS)
      return sendHalves();
    const sentAt = moment();
    let replies: (Receipt | NeartimeError)[];
    try {
      replies = await sendBulk(transport, attempts, { refresh, timeout, signal });
    } catch (error) {
      // One write that is too large or malformed must not take the others with it.
      if (divisible && error instanceof Fault && (error.status === 413 || error.status === 400)) return sendHalves();
      replies = attempts.map(() => error as NeartimeError);
    }
    const steps = deliveries.flatMap((delivery, i): [Delivery, Step][] => {
      if (refresh === 'wait_for' && !this.#listeners.release(delivery)) return [];
      const reply = replies[i];
      return [[delivery, reply instanceof Error ? delivery.afterFault(reply) : { next: 'done', receipt: reply }]];
    });
    this.#follow(steps, sentAt, refresh !== false);
  }

  /** Takes steps other than `send`. Those that pause equally share one timer, and so stay one batch. */
  #follow(steps: readonly (readonly [Delivery, Step])[], sentAt?: number, shown?: boolean): void {
    const endings: Ending[] = [];
    const paused = new Map<number, { atLeast: number; deliveries: Delivery[] }>();
    for (const [delivery, step] of steps) {
      if (step.next === 'done' || step.next === 'fail') endings.push([delivery, step]);
      else if (step.next !== 'pause') this.start(delivery);
      else {
        const group = paused.get(step.level) ?? { atLeast: step.atLeast, deliveries: [] };
        group.deliveries.push(delivery);
        paused.set(step.level, group);
      }
    }
    for (const [level, { atLeast, deliveries }] of paused) {
      neededTimer(this.#host.clock, backOff(level, atLeast), () => deliveries.forEach((each) => this.start(each)));
    }
    this.#host.finish(endings, sentAt, shown);
  }
}
