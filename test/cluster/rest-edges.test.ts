import Searchkit from 'searchkit';
import { expect, test } from 'vitest';
import type { Step } from '../rest/http.js';
import { expectSameAnswers } from './rest-twins.js';

const settings = { refresh_interval: -1 };
const create = (name: string, mappings?: object, more?: object): Step => [
  `PUT /@${name}`,
  { settings: { ...settings, ...more }, mappings },
];
const each = (line: string, ...bodies: unknown[]) => bodies.map((body): Step => [line, body]);
const lines = (...all: string[]) => all.map((line): Step => [line]);
const withField = (field: object) => ({ mappings: { properties: { field } } });

const BOOKS: Step[] = [
  create('a', { properties: { count: { type: 'integer' }, hidden: { type: 'text', index: false } } }),
  [
    'POST /@a/_bulk?refresh',
    [
      { title: 'The quick fox', n: 1, price: 0.1, at: '2025-01-01', ok: true, by: { name: 'Ann', age: 30 } },
      { title: 'A quick brown dog', n: 2, price: 2.5, count: 4, by: { name: 'Bo' } },
      { title: 'Slow' },
    ].flatMap((doc, i) => [{ index: { _id: i + 1 } }, doc]),
  ],
];

const CASES: Record<string, Step[]> = {
  'creating and deleting indices': [
    ...lines('HEAD /@a', 'GET /@a', 'DELETE /@a', 'DELETE /@a?ignore_unavailable=true', 'PUT /@A', 'PUT /@a%20b'),
    ...each(
      'PUT /@a',
      '{"mappings":',
      { other: 1 },
      { settings: { other: 1 } },
      { settings: { refresh_interval: '1.5s' } },
    ),
    ...each('PUT /@a', { settings: { refresh_interval: 1000 } }, { settings: { number_of_shards: 0 } }),
    ...each('PUT /@a', withField({ type: 'txet' }), withField({ type: 'text', analyser: 'x' }), {
      mappings: { x: {} },
    }),
    ...each('PUT /@a', withField({ type: 'text', analyzer: 'x' }), withField({ type: 'text', analyzer: 'folding' })),
    ...lines(
      'HEAD /@a',
      'PUT /@a',
      'PUT /@a',
      'HEAD /@a',
      'GET /@a',
      'GET /@*',
      'HEAD /@z*',
      'POST /@a',
      'DELETE /@a',
      'HEAD /@a',
    ),
    ...lines('GET /@a/_nothing/x/y', 'POST /@z*/_refresh', 'POST /@z/_refresh'),
  ],
  settings: [
    create('a', {}, { index: { number_of_replicas: 0 }, 'index.max_result_window': 5 }),
    ...each('PUT /@a/_settings', { number_of_shards: 2 }, {}, { index: { max_refresh_listeners: 0 } }, { other: 1 }),
    ['PUT /@a/_doc/1?refresh=wait_for', {}],
    ['POST /@a/_bulk?refresh=wait_for', [{ delete: { _id: '9' } }, { create: { _id: '1' } }, {}]],
    ...each('POST /@a/_search', { size: 5 }, { size: 6 }),
    ['PUT /@a/_doc/2', {}],
    ['PUT /@a/_settings', { refresh_interval: '10ms', max_refresh_listeners: null }],
    ['PUT /@a/_doc/3?refresh=wait_for', {}],
    ...lines('GET /@a/_count', 'GET /@a/_settings', 'GET /@a/_settings/index.max*?flat_settings=true'),
    ...lines('POST /@a/_forcemerge', 'POST /@a/_flush', 'GET /@a/_stats/docs?filter_path=**.count'),
    ['GET /_cluster/health/@a?filter_path=-cluster_name,-number_of*,-task*,-*percent*'],
  ],
  'dynamic mapping': [
    create('a'),
    ['PUT /@a/_doc/1', '{"f":1.0,"g":1e3,"wide":9007199254740993,"e":{},"z":null,"y":[],"a.b":[{"c":true}]}'],
    ['PUT /@a/_doc/2', { d1: '2020/01/01', d2: '2020-01', d3: '2020', d4: '2020-01-01 10:00:00', d5: '2020-13-01' }],
    ...each('PUT /@a/_doc/3', { m: [1, 2.5] }, { m: ['a', 1] }, { f: 'x' }, { e: 1 }, { f: { x: 1 } }, { 'f.x': 1 }),
    ...each('PUT /@a/_doc/3', { _id: 'x' }, { '': 1 }, { 'p..q': 1 }, { d2: '2020-01-01 10:00:00' }, { f: true }),
    ['PUT /@a/_doc/3', '{"constructor":1,"__proto__":{"x":1}}'],
    ['PUT /@a/_create/3', { kept: 1 }],
    ...lines('GET /@a/_mapping', 'GET /@a/_doc/3'),
    create('b', {
      date_detection: false,
      numeric_detection: true,
      dynamic_templates: [
        { ids: { match: '*_id', unmatch: 'n*', mapping: { type: 'keyword' } } },
        { small: { path_match: 'o.*', match_mapping_type: 'long', mapping: { type: 'short' } } },
      ],
      properties: { off: { dynamic: false, properties: { on: { type: 'long' } } }, raw: { enabled: false } },
    }),
    ['PUT /@b/_doc/1?refresh', { a_id: 1, n_id: '1', o: { p: 1 }, at: '2020-01-01', off: { x: 1 }, raw: { x: 1 } }],
    ['GET /@b/_mapping'],
    ...each('POST /@b/_count', ...['a_id', 'off.x', 'raw.x'].map((field) => ({ query: { term: { [field]: 1 } } }))),
    create(
      'c',
      { properties: { list: { type: 'nested', properties: { n: { type: 'long' } } } } },
      { 'mapping.total_fields.limit': 4 },
    ),
    ...each('PUT /@c/_doc/1', { list: [{ n: 'x' }] }, { list: [{ n: 1, m: 1 }] }, { a: 1, b: 1, c: 1 }),
  ],
  'changing a mapping': [
    ...BOOKS,
    ...each(
      'PUT /@a/_mapping',
      ...[
        { type: 'long' },
        { type: 'text', analyzer: 'simple' },
        { type: 'text', fields: { raw: { type: 'keyword' } } },
      ].map((title) => ({ properties: { title } })),
      { properties: { 'by.city': { type: 'keyword' } }, _meta: { v: 2 } },
      { dynamic: 'strict' },
      '{"properties":',
    ),
    ...each('PUT /@a/_doc/9', { other: 1 }, { by: { other: null } }, { by: { city: 'Oslo' } }),
    ['GET /@a/_mapping'],
  ],
  'malformed writes': [
    create('a'),
    ...each('PUT /@a/_doc/1', undefined, '{"n":', '[1]', '{"n":1,"n":2}', '{n:1}', 'null'),
    ...[
      'refresh=soon',
      'other=1',
      'version=2',
      'if_seq_no=1',
      'op_type=x',
      'version_type=external',
      'require_alias=true',
    ].map((query): Step => [`PUT /@a/_doc/1?${query}`, {}]),
    [`PUT /@a/_doc/${'é'.repeat(257)}`, {}],
    ...each('POST /@a/_update/1', {}, { other: 1 }, '{"doc":', { doc: 1 }, { doc: {} }),
    ...each(
      'POST /@a/_bulk',
      undefined,
      '{"index":{}}\n{}',
      '\n',
      [{ other: {} }, {}],
      ['{"index":', {}],
      [{ delete: {} }],
    ),
    ...each('POST /@a/_bulk', [{ index: {} }, {}, { index: { other: 1 } }, {}], [{ update: { _id: '1' } }, '{"doc"']),
    ['POST /_bulk', [{ index: {} }, {}]],
    [
      'POST /@a/_bulk?refresh',
      [{ index: { _id: '' } }, {}, { index: { _id: '2' } }, '{"n":', { delete: { _index: '@z', _id: '1' } }],
    ],
    ...each('POST /@a/_mget', {}, { other: 1 }, { docs: [{}] }, { docs: [{ _index: '@z', _id: '1' }] }),
    ...lines('GET /@a/_count', 'GET /@z/_doc/1', 'DELETE /@z/_doc/1', 'GET /@a/_doc/1?realtime=maybe'),
  ],
  'generated ids, routing and new indices': [
    ['POST /@a/_doc?refresh', { n: 1 }],
    ['PUT /@a/_doc/1?routing=r&refresh', { n: 2 }],
    ['POST /@a/_update/1?routing=r&refresh', { doc: { n: 3 } }],
    ...lines('GET /@a/_doc/1?routing=r', 'GET /@a/_doc/1?version=1', 'GET /@a/_search?sort=n:desc'),
    ['POST /@b/_update/1', { doc: {} }],
    ['POST /_bulk', [{ delete: { _index: '@c', _id: '1' } }, { create: { _index: '@c' } }, {}]],
    create('d', { _routing: { required: true } }),
    ...lines('HEAD /@b', 'GET /@d/_doc/1', 'DELETE /@d/_doc/1'),
  ],
  aliases: [
    create('a'),
    create('b'),
    ...lines(
      'PUT /@a/_alias/@x',
      'PUT /@b/_alias/@x',
      'PUT /@a/_alias/@b',
      'PUT /@z/_alias/@x',
      'PUT /@x',
      'DELETE /@x',
    ),
    ...lines(
      'GET /_alias/@x',
      'GET /@a/_alias',
      'HEAD /_alias/@x',
      'HEAD /_alias/@y',
      'GET /_alias/@y',
      'GET /@x/_doc/1',
    ),
    ['PUT /@x/_doc/1', {}],
    ['PUT /@b/_alias/@x', { is_write_index: true }],
    ['PUT /@a/_alias/@x', { is_write_index: true }],
    ['PUT /@x/_doc/1?refresh', { n: 1 }],
    ['PUT /@a/_doc/1?refresh', { n: 2 }],
    ['POST /@x/_search', { sort: 'n', aggs: { by: { terms: { field: '_index' } }, sum: { sum: { field: 'n' } } } }],
    ['POST /@*,-@b/_count'],
    ['POST /@x/_count', { query: { term: { _index: '@b' } } }],
    ['POST /_aliases', { actions: [{ add: { index: '@a', alias: '@y' } }, { add: { index: '@z', alias: '@y' } }] }],
    ...each('POST /_aliases', { actions: [] }, { actions: [{ remove: { index: '@a', alias: '@y' } }] }),
    ['POST /_aliases', { actions: [{ add: { index: '@a', alias: '@b' } }, { remove_index: { index: '@b' } }] }],
    ...lines('GET /@*/_alias', 'GET /@b/_doc/1'),
  ],
  searches: [
    ...BOOKS,
    ...each(
      'POST /@a/_search',
      {},
      { query: { match: { title: 'quick fox' } } },
      { query: { match: { title: 'quick' } }, from: 1 },
    ),
    ...each(
      'POST /@a/_search',
      { sort: ['_score'] },
      { sort: ['n'], track_scores: true },
      { from: 5 },
      { _source: false },
    ),
    [
      'POST /@a/_search',
      { sort: [{ count: 'desc' }, 'price', 'at', 'ok', 'by.name.keyword', { x: { unmapped_type: 'float' } }] },
    ],
    ['POST /@a/_search', { sort: ['price', '_id'], search_after: [0.1, '1'] }],
    ['POST /@a/_search', '{"sort":["at","_id"],"search_after":[9223372036854775807,"2"]}'],
    ...each(
      'POST /@a/_search',
      { other: 1 },
      '{"query":',
      { query: { other: {} } },
      { size: -1 },
      { size: 10_001 },
      { cursor: 'x' },
    ),
    ...each(
      'POST /@a/_search?sort=_id',
      ...[['*'], [], '_none_', ['_source']].map((stored_fields) => ({ stored_fields })),
      { stored_fields: ['*'], _source: { excludes: [] } },
      { aggs: {} },
    ),
    ...lines('GET /@a/_search?sort=_id&stored_fields=title,_source'),
    ...each('POST /@a/_search', { sort: 'title' }, { sort: 'other' }, { aggs: { a: { terms: { field: 'title' } } } }),
    ...each(
      'POST /@a/_search',
      ...[{ term: { n: 'x' } }, { range: { at: { gt: 'x' } } }, { match: { hidden: 'x' } }].map((query) => ({ query })),
    ),
    ...lines('GET /@z/_search', 'GET /@z*/_search', 'GET /@a,@z/_search?ignore_unavailable=true&size=1&sort=n:desc'),
    ...lines(
      'GET /@a/_search?rest_total_hits_as_int&size=0',
      'GET /@a/_search?filter_path=hits.hits._source.by.name,took',
    ),
    ['POST /@a/_count', { size: 1 }],
    ...each(
      'POST /@a/_msearch',
      [{}, { size: 1 }, { index: '@z' }, {}, {}, { sort: 'title' }],
      [{}, { other: 1 }],
      '{}\n{}',
    ),
  ],
  'the parts of a search beyond the query': [
    ...BOOKS,
    ...lines('GET /@a/_search?q=quick', 'GET /@a/_count?q=title:quick%20AND%20n:>1', 'GET /@a/_count?q=title:('),
    ...lines(
      'GET /@a/_search?q=quick+fox&df=title&default_operator=AND&_source=by.name',
      'GET /@a/_search?sort=_seq_no:desc',
    ),
    ...lines('GET /@a/_doc/1?_source_includes=by,n&_source_excludes=*.age', 'GET /@a/_source/1?_source=ti*'),
    ['POST /@a/_mget?_source=n', { docs: [{ _id: '1' }, { _id: '2', _source: ['by'] }] }],
    ['POST /@a/_update/1?_source=n', { doc: {} }],
    ...each(
      'POST /@a/_search',
      { _source: { excludes: ['by'] }, fields: ['at', 'title'] },
      { query: { match: { title: { query: 'quick', _name: 'q' } } }, highlight: { fields: { title: {} } } },
      { size: 0, suggest: { s: { text: 'quik', term: { field: 'title' } } } },
      { collapse: { field: 'by.name.keyword' }, sort: ['_id'] },
      { collapse: { field: 'count', inner_hits: { name: 'all', sort: ['_id'] } }, sort: ['_id'] },
      { query: { match: { title: 'fox' } }, aggs: { top: { top_hits: { highlight: { fields: { title: {} } } } } } },
      { query: { match: { title: 'quick fox' } }, min_score: 1 },
      { sort: { 'title.keyword': { locale: 'sv' } } },
    ),
    create('b', { properties: { list: { type: 'nested' } } }),
    ['PUT /@b/_doc/1?refresh', { list: [{ name: 'Ann' }, { name: 'Bo' }] }],
    [
      'POST /@b/_search',
      { query: { nested: { path: 'list', query: { match: { 'list.name': 'bo' } }, inner_hits: {} } } },
    ],
    [
      'POST /@a,@b/_search',
      { size: 0, aggs: { top: { top_hits: { _source: false, size: 4, sort: ['_index', '_id'] } } } },
    ],
  ],
  'analysers from the settings': [
    create(
      'a',
      { properties: { title: { type: 'text', analyzer: 'grams', search_analyzer: 'standard' } } },
      {
        analysis: {
          analyzer: { grams: { tokenizer: 'standard', filter: ['lowercase', 'starts'] } },
          filter: { starts: { type: 'edge_ngram', min_gram: 2, max_gram: 4 } },
        },
      },
    ),
    ['PUT /@a/_doc/1?refresh', { title: 'Quick', added: 'later' }],
    ['POST /@a/_count', { query: { match: { title: 'qui' } } }],
    ...each('POST /@a/_analyze', { text: 'Quick', field: 'title' }, { text: 'Quick', analyzer: 'grams' }),
    [
      'POST /@a/_analyze',
      { text: 'The Fox', tokenizer: 'whitespace', filter: ['starts', { type: 'stop', stopwords: ['Th'] }] },
    ],
    [
      'POST /_analyze',
      { text: '<p>Café au lait </p>', tokenizer: 'standard', filter: ['asciifolding'], char_filter: ['html_strip'] },
    ],
    ['PUT /@a/_doc/2', { title: { an: 'object' } }],
    ['POST /@a/_analyze', { text: 'The Fox', normalizer: 'lowercase' }],
    ['POST /_analyze', { text: ['a b', 'c'], tokenizer: 'whitespace' }],
    ['GET /@a/_settings'],
    ['PUT /@b', { settings: { analysis: { analyzer: { a: { tokenizer: 'other' } } } } }],
  ],
  'scrolls and points in time': [
    ...BOOKS,
    ['POST /@a/_search?scroll=1m', { size: 2, sort: 'n', aggs: { top: { max: { field: 'n' } } } }],
    ['POST /@a/_search/point_in_time?keep_alive=1m'],
    ['DELETE /@a/_doc/3?refresh'],
    ...each(
      'POST /_search/scroll',
      { scroll_id: '$scroll', scroll: '1m' },
      { scroll_id: '$scroll', scroll: '1m' },
      { scroll_id: 'x' },
      {},
    ),
    ...each('DELETE /_search/scroll', { scroll_id: ['$scroll'] }, { scroll_id: '$scroll' }),
    ['POST /_search/scroll', { scroll_id: '$scroll' }],
    ...each('POST /@a/_search?scroll=1m', { size: 0 }, { from: 1 }, { track_total_hits: false }),
    ...lines('GET /@a/_search?scroll=2d', 'GET /@a/_search?scroll=5', 'POST /@a/_search/point_in_time'),
    ['POST /_search', { pit: { id: '$pit', keep_alive: '1m' }, sort: 'n', search_after: [1] }],
    ['POST /@a/_search', { pit: { id: '$pit' } }],
    ['DELETE /_search/point_in_time', { pit_id: ['$pit'] }],
    ['POST /_search', { pit: { id: '$pit' } }],
  ],
  'writes by query': [
    ...BOOKS,
    ['PUT /@a/_doc/1', { n: 1 }],
    ...each('POST /@a/_delete_by_query', {}, { query: { other: {} } }),
    ['POST /@a/_delete_by_query?refresh=wait_for', { query: { match_all: {} } }],
    ...lines(
      'POST /@a/_update_by_query?scroll_size=1',
      'POST /@a/_update_by_query?scroll_size=2&conflicts=proceed&refresh',
    ),
    ['POST /@a/_delete_by_query?max_docs=2&refresh', { query: { match_all: {} }, sort: ['_id'] }],
    ['GET /@a/_search?version=true'],
  ],
  analysis: [
    ...BOOKS,
    ...each(
      'POST /_analyze',
      { text: 'Wi-Fi für 3 Gäste' },
      { text: ['a b', 'c'], analyzer: 'whitespace' },
      {},
      { text: 'a', field: 'a' },
    ),
    ...each('POST /@a/_analyze', { text: ['A b', 'c'] }, { text: 'a', analyzer: 'other' }),
    ...each('POST /@a/_analyze', ...['title', 'title.keyword', 'other', 'n'].map((field) => ({ text: 'A b', field }))),
  ],
};

