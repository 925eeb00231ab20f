import type { Hit, Query } from 'neartime';
import type { Airport } from './dataset.js';
import type { Flight } from './flight.js';
import { airports } from './store.js';

const FACETS = ['status', 'haul', 'origin'] as const;
/** How many of the airports that match best lift their flights in the ranking. */
const RANKED_AIRPORTS = 5;

export type FacetField = (typeof FACETS)[number];
export type Filters = { readonly text: string } & Readonly<Record<FacetField, readonly string[]>>;

export const NO_FILTERS: Filters = { text: '', status: [], haul: [], origin: [] };

export const chosenFacets = (filters: Filters): FacetField[] => FACETS.filter((field) => filters[field].length > 0);
export const isFiltered = (filters: Filters): boolean => filters.text !== '' || chosenFacets(filters).length > 0;

export const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}'._]*/gu) ?? [];

const inAirport = (word: string): Query<Airport> => ({
  multi_match: { query: word, type: 'bool_prefix', operator: 'and', fields: ['id', 'city', 'name'] },
});

const inNote = (word: string): Query<Flight> => ({ match_bool_prefix: { note: { query: word, operator: 'and' } } });

/**
 * A word matches the start of a word in either airport or in the note. Names are searched in the small airport
 * index and joined by code, so the feed never causes the same names to be analysed again.
 */
function wordQuery(word: string): Query<Flight> {
  const codes = airports.search({ query: inAirport(word), size: Infinity }).hits.map(({ id }) => id);
  return { bool: { should: [{ terms: { origin: codes } }, { terms: { destination: codes } }, inNote(word)] } };
}

export function queryOf(filters: Filters): Query<Flight> {
  const choices = chosenFacets(filters).map((field) => ({ terms: { [field]: filters[field] } }));
  return { bool: { filter: [...choices, ...wordsOf(filters.text).map(wordQuery)] } };
}

/** The airports that any word of `text` matches, best first, with the matches marked. */
export function matchingAirports(text: string): readonly Hit<Airport>[] {
  const should = wordsOf(text).map(inAirport);
  if (!should.length) return [];
  const highlight = { fields: { id: {}, city: {} } };
  return airports.search({ query: { bool: { should } }, size: Infinity, highlight }).hits;
}

/** The same flights as `queryOf`, scored by their airports and notes. A departure counts double. */
export function rankedQueryOf(filters: Filters, matching: readonly Hit<Airport>[]): Query<Flight> {
  const byAirport = matching.slice(0, RANKED_AIRPORTS).flatMap(({ id, score }): Query<Flight>[] => [
    { term: { origin: { value: id, boost: 2 * score! } } },
    { term: { destination: { value: id, boost: score! } } },
  ]);
  return { bool: { filter: queryOf(filters), should: [...byAirport, { match: { note: filters.text } }] } };
}
