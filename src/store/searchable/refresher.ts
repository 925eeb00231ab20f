import type { Documents } from '../realtime/documents.js';
import type { EventHub } from '../event-hub.js';
import { LiveSearches } from '../live/live-searches.js';
import type { Notifier } from '../notifier.js';
import { NO_CHANGES } from './stored-row.js';
import { Segments } from './segments.js';
import { DEFAULT_SETTINGS, type Settings } from '../ticks/settings.js';
import type { Ticker, Ticking } from '../ticks/ticker.js';
import { Waiters } from '../ticks/waiters.js';

/** What it needs of its engine. */
interface EngineParts {
  readonly shared: { readonly ticker: Ticker; readonly notifier: Notifier };
  readonly events: EventHub;
  readonly documents: Documents;
  tidy(): void;
  /** Called when the first live search begins or the last one ends, among other times. */
  armExpiry(): void;
}

/** The searchable state of one index, and the refreshes that move the translog into it. */
export class Refresher implements Ticking {
  readonly segments = new Segments();
  readonly live: LiveSearches;
  readonly waiters: Waiters;
  settings: Settings;
  total = 0;
  forced = 0;
  /** Every write with a lower `seqNo` is searchable. */
  publishedBelow = 0;
  /** Whether a tick has been asked for on behalf of unpublished writes. */
  #requested = false;
  readonly #engine: EngineParts;

  constructor(engine: EngineParts, settings: Settings) {
    const { ticker, notifier } = engine.shared;
    this.#engine = engine;
    this.settings = settings;
    this.waiters = new Waiters(() => ticker.reconsider(this));
    this.live = new LiveSearches(notifier, () => {
      if (!this.#requested) this.#followClock();
      ticker.reconsider(this);
      engine.armExpiry();
    });
  }

  isAwaited(): boolean {
    return this.waiters.size > 0 || this.live.size > 0;
  }

  /** Asks for a tick if the translog holds anything. */
  requestTick(evenNow = false): void {
    if (this.#requested || !this.#engine.documents.translog.operations) return;
    const { ticker } = this.#engine.shared;
    const { interval } = this.settings;
    this.#requested = true;
    if (interval === 0) ticker.cancel(this);
    ticker.request(this, interval, evenNow);
  }

  tick(): void {
    this.#engine.tidy();
    if (this.#engine.documents.translog.operations) return this.refresh(false);
    this.live.publish(NO_CHANGES, this.segments.view);
    this.#followClock();
  }

  /** Publishes the translog and queues the news: subscribers first, then handlers, then waiters. */
  refresh(forced: boolean): void {
    const { documents, events, shared } = this.#engine;
    const { translog } = documents;
    this.#engine.tidy();
    const { operations } = translog;
    const changes = translog.take();
    this.segments.publish(changes);
    this.publishedBelow = documents.nextSeqNo;
    this.total++;
    if (forced) this.forced++;
    this.#requested = false;
    this.live.publish(changes, this.segments.view);
    if (events.heard('refresh')) events.emit('refresh', Object.freeze({ operations, forced }));
    if (this.waiters.size) shared.notifier.enqueue(this.waiters.take());
    this.#followClock();
  }

  merge(): void {
    this.segments.mergeAll();
    this.#engine.documents.translog.forgetView();
  }

  /** With nothing to publish, only a search relative to `now` needs ticks. At interval 0 they would never pause. */
  #followClock(): void {
    const { ticker } = this.#engine.shared;
    if (this.live.usingNow) ticker.request(this, this.settings.interval || DEFAULT_SETTINGS.interval);
    else ticker.cancel(this);
  }
}
