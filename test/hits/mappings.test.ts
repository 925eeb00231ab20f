import { afterEach, beforeEach, expect, type MockInstance, test, vi } from 'vitest';
import { found, holding, indexed } from '../search/indexed.js';
import { record, thrown } from '../support/observe.js';

let warn: MockInstance;
beforeEach(() => void (warn = vi.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

test.each([
  ['analyser', 'analyzer'],
  ['searchAnalyzer', 'search_analyzer'],
  ['normaliser', 'normalizer'],
  ['feilds', 'fields'],
  ['ignoreAbove', 'ignore_above'],
  ['Type', 'type'],
])('the parameter %s warns once, and names %s', (slip, meant) => {
  for (let i = 0; i < 2; i++) holding([], { type: 'text', [slip]: 'x' });
  expect(warn.mock.calls).toEqual([[expect.stringMatching(`mappings.properties.f: "${slip}".*"${meant}"`)]]);
});

test('the parameters of a server cause no warning', () => {
  const names = `boost coerce doc_values eager_global_ordinals enabled fielddata index index_options index_phrases
    index_prefixes locale meta norms position_increment_gap similarity store term_vector search_quote_analyzer path
    split_queries_on_whitespace ignore_z_value dims dimension method relations subobjects value script metrics variant
    time_series_metric max_shingle_size preserve_separators contexts orientation depth_limit case_level rules`;
  holding([], { type: 'long', ...Object.fromEntries(names.split(/\s+/).map((name) => [name, true])) });
  expect(warn.mock.calls).toEqual([]);
});

test('metadata fields can be searched and sorted, and a field of the document wins', () => {
  const index = indexed([{}, { _version: 70, _index: 'mine' }, { n: 'many' }], {
    n: { type: 'long', ignore_malformed: true },
  });
  const live = record(index.search$({ query: { range: { _version: { gt: 1 } } } }));
  const { seqNo } = index.put({ id: 0, again: true }, { refresh: true });
  expect(live.values.map(({ total }) => total)).toEqual([1, 2]);
  expect(found(index, { exists: { field: '_version' } })).toEqual([0, 1, 2]);
  expect(index.search({ sort: '_version' }).hits.map(({ sort }) => sort![0])).toEqual([1, 2, 70]);
  expect(found(index, { range: { _seq_no: { gte: seqNo } } })).toEqual([0]);
  expect(found(index, { terms: { _index: ['things'] } })).toEqual([0, 2]);
  expect(found(index, { term: { _ignored: 'n' } })).toEqual([2]);
});

test('a metadata field that no server searches gets a warning', () => {
  expect(found(indexed([{}, { _source: 'web' }]), { exists: { field: '_source' } })).toEqual([1]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('"_source"')]]);
});

test.each([
  { type: 'geo_point' },
  { type: 'completion' },
  { type: 'completion', contexts: [{ name: 'kind', type: 'category' }] },
  { type: 'icu_collation_keyword', language: 'no such language' },
  { type: 'nested', properties: { a: { type: 'long', copy_to: 'n' } } },
  { type: 'nested', properties: { a: 'long' } },
])('a field mapped as %j takes any value', (f) => {
  const docs = [{ f: 'text' }, { f: { a: { b: 1 } } }, { f: [[true], { a: 'x' }] }];
  expect(indexed(docs, { f, n: { type: 'long' } }).count()).toBe(3);
});

test('a mistake inside a nested field fails the requests that name it', () => {
  const index = holding([], { type: 'nested', properties: { a: 'long' } });
  const error = thrown(() => index.count({ nested: { path: 'f', query: { match_all: {} } } }));
  expect(error.message).toContain('mappings.properties.f.properties.a');
});
