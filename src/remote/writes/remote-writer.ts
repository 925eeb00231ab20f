import { NeartimeError } from '../../errors.js';
import type { EventHub } from '../../store/event-hub.js';
import type { WriteResult } from '../../store/types/writes.js';
import type { Change } from '../state/change.js';
import type { OwnChanges } from '../state/own-changes.js';
import type { VisibilityPoller } from '../state/visibility-poller.js';
import type { Version } from '../wire/document-version.js';
import { RemoteError } from '../wire/remote-error.js';
import { BulkSender, type BulkSenderHost } from './bulk-sender.js';
import type { Acknowledgement } from './bulk-request.js';
import type { Ending, QueuedWrite } from './queued-write.js';
import type { WriteQueues } from './write-queues.js';
import type { Outcome, RemoteWrite } from './remote-write.js';

export interface RemoteWriterHost extends Omit<BulkSenderHost, 'finish'> {
  readonly queues: WriteQueues;
  readonly ownChanges: OwnChanges;
  readonly visibility: VisibilityPoller;
  readonly events: EventHub;
  /** The pending writes to a document have changed. */
  touch(id: string): void;
  /** The last pending write to a document has been applied. */
  onWritten(id: string): void;
  /** The server may hold changes of this client that `ownChanges` does not. */
  distrustCache(): void;
}

/** Takes writes in, and records how each one ends. */
export class RemoteWriter {
  readonly #host: RemoteWriterHost;
  readonly #sender: BulkSender;

  constructor(host: RemoteWriterHost) {
    this.#host = host;
    const finish: BulkSenderHost['finish'] = (...args) => host.notifier.hold(() => this.#finish(...args));
    this.#sender = new BulkSender({ ...host, finish });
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

  #finish(endings: readonly Ending[], refreshed?: boolean): void {
    const { queues, cache, visibility, ownChanges, events, touch, onWritten, distrustCache } = this.#host;
    const changes: Change[] = [];
    let untracked = false;
    for (const [queued, step] of endings) {
      const { id } = queued.write;
      const next = queues.shift(id);
      if (step.next === 'fail') {
        const { error, found } = step;
        if (found) this.#track(queued, found);
        else if (error instanceof RemoteError && error.outcome) untracked = true;
        if (events.heard('error')) events.emit('error', error);
        queued.settle({ error });
      } else {
        const change = this.#acknowledge(queued, step.acknowledgement);
        if (change) changes.push(change);
        if (queued.attempt?.doc && !next) onWritten(id);
      }
      touch(id);
      cache.unpin(id);
      if (next) this.#sender.start(next);
    }
    if (refreshed) visibility.refreshed(changes);
    if (ownChanges.trim() || untracked) distrustCache();
  }

  /** Resolves a write, and returns the change that searches must show for it. */
  #acknowledge(queued: QueuedWrite, acknowledgement: Acknowledgement): Change | undefined {
    const { cache, visibility, events } = this.#host;
    const { written, newer, result: kind, forcedRefresh, hasReplicas } = acknowledgement;
    const result: WriteResult = { id: written.id, version: written.version, seqNo: written.seqNo, result: kind };
    if (hasReplicas !== undefined) visibility.hasReplicas = hasReplicas;
    if (queued.attempt) cache.addWritten(newer ?? written);
    const change = kind === 'noop' && !queued.write.refresh ? undefined : this.#track(queued, newer ?? written);
    if (kind !== 'noop' && kind !== 'not_found') events.emit('write', Object.freeze({ ...result, doc: written.doc }));
    queued.settle({ result: forcedRefresh ? { ...result, forcedRefresh } : result, change });
    return change;
  }

  /** Merges a version into search results until the server shows it. */
  #track({ attempt }: QueuedWrite, version: Version): Change {
    const change = this.#host.ownChanges.acknowledge(version, (attempt ? attempt.base : version)?.doc);
    this.#host.visibility.add(change);
    return change;
  }
}