test.each(Object.keys(CASES))('%s', (name) => expectSameAnswers(CASES[name]));

test('the requests that Searchkit makes by default', async () => {
  const sent: unknown[] = [];
  const msearch = async (requests: any[]) => (sent.push(...requests.flatMap(({ body }) => [{}, body])), []);
  const searchkit = new Searchkit({
    connection: { msearch },
    search_settings: {
      search_attributes: [{ field: 'title', weight: 3 }, 'by.name'],
      result_attributes: ['title', 'n'],
      highlight_attributes: ['title'],
      snippet_attributes: ['by.name:20'],
      facet_attributes: [
        { attribute: 'by', field: 'by.name.keyword', type: 'string' },
        { attribute: 'n', field: 'n', type: 'numeric' },
      ],
    },
  });
  const states = [
    { facets: ['*'], hitsPerPage: 2, page: 1 },
    { query: 'quack fo', facets: ['by', 'n'] },
    { query: 'ann', facetFilters: [['by:Ann', 'by:Bo']], numericFilters: ['n>=1'] },
    { facetName: 'by', facetQuery: 'a', filters: 'n:1 OR by:Bo' },
  ];
  await searchkit.handleInstantSearchRequests(states.map((params) => ({ indexName: 'books', params })) as any);
  expect(await expectSameAnswers([...BOOKS, ['POST /@a/_msearch', sent]])).toEqual([200, 200, 200]);
});
