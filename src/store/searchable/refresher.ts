import type { View } from '../../search/view.js';
import type { Documents } from '../realtime/documents.js';
import type { EventHub } from '../event-hub.js';
import { LiveSearches } from '../live/live-searches.js';
import type { Notifier } from '../notifier.js';
import { DEFAULT_SETTINGS, type Settings } from '../ticks/settings.js';
import type { Ticker, Ticking } from '../ticks/ticker.js';
import { Waiters } from '../ticks/waiters.js';
import { Background } from './background.js';
import { indexSegments } from './index-segments.js';
import { Segments } from './segments.js';
import type { Changes } from './stored-row.js';

/** Less than this many rows are left to the refresh or search that needs them, so a small feed starts no slices. */
const MIN_BACKLOG = 500;
const CHANGES_PER_STEP = 250;
const STEPS_PER_ROUND = 16;

/** What a refresher needs of its engine. */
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
  readonly #background = new Background(() => this.#backgroundSteps());
  readonly #engine: EngineParts;

  constructor(engine: EngineParts, settings: Settings) {
    const { ticker, notifier } = engine.shared;
    this.#engine = engine;
    this.settings = settings;
    this.waiters = new Waiters(() => ticker.reconsider(this));
    this.live = new LiveSearches(notifier, this.segments, () => {
      if (!this.#requested) this.#followClock();
      ticker.reconsider(this);
      engine.armExpiry();
    });
  }

  isAwaited(): boolean {
    return this.waiters.size > 0 || this.live.size > 0;
  }

  /** Asks for a tick if the translog holds anything, and starts on its work if there is much. */
  requestTick(evenNow = false): void {
    if (!this.#background.running && this.#hasBacklog()) void this.prepare();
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
    this.live.publish();
    this.#followClock();
  }

  /** Publishes the translog and queues the news: subscribers first, then handlers, then waiters. */
  refresh(forced: boolean): void {
    const { documents, events, shared } = this.#engine;
    const { translog } = documents;
    this.#engine.tidy();
    const { operations } = translog;
    this.#stage(translog.take());
    this.segments.publish();
    this.publishedBelow = documents.nextSeqNo;
    this.total++;
    if (forced) this.forced++;
    this.#requested = false;
    this.live.publish();
    if (events.heard('refresh')) events.emit('refresh', Object.freeze({ operations, forced }));
    if (this.waiters.size) shared.notifier.enqueue(this.waiters.take());
    this.#followClock();
  }

  /** The segments as they will be after the next refresh. The view is valid until the next write. */
  realtimeView(): View {
    this.#stage(this.#engine.documents.translog.takeBacklog());
    return this.segments.next;
  }

  /** Does in slices what the next refresh and later searches would have to do. It publishes nothing. */
  async prepare(): Promise<void> {
    await this.#background.run();
    // Writes that came during the last steps found the background busy, and may be the last ones for a while.
    if (!this.#background.running && this.#hasBacklog()) void this.prepare();
  }

  merge(): void {
    // With nothing staged the next generation has the same rows as the published one, and can take its place.
    this.#stage(this.#engine.documents.translog.unstage());
    this.segments.mergeAll();
    this.segments.publish();
  }

  #stage(changes: Changes): void {
    this.segments.stage(changes);
    this.live.stage(changes);
  }

  #hasBacklog(): boolean {
    const { unindexed, template } = this.segments;
    if (unindexed >= MIN_BACKLOG && template.fieldIndices.size) return true;
    return this.#engine.documents.translog.backlog >= MIN_BACKLOG;
  }

  /**
   * Each round takes a bounded share of the backlog and indexes it, so that neither kind of work starves the other.
   * Merges wait for a round with time to spare, since they make more rows to index.
   */
  *#backgroundSteps(): Generator<void> {
    const { translog } = this.#engine.documents;
    let left = translog.backlog;
    do {
      for (let step = 0; step < STEPS_PER_ROUND && translog.backlog; step++) {
        yield this.#stage(translog.takeBacklog(CHANGES_PER_STEP));
      }
      left -= STEPS_PER_ROUND * CHANGES_PER_STEP;
      if (left <= 0 && translog.backlog < MIN_BACKLOG) this.segments.mergeOne();
      yield* indexSegments(this.segments);
    } while (left > 0 && translog.backlog);
  }

  /** With nothing to publish, only a search relative to `now` needs ticks. At interval 0 they would never pause. */
  #followClock(): void {
    const { ticker } = this.#engine.shared;
    if (this.live.usingNow.size) ticker.request(this, this.settings.interval || DEFAULT_SETTINGS.interval);
    else ticker.cancel(this);
  }
}
