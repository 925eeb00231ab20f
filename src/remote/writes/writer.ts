import { NeartimeError } from '../../errors.js';
import type { EventHub } from '../../store/event-hub.js';
import type { WriteResult } from '../../store/types/writes.js';
import type { Config } from '../options.js';
import type { Change, Overlay } from '../state/overlay.js';
import type { Visibility } from '../state/visibility.js';
import { RemoteError } from '../wire/remote-error.js';
import type { Version } from '../wire/server.js';
import { Courier, type CourierHost } from './courier.js';
import type { Ending } from './delivery.js';
import type { Outbox } from './outbox.js';
import type { Outcome, Write } from './write.js';

export interface WriterHost extends Omit<CourierHost, 'finish' | 'timeout'> {
  readonly config: Config;
  readonly outbox: Outbox;
  readonly overlay: Overlay;
  readonly visibility: Visibility;
  readonly events: EventHub;
  /** The pending writes to a document have changed. */
  touch(id: string): void;
  /** The server may hold changes that the overlay does not. */
  loseTrack(): void;
}

/** Takes writes in, and records how each one ends. */
export class Writer {
  readonly #host: WriterHost;
  readonly #courier: Courier;

  constructor(host: WriterHost) {
    this.#host = host;
    const finish: CourierHost['finish'] = (...args) => host.notifier.hold(() => this.#finish(...args));
    this.#courier = new Courier({ ...host, timeout: host.config.timeout, finish });
  }

  /** A call is taken whole or not at all, so one bulk may go past the limit. */
  requireRoom(): void {
    const { name, maxPendingWrites } = this.#host.config;
    if (this.#host.outbox.size < maxPendingWrites) return;
    const message = `${maxPendingWrites} writes await the server; await them or flush(), or raise maxPendingWrites`;
    throw new NeartimeError('limit_exceeded', message, { index: name });
  }

  /** The promise never rejects. */
  submit(write: Write): Promise<Outcome> {
    const { outbox, touch } = this.#host;
    const ahead = outbox.queue(write.id).at(-1);
    const delivery = outbox.add(write);
    if (ahead) this.#courier.hurry(ahead);
    else this.#courier.start(delivery);
    touch(write.id);
    return delivery.outcome;
  }

  /** Resolves once the writes so far, to `ids` or to any document, have ended. */
  async flush(ids?: Iterable<string>): Promise<void> {
    const deliveries = this.#host.outbox.pending(ids);
    for (const delivery of deliveries) this.#courier.hurry(delivery);
    await Promise.all(deliveries.map(({ outcome }) => outcome));
  }

  #finish(endings: readonly Ending[], sentAt?: number, shown?: boolean): void {
    const { outbox, ledger, visibility, overlay, events, touch, loseTrack } = this.#host;
    const changes: Change[] = [];
    let lost = false;
    const track = ({ id, doc, seqNo }: Version): Change => {
      const change = { id, doc, seqNo, shownAt: Infinity };
      if (overlay.acknowledge(change)) lost = true;
      visibility.add(change);
      return change;
    };
    for (const [delivery, step] of endings) {
      const { id, refresh } = delivery.write;
      const next = outbox.shift(id);
      if (step.next === 'fail') {
        const { error, found } = step;
        if (found) track(found);
        else if (error instanceof RemoteError && error.outcome) lost = true;
        if (events.heard('error')) events.emit('error', error);
        delivery.settle({ error });
      } else {
        const { version, result: kind, forced } = step.receipt;
        const result: WriteResult = { id, version: version.version, seqNo: version.seqNo, result: kind };
        // What a read showed is in the ledger already, except for the version of a delete.
        if (sentAt || kind === 'deleted') ledger.wrote(version, sentAt ?? 0);
        const change = kind === 'noop' && !refresh ? undefined : track(version);
        if (change) changes.push(change);
        if (kind !== 'noop' && kind !== 'not_found')
          events.emit('write', Object.freeze({ ...result, doc: version.doc }));
        delivery.settle({ result: forced ? { ...result, forcedRefresh: true } : result, change });
      }
      touch(id);
      ledger.unpin(id);
      if (next) this.#courier.start(next);
    }
    if (shown) visibility.show(changes);
    if (lost) loseTrack();
  }
}
