import { ingest } from 'neartime';
import { BehaviorSubject } from 'rxjs';
import { DATASET_FILE, type Dataset, fetchParts } from './dataset.js';
import { type Recorded, startFeed } from './feed.js';
import { type Flight, haulOf, statusOf } from './flight.js';
import { prepareSearches } from './requests.js';
import { airports, flights } from './store.js';

export type Loading = { state: 'fetching' | 'filling' | 'ready' } | { state: 'failed'; reason: string };

export const loading$ = new BehaviorSubject<Loading>({ state: 'fetching' });

/** A generator, so that each flight is made in the slice of `ingest` that writes it. */
function* flightsOf(part: Dataset, earlier: Recorded): Generator<Flight> {
  for (const [i, delay] of part.delays.entries()) {
    yield {
      id: earlier.delays.length + i,
      departs: part.start + part.minutes[i] * 60_000,
      origin: earlier.airports[part.origins[i]].id,
      destination: earlier.airports[part.destinations[i]].id,
      distance: part.distances[i],
      haul: haulOf(part.distances[i]),
      delay,
      status: statusOf(delay),
    };
  }
}

/** Fills the board part by part while the page stays usable, then starts the feed. */
export async function load(): Promise<void> {
  try {
    const recorded: Recorded = { airports: [], origins: [], delays: [] };
    for await (const part of fetchParts()) {
      recorded.airports.push(...part.airports);
      await ingest(airports, part.airports);
      airports.refresh();

      await ingest(flights, flightsOf(part, recorded));
      recorded.origins.push(...part.origins);
      recorded.delays.push(...part.delays);
      // After this the refresh only has to publish.
      await prepareSearches();
      flights.refresh();
      if (loading$.value.state === 'fetching') loading$.next({ state: 'filling' });
    }
    if (!recorded.delays.length) throw new Error(`${DATASET_FILE} has no flights`);
    startFeed(recorded);
    loading$.next({ state: 'ready' });
  } catch (error) {
    loading$.next({ state: 'failed', reason: error instanceof Error ? error.message : String(error) });
  }
}
