import type { NeartimeError } from '../../errors.js';
import type { Notifier } from '../../store/notifier.js';
import type { Clock } from '../../store/ticks/clock.js';
import type { DocumentCache } from '../state/document-cache.js';
import { logicalTime } from '../state/logical-clock.js';
import { BATCH_SIZE } from '../wire/multi-get.js';
import { Fault } from '../wire/remote-error.js';
import { keepAliveTimer, retryDelay } from '../wire/retry-timers.js';
import { BaseReader, type BaseReaderHost } from './base-reader.js';
import { type Acknowledgement, sendBulk } from './bulk-request.js';
import type { Ending, QueuedWrite, Step } from './queued-write.js';
import type { RefreshMode } from './remote-write.js';
import { WaitingBulks } from './waiting-bulks.js';

const MAX_BATCHES = 4;
const MAX_BULK_LENGTH = 5_000_000;

export interface BulkSenderHost extends BaseReaderHost {
  readonly clock: Clock;
  readonly notifier: Notifier;
  readonly cache: DocumentCache;
  /** `refreshed` is true if the bulk that ended them refreshed, or waited for a refresh. */
  finish(endings: readonly Ending[], refreshed?: boolean): void;
}

/** Takes the steps of many writes at a time: one `_mget` for those that must read, then one `_bulk`. */
export class BulkSender {
  readonly #host: BulkSenderHost;
  readonly #reader: BaseReader;
  readonly #waitingBulks: WaitingBulks;
  readonly #ready = new Set<QueuedWrite>();
  #batches = 0;
  #scheduled = false;

  constructor(host: BulkSenderHost) {
    this.#host = host;
    this.#reader = new BaseReader(host);
    this.#waitingBulks = new WaitingBulks({ ...host, reader: this.#reader });
  }

  /** Sends the head of a queue, along with all that become ready in this task. */
  start(queued: QueuedWrite): void {
    this.#ready.add(queued);
    this.#schedule();
  }

  /** Says that something waits for a write's acknowledgement, which therefore must not wait for a refresh. */
  expedite(queued: QueuedWrite): void {
    this.#waitingBulks.expedite(queued);
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    void Promise.resolve().then(() => {
      this.#scheduled = false;
      while (this.#ready.size && this.#batches < MAX_BATCHES) {
        const batch: QueuedWrite[] = [];
        for (const queued of this.#ready) if (this.#ready.delete(queued) && batch.push(queued) === BATCH_SIZE) break;
        this.#batches++;
        void this.#run(batch).finally(() => {
          this.#batches--;
          this.#schedule();
        });
      }
    });
  }

  async #run(batch: readonly QueuedWrite[]): Promise<void> {
    const steps = new Map(batch.map((queued) => [queued, queued.resume()]));
    const at = (next: Step['next']): QueuedWrite[] => batch.filter((queued) => steps.get(queued)!.next === next);
    if (at('read').length) await this.#read(at('read'), steps);
    this.#follow([...steps].filter(([, { next }]) => next !== 'send'));
    const modeOf = (queued: QueuedWrite): RefreshMode => {
      const { refresh } = queued.write;
      return refresh === 'wait_for' && !this.#waitingBulks.admits(queued) ? false : refresh;
    };
    const [plain, forcing, waiting] = [false, true, 'wait_for'].map((mode) =>
      at('send').filter((queued) => modeOf(queued) === mode),
    );
    if (waiting.length) void this.#waitingBulks.hold(waiting, () => this.#send(waiting, 'wait_for'));
    await Promise.all([this.#send(plain, false), this.#send(forcing, true)]);
  }

  /** Reads the documents of `writes`, and puts the next step of each into `steps`. */
  async #read(writes: readonly QueuedWrite[], steps: Map<QueuedWrite, Step>): Promise<void> {
    const { notifier, cache } = this.#host;
    const askedAt = logicalTime();
    const reads = await this.#reader.read(
      writes.map(({ write }) => write.id),
      {
        forUpdate: writes.some(({ write }) => write.verb === 'update'),
        afterConflict: writes.some(({ hasConflict }) => hasConflict),
      },
    );
    notifier.hold(() =>
      reads.forEach((read, i) => {
        steps.set(writes[i], writes[i].afterRead(read, this.#reader));
        if (!(read instanceof Error)) cache.addRead(read, askedAt);
      }),
    );
  }

  async #send(writes: readonly QueuedWrite[], refresh: RefreshMode): Promise<void> {
    if (!writes.length) return;
    const { transport, config, closed: signal } = this.#host;
    const attempts = writes.map(({ attempt }) => attempt!);
    const length = attempts.reduce((sum, { lines }) => sum + lines.length, 0);
    const limit = Math.min(MAX_BULK_LENGTH, ...writes.map(({ maxBulkLength }) => maxBulkLength));
    if (writes.length > 1 && length > limit) return this.#sendHalves(writes, refresh);
    let replies: (Acknowledgement | NeartimeError)[];
    try {
      replies = await sendBulk(transport, attempts, { refresh, timeout: config.timeout, signal });
    } catch (error) {
      const status = error instanceof Fault ? error.status : 0;
      // One write that is too large or malformed must not take the others with it.
      if (writes.length > 1 && (status === 413 || status === 400)) return this.#sendHalves(writes, refresh);
      // A 413 looks like a network fault if it has no CORS headers, or if the proxy closes the connection early.
      if (status === undefined) for (const queued of writes) queued.maxBulkLength = length / 2;
      replies = attempts.map(() => error as NeartimeError);
    }
    const steps = writes.flatMap((queued, i): [QueuedWrite, Step][] =>
      refresh === 'wait_for' && !this.#waitingBulks.release(queued) ? [] : [[queued, queued.afterSend(replies[i])]],
    );
    this.#follow(steps, refresh !== false);
  }

  async #sendHalves(writes: readonly QueuedWrite[], refresh: RefreshMode): Promise<void> {
    const half = writes.length >> 1;
    const first = this.#send(writes.slice(0, half), refresh);
    // With `wait_for`, sending one after the other would take a refresh for each half.
    if (refresh !== 'wait_for') await first;
    await Promise.all([first, this.#send(writes.slice(half), refresh)]);
  }

  /** Takes steps other than `send`. Writes that pause equally share one timer, and so stay one batch. */
  #follow(steps: readonly (readonly [QueuedWrite, Step])[], refreshed?: boolean): void {
    const endings: Ending[] = [];
    const paused = new Map<number, { retryAfter: number; writes: QueuedWrite[] }>();
    for (const [queued, step] of steps) {
      if (step.next === 'done' || step.next === 'fail') endings.push([queued, step]);
      else if (step.next !== 'pause') this.start(queued);
      else {
        const group = paused.get(step.level) ?? { retryAfter: 0, writes: [] };
        group.retryAfter = Math.max(group.retryAfter, step.retryAfter);
        group.writes.push(queued);
        paused.set(step.level, group);
      }
    }
    for (const [level, { retryAfter, writes }] of paused) {
      keepAliveTimer(this.#host.clock, retryDelay(level, retryAfter), () => writes.forEach((each) => this.start(each)));
    }
    this.#host.finish(endings, refreshed);
  }
}
