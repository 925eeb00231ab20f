import SearchUiConnector from '@elastic/search-ui-elasticsearch-connector';
import Searchkit from 'searchkit';
import { beforeAll, describe, expect, test } from 'vitest';
import { shops } from '../support/searches/shops.js';
import { call } from './client.js';
import { Twins } from './twins.js';

// Each client is put in the states of an ordinary search page. Whatever it then sends goes to the node and to a local
// index, and the two must answer alike.

let twins: Twins;
beforeAll(async () => {
  twins = await Twins.of(shops());
});

/** Runs a client with a function that sends to the node, and compares the answers to all that it sent. */
async function expectSameAnswers(run: (send: (body: object) => Promise<any>) => Promise<unknown>) {
  const sent: object[] = [];
  await run((body) => {
    sent.push(body);
    return call('POST', `/${twins.name}/_search`, body);
  });
  expect(sent).not.toEqual([]);
  for (const body of sent) expect(await twins.wholeDifference(body), JSON.stringify(body)).toBeUndefined();
}

describe('Searchkit', () => {
  const settings: any = {
    search_attributes: [{ field: 'name', weight: 3 }, 'about', 'brand'],
    result_attributes: ['name', 'brand', 'rating', 'owner.name'],
    highlight_attributes: ['name'],
    snippet_attributes: ['about:60'],
    facet_attributes: [
      'brand',
      { attribute: 'tag', field: 'tags', type: 'string' },
      { attribute: 'rank', field: 'rank', type: 'numeric' },
      { attribute: 'colour', field: 'colour', type: 'string', nestedPath: 'offers' },
      { attribute: 'price', field: 'price', type: 'numeric', nestedPath: 'offers' },
    ],
    geo_attribute: 'at',
    sorting: {
      default: { field: '_score', order: 'desc' },
      _rated: { field: 'rating', order: 'desc' },
      _cheap: { field: 'price', order: 'asc', nestedPath: 'offers', mode: 'min' },
    },
  };

  test.each<[string, object, string?]>([
    ['an empty box', { query: '' }],
    ['half a word', { query: 'roa' }],
    ['words with a slip', { query: 'green cofee' }],
    ['a later page', { query: 'tea', page: 2, hitsPerPage: 5 }],
    ['ticked facets', { query: 'bread', facetFilters: [['brand:Acme', 'brand:Borg'], 'tag:red'] }],
    ['a facet counted alone', { query: 'tea', hitsPerPage: 0, facets: 'brand' }],
    ['a slider', { numericFilters: ['rank>=3', 'rank<=8'] }],
    ['a nested facet', { query: 'tea', facetFilters: [['colour:red', 'colour:blue']] }],
    ['a nested slider', { numericFilters: ['price>=20', 'price<=60'] }],
    ['a search among the values of a facet', { facetName: 'brand', facetQuery: 'ac' }],
    ['a filter expression', { filters: 'brand:Acme AND rank:[2 TO 9]' }],
    ['a radius', { aroundLatLng: '59.91, 10.75', aroundRadius: 15_000 }],
    ['a map', { insideBoundingBox: '60.05,10.9,59.8,10.6' }],
    ['another sort', { query: 'tea' }, '_rated'],
    ['a nested sort', {}, '_cheap'],
  ])('%s', (_, params, sort = '') =>
    expectSameAnswers((send) => {
      const msearch = (requests: { body: object }[]) => Promise.all(requests.map(({ body }) => send(body)));
      const client = new Searchkit({ connection: { msearch } as any, search_settings: settings });
      const request = { indexName: `shops${sort}`, params: { facets: ['*'], ...params } };
      return client.handleInstantSearchRequests([request as any]);
    }));
});

describe('Search UI', () => {
  const config: any = {
    search_fields: { name: { weight: 3 }, about: {} },
    result_fields: { name: { snippet: {} }, about: { snippet: { size: 100, fallback: true } }, rating: { raw: {} } },
    disjunctiveFacets: ['brand'],
    facets: {
      brand: { type: 'value' },
      tags: { type: 'value', size: 3, sort: 'value', exclude: ['black'] },
      rank: { type: 'range', ranges: [{ to: 4, name: 'Low' }, { from: 5, name: 'High' }] },
      since: { type: 'range', ranges: [{ from: 'now-1y', name: 'New' }, { to: '2021-01-01', name: 'Old' }] },
      at: {
        type: 'range',
        center: '59.91, 10.75',
        unit: 'mi',
        ranges: [{ from: 0, to: 8, name: 'Near' }, { from: 8, to: 20, name: 'Further' }, { from: 20, name: 'Far' }],
      },
    },
  };
  const connector = (performRequest: any) => new SearchUiConnector({ apiClient: { headers: {}, performRequest } });
  const filter = (field: string, type: string, ...values: unknown[]) => ({ filters: [{ field, type, values }] });

  // A text of one whole word is compared only under a field sort: docs/differences.md says why its scores differ.
  test.each<[string, object, object?]>([
    ['an empty box', { searchTerm: '' }],
    ['half a word', { searchTerm: 'green roa' }],
    ['words with a slip', { searchTerm: 'cofee' }, { fuzziness: true }],
    ['no fields named', { searchTerm: 'harb' }, { search_fields: undefined }],
    ['a later page', { searchTerm: 'black tea', current: 3 }],
    ['any of some values', { searchTerm: 'olive market', ...filter('brand', 'any', 'Acme', 'Echo') }],
    ['none of some values', filter('tags', 'none', 'red')],
    ['a range', filter('rank', 'all', { from: 5, name: 'High' })],
    ['a distance', filter('at', 'any', { from: 8, to: 20, name: 'Further' })],
    ['a filter that is no facet', filter('open', 'all', true)],
    ['another sort', { searchTerm: 'tea', sortList: [{ field: 'rating', direction: 'desc' }] }],
  ])('%s', (_, state, more) =>
    expectSameAnswers((send) =>
      connector(send).onSearch({ current: 1, resultsPerPage: 10, ...state }, { ...config, ...more })));

  test.each(['c', 'bak', 'green te', 'chese'])('autocomplete for %j', (searchTerm) =>
    expectSameAnswers((send) => connector(send).onAutocomplete({ searchTerm }, {
      results: { search_fields: { name: {} }, result_fields: { name: { snippet: {} } }, fuzziness: true },
      suggestions: { types: { documents: { fields: ['suggest'] } }, size: 4 },
    } as any)));
});
