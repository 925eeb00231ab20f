import { bulkInto } from 'neartime';
import { BehaviorSubject, EMPTY, interval, map, type Observable, switchMap } from 'rxjs';
import type { Dataset } from './dataset.js';
import { statusOf } from './flight.js';
import { flights } from './store.js';

const BATCH_MS = 10;
/** Bounds the task that one batch takes. */
const MAX_BATCH = 1500;
/** A machine that falls further behind than this gets fewer writes, not an ever longer queue. */
const MAX_BACKLOG_SECONDS = 0.25;
const STORM_CYCLE_MS = 40_000;
const STORM_MINUTES = 70;

/** What the feed needs to know of the flights, by id. */
export type Recorded = Pick<Dataset, 'airports' | 'origins' | 'delays'>;

/** Writes a second. */
export const rate$ = new BehaviorSubject(10_000);

/** Ids of flights that the feed leaves alone, so that it does not overwrite an edit. */
export const edited = new Set<number>();

/** How many writes are due, by the clock and not by counting timers, which fire late. */
function batchSizes(rate: number): Observable<number> {
  let last = performance.now();
  let due = 0;
  return interval(BATCH_MS).pipe(
    map(() => {
      const now = performance.now();
      due = Math.min(due + (rate * (now - last)) / 1000, rate * MAX_BACKLOG_SECONDS);
      last = now;
      const size = Math.min(Math.floor(due), MAX_BATCH);
      due -= size;
      return size;
    }),
  );
}

/** Minutes added at an airport. Each has a storm once a cycle, at a time of its own. */
function storm(airport: number, now: number): number {
  return STORM_MINUTES * Math.max(0, Math.sin(2 * Math.PI * (now / STORM_CYCLE_MS + airport * 0.618))) ** 8;
}

/** Revises the delays of random flights: the recorded delay, plus made-up weather and a little noise. */
export function startFeed({ airports, origins, delays: recorded }: Recorded): void {
  const current = Int16Array.from(recorded);

  function revisions(count: number) {
    const now = performance.now();
    const storms = airports.map((_, airport) => storm(airport, now));
    const ops = [];
    while (ops.length < count) {
      const id = Math.floor(Math.random() * recorded.length);
      if (edited.has(id)) continue;
      let delay = recorded[id] + Math.floor(Math.random() * (storms[origins[id]] + 7)) - 3;
      // An unchanged document would be a noop, and no real load.
      if (delay === current[id]) delay++;
      current[id] = delay;
      ops.push({ update: id, with: { delay, status: statusOf(delay) } });
    }
    return ops;
  }

  rate$
    .pipe(
      switchMap((rate) => (rate ? batchSizes(rate) : EMPTY)),
      map(revisions),
      bulkInto(flights),
    )
    .subscribe();
}
