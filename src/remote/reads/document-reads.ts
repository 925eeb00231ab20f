import type { NeartimeError } from '../../errors.js';
import type { Data } from '../../values.js';
import type { Peekable, RemoteDoc, RemoteStatus } from '../contract/remote-index.js';
import type { DocumentCache } from '../state/document-cache.js';
import { logicalTime } from '../state/logical-clock.js';
import type { IndexClient } from '../wire/index-client.js';
import { BATCH_SIZE } from '../wire/multi-get.js';
import type { Transport } from '../wire/transport.js';
import type { WriteQueues } from '../writes/write-queues.js';
import type { WatcherHost, Resource } from './resource-watcher.js';
import { SharedWatchers } from './shared-watchers.js';

export interface DocumentReadsHost extends WatcherHost {
  readonly transport: Transport;
  readonly server: IndexClient;
  readonly cache: DocumentCache;
  readonly queues: WriteQueues;
}

interface Batch {
  readonly ids: Set<string>;
  /** Why each of those that could not be read could not. */
  readonly failures: Promise<ReadonlyMap<string, NeartimeError>>;
}

/** Reads by id. All that are asked for in one task share one `_mget`. */
export class DocumentReads {
  readonly #host: DocumentReadsHost;
  readonly #watchers: SharedWatchers<RemoteDoc<Data>>;
  readonly #touched = new Set<string>();
  #batch: Batch | undefined;
  #invalidatedAt = 0;

  constructor(host: DocumentReadsHost) {
    this.#host = host;
    this.#watchers = new SharedWatchers(host);
  }

  /** Reads `ids` into the cache, and returns what `then` returns. Until then the cache does not drop them. */
  async read<R>(ids: readonly string[], signal: AbortSignal, then: () => R): Promise<R> {
    const { cache, transport } = this.#host;
    for (const id of ids) cache.pin(id);
    try {
      await transport.retrying(signal, () => Promise.all(ids.map((id) => this.#fetch(id))));
      return then();
    } finally {
      for (const id of ids) cache.unpin(id);
    }
  }

  /** A document with a pending write is answered from that write, without asking the server. */
  getMany(ids: readonly string[], signal: AbortSignal): Promise<(Data | undefined)[]> {
    const { queues } = this.#host;
    const local = ids.map((id) => (queues.queue(id).length ? queues.valueOf(id) : undefined));
    const unknown = ids.filter((_, i) => !local[i]);
    return this.read(unknown, signal, () => ids.map((id, i) => (local[i] ?? queues.valueOf(id))?.doc));
  }

  observe(id: string): Peekable<RemoteDoc<Data>> {
    return this.#watchers.observe(id, () => this.#resource(id));
  }

  /** The value of a document may have changed. Its subscribers hear once, when the notifier next drains. */
  touch(id: string): void {
    if (!this.#watchers.byKey.has(id) || this.#touched.has(id)) return;
    this.#touched.add(id);
    this.#host.notifier.enqueue(() => {
      this.#touched.delete(id);
      this.#watchers.byKey.get(id)?.update();
    });
  }

  /** Reads a document again if it has subscribers, since an ingest pipeline may have changed what was written. */
  afterWrite(id: string): void {
    this.#watchers.byKey.get(id)?.revalidate();
  }

  invalidate(): void {
    this.#invalidatedAt = logicalTime();
    for (const watcher of this.#watchers.byKey.values()) {
      watcher.restart();
      watcher.update();
    }
  }

  close(): void {
    this.#watchers.close();
  }

  #resource(id: string): Resource<RemoteDoc<Data>> {
    const { cache, queues } = this.#host;
    const madeAt = logicalTime();
    return {
      start: () => cache.pin(id),
      stop: () => cache.unpin(id),
      fetch: () => this.#fetch(id),
      read: (last, error) => {
        const value = queues.valueOf(id);
        const known = cache.get(id);
        const confirmed = known && known.confirmedAt > Math.max(madeAt, this.#invalidatedAt);
        let status: RemoteStatus = confirmed && !queues.queue(id).length ? 'fresh' : 'stale';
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
    const { server, cache, notifier, closed } = this.#host;
    if (this.#batch?.ids === batch) this.#batch = undefined;
    const ids = [...batch];
    const askedAt = logicalTime();
    const versions = await server.get.newest(ids, { signal: closed });
    const failures = new Map<string, NeartimeError>();
    notifier.hold(() =>
      versions.forEach((version, i) =>
        version instanceof Error ? failures.set(ids[i], version) : cache.addRead(version, askedAt),
      ),
    );
    return failures;
  }
}
