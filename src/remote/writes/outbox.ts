import type { Data } from '../../values.js';
import type { Config } from '../options.js';
import type { Ledger } from '../state/ledger.js';
import { Delivery } from './delivery.js';
import type { Write } from './write.js';

/** The writes that the server has not acknowledged, in one queue for each id. Only the head of a queue is under way. */
export class Outbox {
  readonly #queues = new Map<string, Delivery[]>();
  readonly #config: Config;
  readonly #ledger: Ledger;
  #size = 0;

  constructor(config: Config, ledger: Ledger) {
    this.#config = config;
    this.#ledger = ledger;
  }

  get size(): number {
    return this.#size;
  }

  queue(id: string): readonly Delivery[] {
    return this.#queues.get(id) ?? [];
  }

  add(write: Write): Delivery {
    const delivery = new Delivery(write, this.#config.retries);
    const queue = this.#queues.get(write.id);
    if (queue) queue.push(delivery);
    else this.#queues.set(write.id, [delivery]);
    this.#ledger.pin(write.id);
    this.#size++;
    return delivery;
  }

  /** Removes the head of a queue, and returns the next. The caller records the outcome, then unpins the document. */
  shift(id: string): Delivery | undefined {
    const queue = this.#queues.get(id)!;
    queue.shift();
    this.#size--;
    if (!queue.length) this.#queues.delete(id);
    return queue[0];
  }

  /** The pending writes to `ids`, or to every id. */
  pending(ids: Iterable<string> = this.#queues.keys()): Delivery[] {
    return [...ids].flatMap((id) => this.queue(id));
  }

  /** The confirmed document with the pending writes applied; `undefined` if that takes a read first. */
  valueOf(id: string): { readonly doc: Data | undefined } | undefined {
    let value: { readonly doc: Data | undefined } | undefined = this.#ledger.get(id);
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
