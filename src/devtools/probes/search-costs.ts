import type { LiveSearch } from '../../store/live/live-search.js';
import type { LiveSearches } from '../../store/live/live-searches.js';
import { wrapMethod } from './wrap-method.js';

/** What keeping one live search up to date has taken since the probe was attached. */
export interface SearchCost {
  /** The changed rows that it was given. An update is two: the old version and the new. */
  readonly rows: number;
  /** The new results that its subscribers got. */
  readonly results: number;
  /** In milliseconds, without the subscribers' own work. */
  readonly time: number;
}

interface Tally {
  routedRows: number;
  stagedRows: number;
  results: number;
  time: number;
  readonly unwrap: (() => void)[];
}

/**
 * Measures the live searches of one index. Reading the clock for each routed row would cost more than the row, so
 * whole batches are timed, and each search is charged for its share of their rows.
 */
export class SearchCosts {
  readonly #live: LiveSearches;
  readonly #tallies = new WeakMap<LiveSearch, Tally>();
  readonly #unwrap: (() => void)[];
  #mayHaveNewSearches = true;
  #routedRows = 0;
  #routingTime = 0;

  constructor(live: LiveSearches) {
    this.#live = live;
    this.#unwrap = [
      wrapMethod(live, 'subscribe', (subscribe) => (key, compile, subscriber) => {
        // Before as well as after, since the subscriber may write and refresh as soon as it hears.
        this.#mayHaveNewSearches = true;
        subscribe(key, compile, subscriber);
        this.#mayHaveNewSearches = true;
      }),
      wrapMethod(live, 'stage', (stage) => (changes) => {
        this.#measureNewSearches();
        const started = performance.now();
        stage(changes);
        const time = performance.now() - started;
        if (live.size) this.#routingTime += time;
      }),
      wrapMethod(live, 'publish', (publish) => () => {
        this.#measureNewSearches();
        publish();
      }),
    ];
  }

  of(search: LiveSearch): SearchCost {
    const { routedRows = 0, stagedRows = 0, results = 0, time = 0 } = this.#tallies.get(search) ?? {};
    const routing = routedRows && (Math.max(0, this.#routingTime) * routedRows) / this.#routedRows;
    return { rows: Math.max(routedRows, stagedRows), results, time: time + routing };
  }

  detach(): void {
    for (const unwrap of this.#unwrap) unwrap();
    for (const search of this.#live) this.#tallies.get(search)?.unwrap.forEach((unwrap) => unwrap());
  }

  #measureNewSearches(): void {
    if (!this.#mayHaveNewSearches) return;
    this.#mayHaveNewSearches = false;
    for (const search of this.#live) if (!this.#tallies.has(search)) this.#measure(search);
  }

  #measure(search: LiveSearch): void {
    const tally: Tally = { routedRows: 0, stagedRows: 0, results: 0, time: 0, unwrap: [] };
    this.#tallies.set(search, tally);
    tally.unwrap.push(
      wrapMethod(search, 'change', (change) => (row, sign, matches) => {
        tally.routedRows++;
        this.#routedRows++;
        change(row, sign, matches);
      }),
      wrapMethod(search, 'stage', (stage) => (changes) => {
        const { before, after } = changes;
        for (let i = 0; i < before.length; i++) tally.stagedRows += +!!before[i] + +!!after[i];
        const started = performance.now();
        stage(changes);
        const time = performance.now() - started;
        tally.time += time;
        // It runs inside the timed batch, and is this search's alone.
        this.#routingTime -= time;
      }),
      wrapMethod(search, 'settle', (settle) => (view) => {
        const started = performance.now();
        const result = settle(view);
        tally.time += performance.now() - started;
        if (result) tally.results++;
        return result;
      }),
    );
  }
}
