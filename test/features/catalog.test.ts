import * as everything from 'neartime';
import * as core from 'neartime/core';
import * as features from 'neartime/features';
import { describe, expect, test } from 'vitest';
import { CATALOG, SERVICE_FEATURES } from '../../src/search/feature-catalog.js';
import { thrown } from '../support/observe.js';
import { expectError, expectRefusal } from '../support/setup.js';

const DOCS = [
  { id: 'a', text: 'red fox', tag: 'x', n: 1, at: '2024-03-15', place: [10, 59], parts: [{ n: 1 }] },
  { id: 'b', text: 'red owl', tag: 'y', n: 2, at: '2024-04-15', place: [11, 60], parts: [{ n: 2 }] },
];

const mapped = (properties) => ({ mappings: { properties } });
const byTag = { term: { tag: 'x' } };

/** The feature that is needed, a request, and the options of the index. */
const CASES: [string, object, object?][] = [
  ['fullText', { query: { match: { text: 'fox' } } }],
  ['fullText', { query: { term: { text: 'fox' } } }, mapped({ text: { type: 'text' } })],
  ['aggregations', { aggs: { months: { date_histogram: { field: 'at', calendar_interval: 'month' } } } }],
  ['dateMath', { query: { range: { at: { gte: '2024-03-01||+1M' } } } }],
  ['dateMath', { query: { range: { at: { lt: '2024-04-15', time_zone: 'Asia/Tokyo' } } } }],
  ['dateMath', {}, mapped({ at: { type: 'date', format: 'yyyy-MM-dd' } })],
  ['patterns', { query: { regexp: { text: 'r.*x' } } }],
  ['queryString', { query: { query_string: { query: 'text:fox AND n:[0 TO 1]' } } }],
  ['queryString', { query: { query_string: { query: 'at:<now-1d' } } }],
  ['scoring', { query: { dis_max: { queries: [byTag] } } }],
  ['scoring', { query: { term: { tag: { value: 'x', _name: 'named' } } } }],
  ['scoring', { min_score: 0.5 }],
  ['highlighting', { query: byTag, highlight: { fields: { tag: {} } } }],
  ['sourceFiltering', { _source: ['n'] }],
  ['suggestions', { query: byTag, suggest: { s: { text: 'foxx', term: { field: 'text' } } } }],
  ['collapsing', { collapse: { field: 'tag' } }],
  ['nested', { query: { nested: { path: 'parts', query: { term: { 'parts.n': 2 } } } } },
    mapped({ parts: { type: 'nested' } })],
  ['geo', { query: { geo_distance: { distance: '5km', place: [10, 59] } } }, mapped({ place: { type: 'geo_point' } })],
  ['collation', { sort: [{ tag: { order: 'desc', locale: 'sv' } }] }],
  ['customAnalysis', { query: { match: { text: 'fox' } } }, mapped({ text: { type: 'search_as_you_type' } })],
  ['lookups', { sort: ['same.n'] }, { lookups: { same: { index: 'things', field: 'id' } } }],
];

function search(store, request, options) {
  const index = store.createIndex('things', options);
  index.bulk(DOCS.map((put) => ({ put })), { refresh: true, atomic: true });
  return index.search(request);
}

describe.each(CASES)('%s, for %j', (name, request, options) => {
  test('is named by the error of a store that lacks it', () => {
    const error = thrown(() => search(core.createStore(), request, options));
    expectError(error, options ? 'invalid_setting' : 'invalid_request', `import { ${name} } from 'neartime/features'`);
  });

  test('is all that the core needs to answer as the whole library does', () => {
    const expected = search(everything.createStore(), request, options);
    expect(expected.total).toBeGreaterThan(0);
    expect(search(core.createStore({ features: [features[name]] }), request, options)).toEqual(expected);
  });
});

test('the core alone has the exact clauses, ISO dates, mappings and sorting', () => {
  const dated = { range: { at: { gte: '2024-03-15T00:00:00+01:00', lt: new Date(2e12) } } };
  const filter = [dated, { ids: { values: ['b'] } }];
  const request = { query: { bool: { filter, must_not: byTag } }, sort: [{ n: 'desc' }] };
  expect(search(core.createStore(), request, mapped({ tag: { type: 'keyword' } })).docs).toEqual([DOCS[1]]);
});

test('an analyser that only a language has names that import', () => {
  const store = core.createStore({ features: [features.fullText] });
  const options = mapped({ text: { type: 'text', analyzer: 'english' } });
  expectRefusal(() => search(store, CASES[0][1], options), 'invalid_request', 'neartime/languages');
});

test('the two entry points export the same names', () => {
  expect(Object.keys(core).sort()).toEqual(Object.keys(everything).sort());
});

test('stores do not share their features', () => {
  core.createStore({ features: [features.fullText] });
  expectRefusal(() => search(core.createStore(), CASES[0][1], {}), 'invalid_request', 'fullText');
});

test('what is no feature is refused', () => {
  for (const wrong of ['fullText', undefined, {}]) {
    expectRefusal(() => core.createStore({ features: [wrong as any] }), 'invalid_setting', 'features[0]');
  }
});

test("the core's catalog lists exactly what each feature brings", () => {
  const all = Object.entries<any>(features);
  for (const [name, feature] of all) expect(feature.name).toBe(name);
  for (const [table, listed] of Object.entries(CATALOG)) {
    for (const [name, feature] of all) {
      expect([...(listed[name] ?? [])].sort(), `${table} of ${name}`).toEqual(Object.keys(feature[table] ?? {}).sort());
    }
  }
  for (const [service, name] of Object.entries(SERVICE_FEATURES)) expect(features[name][service]).toBeDefined();
});
