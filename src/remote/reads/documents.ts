import type { NeartimeError } from '../../errors.js';
import type { Data } from '../../values.js';
import type { Peekable, RemoteDoc, RemoteStatus } from '../contract/remote-index.js';
import type { Ledger } from '../state/ledger.js';
import { moment } from '../state/moment.js';
import { BATCH_SIZE, type Server } from '../wire/server.js';
import type { Transport } from '../wire/transport.js';
import type { Outbox } from '../writes/outbox.js';
import type { LiveHost, Topic } from './live.js';
import { Lives } from './lives.js';

export interface DocumentsHost extends LiveHost {
  readonly transport: Transport;
  readonly server: Server;
  readonly ledger: Ledger;
  readonly outbox: Outbox;
}

interface Batch {
  readonly ids: Set<string>;
  /** Why each of those that could not be read could not. */
  readonly failures: Promise<ReadonlyMap<string, NeartimeError>>;
}

/** Reads by id. All that are asked for in one task share one `_mget`. */
export class Documents {
  readonly #host: DocumentsHost;
  readonly #lives: Lives<RemoteDoc<Data>>;
  readonly #touched = new Set<string>();
  #batch: Batch | undefined;
  #invalidatedAt = 0;

  constructor(host: DocumentsHost) {
    this.#host = host;
    this.#lives = new Lives(host);
  }

  /** Brings the ledger up to date on `ids`, and gives what `then` makes of it. */
  async read<R>(ids: readonly string[], signal: AbortSignal, then: () => R): Promise<R> {
    const { ledger, transport } = this.#host;
    for (const id of ids) ledger.pin(id);
    try {
      await transport.retrying(signal, () => Promise.all(ids.map((id) => this.#fetch(id))));
      return then();
    } finally {
      for (const id of ids) ledger.unpin(id);
    }
  }

  /** A document with a pending write is answered from that, as of the call. */
  getMany(ids: readonly string[], signal: AbortSignal): Promise<(Data | undefined)[]> {
    const { outbox } = this.#host;
    const local = ids.map((id) => (outbox.queue(id).length ? outbox.valueOf(id) : undefined));
    const unknown = ids.filter((_, i) => !local[i]);
    return this.read(unknown, signal, () => ids.map((id, i) => (local[i] ?? outbox.valueOf(id))?.doc));
  }

  observe(id: string): Peekable<RemoteDoc<Data>> {
    return this.#lives.observe(id, () => this.#topic(id));
  }

  /** The value of a document may have changed. Its subscribers hear once, when the notifier next drains. */
  touch(id: string): void {
    if (!this.#lives.byKey.has(id) || this.#touched.has(id)) return;
    this.#touched.add(id);
    this.#host.notifier.enqueue(() => {
      this.#touched.delete(id);
      this.#lives.byKey.get(id)?.update();
    });
  }

  invalidate(): void {
    this.#invalidatedAt = moment();
    for (const live of this.#lives.byKey.values()) {
      live.restart();
      live.update();
    }
  }

  close(): void {
    this.#lives.close();
  }

  #topic(id: string): Topic<RemoteDoc<Data>> {
    const { ledger, outbox } = this.#host;
    const madeAt = moment();
    return {
      start: () => ledger.pin(id),
      stop: () => ledger.unpin(id),
      fetch: () => this.#fetch(id),
      read: (last, error) => {
        const value = outbox.valueOf(id);
        const known = ledger.get(id);
        const confirmed = known && known.heardAt > Math.max(madeAt, this.#invalidatedAt);
        let status: RemoteStatus = confirmed && !outbox.queue(id).length ? 'fresh' : 'stale';
        if (error || !value) status = error ? 'error' : 'loading';
        const same = last?.status === status && last.doc === value?.doc && last.error === error;
        return same ? last : Object.freeze({ doc: value?.doc, status, error });
      },
    };
  }

  async #fetch(id: string): Promise<void> {
    if (!this.#batch || this.#batch.ids.size === BATCH_SIZE) {
      const ids = new Set<string>();
      this.#batch = { ids, failures: Promise.resolve().then(() => this.#send(ids)) };
    }
    this.#batch.ids.add(id);
    const failure = (await this.#batch.failures).get(id);
    if (failure) throw failure;
  }

  async #send(batch: ReadonlySet<string>): Promise<Map<string, NeartimeError>> {
    const { server, ledger, notifier, closed } = this.#host;
    if (this.#batch?.ids === batch) this.#batch = undefined;
    const ids = [...batch];
    const askedAt = moment();
    const versions = await server.get(ids, closed);
    const failures = new Map<string, NeartimeError>();
    notifier.hold(() =>
      versions.forEach((version, i) =>
        version instanceof Error ? failures.set(ids[i], version) : ledger.read(version, askedAt),
      ),
    );
    return failures;
  }
}
