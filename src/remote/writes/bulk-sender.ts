import type { NeartimeError } from '../../errors.js';
import type { Clock } from '../../store/ticks/clock.js';
import type { Notifier } from '../../store/notifier.js';
import type { DocumentCache } from '../state/document-cache.js';
import { logicalTime } from '../state/logical-clock.js';
import { Fault } from '../wire/remote-error.js';
import { BATCH_SIZE, type IndexClient } from '../wire/index-client.js';
import type { Transport } from '../wire/transport.js';
import { backOff, neededTimer } from '../wire/abort-signals.js';
import { type Acknowledgement, sendBulk } from './bulk-request.js';
import type { QueuedWrite, Ending, Step } from './queued-write.js';
import { WaitingBulks } from './waiting-bulks.js';
import type { RefreshMode } from './remote-write.js';

const MAX_BATCHES = 4;
const MAX_BULK_CHARACTERS = 5_000_000;

export interface BulkSenderHost {
  readonly clock: Clock;
  readonly notifier: Notifier;
  readonly transport: Transport;
  readonly server: IndexClient;
  readonly cache: DocumentCache;
  readonly timeout: number;
  readonly closed: AbortSignal;
  /** `sentAt` is set if a bulk's reply ended them, and `shown` if that bulk refreshed or waited for a refresh. */
  finish(endings: readonly Ending[], sentAt?: number, shown?: boolean): void;
}

/** Takes the steps of many deliveries at a time: one `_mget` for those that must read, then one `_bulk`. */
export class BulkSender {
  readonly #host: BulkSenderHost;
  readonly #ready = new Set<QueuedWrite>();
  readonly #waitingBulks: WaitingBulks;
  #batches = 0;
  #scheduled = false;

  constructor(host: BulkSenderHost) {
    this.#host = host;
    this.#waitingBulks = new WaitingBulks(host);
  }

  /** Sends the head of a queue, along with all that become ready in this task. */
  start(queued: QueuedWrite): void {
    this.#ready.add(queued);
    this.#wake();
  }

  /** Says that something waits for a delivery's acknowledgement, which therefore must not wait for a refresh. */
  expedite(queued: QueuedWrite): void {
    this.#waitingBulks.expedite(queued);
  }

  #wake(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    void Promise.resolve().then(() => {
      this.#scheduled = false;
      while (this.#ready.size && this.#batches < MAX_BATCHES) {
        const batch: QueuedWrite[] = [];
        for (const queued of this.#ready)
          if (this.#ready.delete(queued) && batch.push(queued) === BATCH_SIZE) break;
        this.#batches++;
        void this.#run(batch).finally(() => {
          this.#batches--;
          this.#wake();
        });
      }
    });
  }

  async #run(batch: readonly QueuedWrite[]): Promise<void> {
    const plan = (queued: QueuedWrite): Step => queued.plan(this.#host.cache.get(queued.write.id));
    const steps = new Map(batch.map((queued) => [queued, plan(queued)]));
    const unread = batch.filter((queued) => steps.get(queued)!.next === 'read');
    if (unread.length) {
      const { server, closed } = this.#host;
      const askedAt = logicalTime();
      const ids = unread.map(({ write }) => write.id);
      const versions = await server.get(ids, closed).catch((error: NeartimeError) => ids.map(() => error));
      this.#host.notifier.hold(() =>
        unread.forEach((queued, i) => {
          const version = versions[i];
          const step = queued.afterRead(version);
          if (!(version instanceof Error)) this.#host.cache.read(version, askedAt);
          steps.set(queued, step ?? plan(queued));
        }),
      );
    }
    this.#follow([...steps].filter(([, { next }]) => next !== 'send'));
    const sendable = batch.filter((queued) => steps.get(queued)!.next === 'send');
    const modeOf = (queued: QueuedWrite): RefreshMode => {
      const { refresh } = queued.write;
      return refresh === 'wait_for' && !this.#waitingBulks.admits(queued) ? false : refresh;
    };
    const [plain, forcing, waiting] = [false, true, 'wait_for'].map((mode) =>
      sendable.filter((each) => modeOf(each) === mode),
    );
    if (waiting.length) void this.#waitingBulks.hold(waiting, () => this.#send(waiting, 'wait_for'));
    await Promise.all([this.#send(plain, false), this.#send(forcing, true)]);
  }

  async #send(writes: readonly QueuedWrite[], refresh: RefreshMode): Promise<void> {
    if (!writes.length) return;
    const { transport, timeout, closed: signal } = this.#host;
    const attempts = writes.map(({ attempt }) => attempt!);
    const sendHalves = async (): Promise<void> => {
      const half = writes.length >> 1;
      const first = this.#send(writes.slice(0, half), refresh);
      if (refresh !== 'wait_for') await first;
      await Promise.all([first, this.#send(writes.slice(half), refresh)]);
    };
    const divisible = writes.length > 1;
    if (divisible && attempts.reduce((sum, { lines }) => sum + lines.length, 0) > MAX_BULK_CHARACTERS)
      return sendHalves();
    const sentAt = logicalTime();
    let replies: (Acknowledgement | NeartimeError)[];
    try {
      replies = await sendBulk(transport, attempts, { refresh, timeout, signal });
    } catch (error) {
      // One write that is too large or malformed must not take the others with it.
      if (divisible && error instanceof Fault && (error.status === 413 || error.status === 400)) return sendHalves();
      replies = attempts.map(() => error as NeartimeError);
    }
    const steps = writes.flatMap((queued, i): [QueuedWrite, Step][] => {
      if (refresh === 'wait_for' && !this.#waitingBulks.release(queued)) return [];
      const reply = replies[i];
      return [[queued, reply instanceof Error ? queued.afterFault(reply) : { next: 'done', acknowledgement: reply }]];
    });
    this.#follow(steps, sentAt, refresh !== false);
  }

  /** Takes steps other than `send`. Those that pause equally share one timer, and so stay one batch. */
  #follow(steps: readonly (readonly [QueuedWrite, Step])[], sentAt?: number, shown?: boolean): void {
    const endings: Ending[] = [];
    const paused = new Map<number, { atLeast: number; writes: QueuedWrite[] }>();
    for (const [queued, step] of steps) {
      if (step.next === 'done' || step.next === 'fail') endings.push([queued, step]);
      else if (step.next !== 'pause') this.start(queued);
      else {
        const group = paused.get(step.level) ?? { atLeast: step.atLeast, writes: [] };
        group.writes.push(queued);
        paused.set(step.level, group);
      }
    }
    for (const [level, { atLeast, writes }] of paused) {
      neededTimer(this.#host.clock, backOff(level, atLeast), () => writes.forEach((each) => this.start(each)));
    }
    this.#host.finish(endings, sentAt, shown);
  }
}
