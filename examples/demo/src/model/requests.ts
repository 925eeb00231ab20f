import { interval, Subscription, take } from 'rxjs';
import { chosenFacets, type FacetField, type Filters, matchingAirports, queryOf, rankedQueryOf } from './filters.js';
import { flights } from './store.js';

export const BAR_MINUTES = 5;

export interface Sort {
  field: 'departs' | 'origin' | 'destination' | 'distance' | 'delay';
  order: 'asc' | 'desc';
}

export const BY_DEPARTURE: Sort = { field: 'departs', order: 'asc' };

/** The size exceeds the number of airports, so a chosen one has its count even when it is not among the busiest. */
const countsBy = (field: FacetField) => ({ terms: { field, size: 250 } });

/** Every aggregation over the matches, in one pass. */
export const overviewRequest = (filters: Filters) => ({
  query: queryOf(filters),
  size: 0,
  aggs: {
    delays: { histogram: { field: 'delay', interval: BAR_MINUTES, min_doc_count: 1 } },
    mean: { avg: { field: 'delay' } },
    status: countsBy('status'),
    haul: countsBy('haul'),
    origin: countsBy('origin'),
  },
} as const);

/** A facet with choices is counted without them. One with none shares the overview's live search. */
export function facetRequest(filters: Filters, field: FacetField) {
  if (!filters[field].length) return overviewRequest(filters);
  const aggs = { [field]: countsBy(field) } as Record<FacetField, ReturnType<typeof countsBy>>;
  return { query: queryOf({ ...filters, [field]: [] }), size: 0, aggs };
}

/** Indexes in slices every field that the board can search or count by. The values here are only examples. */
export async function prepareSearches(): Promise<void> {
  const filters = { text: 'chicago', status: ['late'], haul: ['long'], origin: ['ORD'] };
  await prepareSort(BY_DEPARTURE);
  await flights.prepare(overviewRequest(filters));
  await flights.prepare({ query: rankedQueryOf(filters, matchingAirports(filters.text)) });
}

/** Other orders are prepared when they are chosen, because from then on every write is indexed for them too. */
export const prepareSort = ({ field, order }: Sort): Promise<void> => flights.prepare({ sort: [{ [field]: order }] });

/**
 * Starts the live aggregations for `filters`, each in a task of its own, because together they would block typing.
 * Equal requests share one computation, so components that ask for them in `onReady` pay nothing. Returns the
 * function that lets go of them.
 */
export function startAggregations(filters: Filters, onReady: () => void): () => void {
  const facets = chosenFacets(filters).map((field) => facetRequest(filters, field));
  const requests: object[] = [overviewRequest(filters), ...facets];
  const held = new Subscription();
  const steps = [...requests.map((request) => () => held.add(flights.search$(request).subscribe())), onReady];
  held.add(interval(0).pipe(take(steps.length)).subscribe((step) => steps[step]()));
  return () => held.unsubscribe();
}
