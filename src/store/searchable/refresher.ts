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
import type { Follower, Join } from './join.js';
import { Segments } from './segments.js';
import type { Changes } from './stored-row.js';

/** Less than this many rows are left to the refresh or search that needs them, so a small feed starts no slices. */
export const MIN_BACKLOG = 500;
const CHANGES_PER_STEP = 250;
const STEPS_PER_ROUND = 16;

/** What a refresher needs of its engine. */
interface EngineParts {
  readonly shared: { readonly ticker: Ticker; readonly notifier: Notifier };
  readonly events: EventHub;
  readonly documents: Documents;
  readonly join: Join | undefined;
  tidy(): void;
  /** Called when the first live search begins or the last one ends, among other times. */
  armExpiry(): void;
}

/** The searchable state of one index, and the refreshes that move the translog into it. */
export class Refresher implements Ticking {
  readonly segments = new Segments();
  readonly live: LiveSearches;
  readonly waiters: Waiters;
  readonly followers = new Set<Follower>();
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
    return this.waiters.size > 0 || this.live.size > 0 || [...this.followers].some((each) => each.isAwaited());
  }

  /** Asks for a tick if the translog holds anything, and starts on its work if there is much. */
  requestTick(evenNow = false): void {
    this.startBackground();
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
    this.publishedBelow = documents.nextSeqNo;
    this.total++;
    if (forced) this.forced++;
    this.#requested = false;
    if (!this.#engine.join) this.publishRows();
    for (const follower of this.followers) follower.refreshed();
    if (events.heard('refresh')) events.emit('refresh', Object.freeze({ operations, forced }));
    if (this.waiters.size) shared.notifier.enqueue(this.waiters.take());
    this.#followClock();
  }

  /** The segments as they will be after the next refresh. The view is valid until the next write. */
  realtimeView(): View {
    this.stageBacklog();
    this.#engine.join?.stageAll();
    return this.segments.next;
  }

  /** Does in slices what the next refresh and later searches would have to do. It publishes nothing. */
  async prepare(): Promise<void> {
    await this.#background.run();
    // Writes that came during the last steps found the background busy, and may be the last ones for a while.
    this.startBackground();
  }

  /** Starts slices, if there is enough work for them. */
  startBackground(): void {
    if (!this.#background.running && this.#hasBacklog()) void this.prepare();
  }

  merge(): void {
    // With nothing staged the next generation has the same rows as the published one, and can take its place.
    this.unstage();
    this.#engine.join?.republish();
    this.segments.mergeAll();
    this.segments.publish();
  }

  stageBacklog(limit?: number): void {
    this.#stage(this.#engine.documents.translog.takeBacklog(limit));
  }

  /** Takes the translog's changes out of the next generation again. */
  unstage(): void {
    this.#stage(this.#engine.documents.translog.unstage());
  }

  /** Gives changed rows to the next generation and to the live searches. */
  stageRows(changes: Changes): void {
    this.segments.stage(changes);
    this.live.stage(changes);
  }

  /** Lets searches see the next generation, and queues the news for subscribers. */
  publishRows(): void {
    this.segments.publish();
    this.live.publish();
  }

  /** A join follows its own index too, and stages the rows when it has joined them. */
  #stage(changes: Changes): void {
    if (!this.#engine.join) this.stageRows(changes);
    for (const follower of this.followers) follower.staged(changes);
  }

  #hasBacklog(): boolean {
    const { unindexed, template } = this.segments;
    if (unindexed >= MIN_BACKLOG && template.fieldIndices.size) return true;
    if (this.#backlog() >= MIN_BACKLOG) return true;
    return this.followers.size > 0 && [...this.followers].some((each) => each.expectsMuchWork());
  }

  #backlog(): number {
    const { documents, join } = this.#engine;
    return documents.translog.backlog + (join?.backlog ?? 0);
  }

  /**
   * Each round takes a bounded share of the backlog and indexes it, so that neither kind of work starves the other.
   * Merges wait for a round with time to spare, since they make more rows to index.
   */
  *#backgroundSteps(): Generator<void> {
    let left = this.#backlog();
    do {
      for (let step = 0; step < STEPS_PER_ROUND && this.#backlog(); step++) {
        this.stageBacklog(CHANGES_PER_STEP);
        yield this.#engine.join?.stage(CHANGES_PER_STEP);
      }
      left -= STEPS_PER_ROUND * CHANGES_PER_STEP;
      if (left <= 0 && this.#backlog() < MIN_BACKLOG) this.segments.mergeOne();
      yield* indexSegments(this.segments);
    } while (left > 0 && this.#backlog());
  }

  /** With nothing to publish, only a search relative to `now` needs ticks. At interval 0 they would never pause. */
  #followClock(): void {
    const { ticker } = this.#engine.shared;
    if (this.live.usingNow.size) ticker.request(this, this.settings.interval || DEFAULT_SETTINGS.interval);
    else ticker.cancel(this);
  }
}
