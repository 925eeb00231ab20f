import type { Data } from '../../values.js';
import type { Config } from '../connect-options.js';
import type { DocumentCache } from '../state/document-cache.js';
import type { RoutingTable } from '../wire/routing-table.js';
import { QueuedWrite } from './queued-write.js';
import type { RemoteWrite } from './remote-write.js';

/** The writes that the server has not acknowledged, in one queue for each id. Only the head of a queue is under way. */
export class WriteQueues {
  readonly #queues = new Map<string, QueuedWrite[]>();
  readonly #config: Config;
  readonly #cache: DocumentCache;
  readonly #routings: RoutingTable;
  #size = 0;

  constructor(config: Config, cache: DocumentCache, routings: RoutingTable) {
    this.#routings = routings;
    this.#config = config;
    this.#cache = cache;
  }

  get size(): number {
    return this.#size;
  }

  queue(id: string): readonly QueuedWrite[] {
    return this.#queues.get(id) ?? [];
  }

  add(write: RemoteWrite): QueuedWrite {
    const queued = new QueuedWrite(write, this.#config.retries, this.#routings);
    const queue = this.#queues.get(write.id);
    if (queue) queue.push(queued);
    else this.#queues.set(write.id, [queued]);
    this.#cache.pin(write.id);
    this.#size++;
    return queued;
  }

  /** Removes the head of a queue, and returns the next. The caller records the outcome, then unpins the document. */
  shift(id: string): QueuedWrite | undefined {
    const queue = this.#queues.get(id)!;
    queue.shift();
    this.#size--;
    if (!queue.length) this.#queues.delete(id);
    return queue[0];
  }

  /** The pending writes to `ids`, or to every id. */
  pending(ids: Iterable<string> = this.#queues.keys()): QueuedWrite[] {
    return [...ids].flatMap((id) => this.queue(id));
  }

  /** The document that the pending writes start from, as far as it is known. */
  baseOf(id: string): Data | undefined {
    const attempt = this.queue(id)[0]?.attempt;
    return (attempt ? attempt.base : this.#cache.get(id))?.doc;
  }

  /** The confirmed document with the pending writes applied; `undefined` if that takes a read first. */
  valueOf(id: string): { readonly doc: Data | undefined } | undefined {
    let value: { readonly doc: Data | undefined } | undefined = this.#cache.get(id);
    for (const { write, attempt } of this.queue(id)) {
      // A read may already include a write that is under way, so that one is not applied to it again.
      if (attempt) value = attempt;
      else if (value || write.verb !== 'update') {
        const effect = write.effectOn(value?.doc);
        if ('doc' in effect) value = effect;
      }
    }
    return value;
  }
}
