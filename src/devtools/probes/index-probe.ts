import type { Engine } from '../../store/engine.js';
import { type ListedWrite, syncInternalsOf } from '../../sync/contract/sync-internals.js';
import type { SyncStatus } from '../../sync/contract/synced-index.js';
import { ActivityHistory } from './activity-history.js';
import { SearchCosts } from './search-costs.js';
import { wrapMethod } from './wrap-method.js';

/** Measures one index. It hooks into refreshes and never into writes, so a write costs what it did. */
export class IndexProbe {
  readonly history = new ActivityHistory();
  readonly costs: SearchCosts;
  /** Set if a tick came while the store was paused. The index asks for no other until it has refreshed. */
  hasHeldTick = false;
  /** The milliseconds that the last refresh took, without its subscribers. */
  refreshTime: number | undefined;
  #publishedWrites = 0;
  readonly #unwrap: (() => void)[];

  constructor(
    readonly engine: Engine,
    isPaused: () => boolean,
  ) {
    const { refresher, documents } = engine;
    this.costs = new SearchCosts(refresher.live);
    this.#unwrap = [
      wrapMethod(refresher, 'tick', (tick) => () => {
        this.hasHeldTick = isPaused();
        if (!this.hasHeldTick) tick();
      }),
      wrapMethod(refresher, 'refresh', (refresh) => (forced) => {
        const started = performance.now();
        this.sample(started).refreshes++;
        this.#publishedWrites += documents.translog.operations;
        this.hasHeldTick = false;
        refresh(forced);
        this.refreshTime = performance.now() - started;
      }),
    ];
  }

  /** The writes since the probe was attached, and those that were unrefreshed then. */
  get writes(): number {
    return this.#publishedWrites + this.unrefreshed;
  }

  get unrefreshed(): number {
    return this.engine.documents.translog.operations;
  }

  /** `undefined` unless the index is synced. */
  get syncStatus(): SyncStatus | undefined {
    return (this.engine.front as { status?: SyncStatus }).status;
  }

  get pendingWrites(): readonly ListedWrite[] {
    return syncInternalsOf(this.engine)?.pendingWrites() ?? [];
  }

  /** Whether searches have yet to see the newest write to an id. */
  isUnrefreshed(id: string): boolean {
    const { translog } = this.engine.documents;
    return translog.latest(id) !== translog.published(id);
  }

  /** Adds the present counts to the history. */
  sample(now: number): ReturnType<ActivityHistory['record']> {
    return this.history.record(now, this.writes, this.unrefreshed, this.engine.refresher.waiters.size);
  }

  detach(): void {
    for (const unwrap of this.#unwrap) unwrap();
    this.costs.detach();
  }
}
