import { NeartimeError } from '../../errors.js';
import type { EventHub } from '../../store/event-hub.js';
import type { WriteResult } from '../../store/types/writes.js';
import type { Config } from '../connect-options.js';
import type { Change, OwnChanges } from '../state/own-changes.js';
import type { VisibilityPoller } from '../state/visibility-poller.js';
import { RemoteError } from '../wire/remote-error.js';
import type { Version } from '../wire/index-client.js';
import { BulkSender, type BulkSenderHost } from './bulk-sender.js';
import type { Ending } from './queued-write.js';
import type { WriteQueues } from './write-queues.js';
import type { Outcome, RemoteWrite } from './remote-write.js';

export interface RemoteWriterHost extends Omit<BulkSenderHost, 'finish' | 'timeout'> {
  readonly config: Config;
  readonly queues: WriteQueues;
  readonly ownChanges: OwnChanges;
  readonly visibility: VisibilityPoller;
  readonly events: EventHub;
  /** The pending writes to a document have changed. */
  touch(id: string): void;
  /** The server may hold changes that the overlay does not. */
  distrustCache(): void;
}

/** Takes writes in, and records how each one ends. */
export class RemoteWriter {
  readonly #host: RemoteWriterHost;
  readonly #sender: BulkSender;

  constructor(host: RemoteWriterHost) {
    this.#host = host;
    const finish: BulkSenderHost['finish'] = (...args) => host.notifier.hold(() => this.#finish(...args));
    this.#sender = new BulkSender({ ...host, timeout: host.config.timeout, finish });
  }

  /** A call is taken whole or not at all, so one bulk may go past the limit. */
  requireRoom(): void {
    const { name, maxPendingWrites } = this.#host.config;
    if (this.#host.queues.size < maxPendingWrites) return;
    const message = `${maxPendingWrites} writes await the server; await them or flush(), or raise maxPendingWrites`;
    throw new NeartimeError('limit_exceeded', message, { index: name });
  }

  /** The promise never rejects. */
  submit(write: RemoteWrite): Promise<Outcome> {
    const { queues, touch } = this.#host;
    const ahead = queues.queue(write.id).at(-1);
    const queued = queues.add(write);
    if (ahead) this.#sender.expedite(ahead);
    else this.#sender.start(queued);
    touch(write.id);
    return queued.outcome;
  }

  /** Resolves once the writes so far, to `ids` or to any document, have ended. */
  async flush(ids?: Iterable<string>): Promise<void> {
    const writes = this.#host.queues.pending(ids);
    for (const queued of writes) this.#sender.expedite(queued);
    await Promise.all(writes.map(({ outcome }) => outcome));
  }

  #finish(endings: readonly Ending[], sentAt?: number, shown?: boolean): void {
    const { queues, cache, visibility, ownChanges, events, touch, distrustCache } = this.#host;
    const changes: Change[] = [];
    let lost = false;
    const track = ({ id, doc, seqNo }: Version): Change => {
      const change = { id, doc, seqNo, shownAt: Infinity };
      if (ownChanges.acknowledge(change)) lost = true;
      visibility.add(change);
      return change;
    };
    for (const [queued, step] of endings) {
      const { id, refresh } = queued.write;
      const next = queues.shift(id);
      if (step.next === 'fail') {
        const { error, found } = step;
        if (found) track(found);
        else if (error instanceof RemoteError && error.outcome) lost = true;
        if (events.heard('error')) events.emit('error', error);
        queued.settle({ error });
      } else {
        const { version, result: kind, forced } = step.acknowledgement;
        const result: WriteResult = { id, version: version.version, seqNo: version.seqNo, result: kind };
        // What a read showed is in the ledger already, except for the version of a delete.
        if (sentAt || kind === 'deleted') cache.wrote(version, sentAt ?? 0);
        const change = kind === 'noop' && !refresh ? undefined : track(version);
        if (change) changes.push(change);
        if (kind !== 'noop' && kind !== 'not_found')
          events.emit('write', Object.freeze({ ...result, doc: version.doc }));
        queued.settle({ result: forced ? { ...result, forcedRefresh: true } : result, change });
      }
      touch(id);
      cache.unpin(id);
      if (next) this.#sender.start(next);
    }
    if (shown) visibility.show(changes);
    if (lost) distrustCache();
  }
}
