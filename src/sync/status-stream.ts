import { Observable, type Subscriber } from 'rxjs';
import type { Notifier } from '../store/notifier.js';
import type { SyncStatus } from './contract/synced-index.js';

/** The status of a synced index, and its subscribers. They hear through the notifier, once for each call. */
export class StatusStream {
  readonly stream = new Observable<SyncStatus>((subscriber) => {
    this.#heard.set(subscriber, this.current);
    this.#notifier.hold(() => subscriber.next(this.current));
    if (this.#ended) subscriber.complete();
    return () => this.#heard.delete(subscriber);
  });
  /** For each subscriber, the status that it was last given. */
  readonly #heard = new Map<Subscriber<SyncStatus>, SyncStatus>();
  readonly #notifier: Notifier;
  readonly #read: () => SyncStatus;
  #current: SyncStatus | undefined;
  #queued = false;
  #ended = false;

  constructor(notifier: Notifier, read: () => SyncStatus) {
    this.#notifier = notifier;
    this.#read = read;
  }

  get current(): SyncStatus {
    return (this.#current ??= Object.freeze(this.#read()));
  }

  /** Makes a new status if its state or error differs. */
  review(): void {
    const { state, error } = this.#read();
    if (state !== this.#current?.state || error !== this.#current.error) this.renew();
  }

  /** Makes a new status even if it is equal: one write may have ended as another began. */
  renew(): void {
    if (this.#ended) return;
    this.#current = undefined;
    if (this.#queued || !this.#heard.size) return;
    this.#queued = true;
    this.#notifier.enqueue(() => {
      this.#queued = false;
      for (const [subscriber, last] of this.#heard) {
        if (last === this.current) continue;
        this.#heard.set(subscriber, this.current);
        subscriber.next(this.current);
      }
    });
  }

  /** Keeps the status as it is now, for good. */
  end(): void {
    this.#current = this.current;
    this.#ended = true;
    this.#notifier.enqueue(() => this.#heard.forEach((_, subscriber) => subscriber.complete()));
  }
}
