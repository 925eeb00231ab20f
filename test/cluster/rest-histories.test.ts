import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Step } from '../rest/http.js';
import { expectSameAnswers } from './rest-twins.js';

const SEED = Number(process.env.NEARTIME_SEED ?? 1);
const HISTORIES = 40;
const STEPS = 60;

const oneOf = fc.constantFrom;
const joined = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(''));

const index = oneOf('@a', '@a', '@a', '@b', '@alias');
const id = oneOf('1', '2', '3', 'é/4');
const urlId = id.map(encodeURIComponent);
const refresh = oneOf('', '', '', 'refresh', 'refresh=true', 'refresh=false');

// Spelled as text, so that 2.0 stays a float. Most values fit the type that their field gets first, and some do not.
const FIELDS = {
  title: oneOf('"Buy milk"', '"buy bread and milk"', '"Call Ann"', '["Tea", "milk"]', 'null'),
  n: oneOf('1', '2', '7', '[3, 4]', 'null'),
  price: oneOf('0.1', '2.0', '19.99'),
  done: oneOf('true', 'false'),
  at: oneOf('"2025-03-01"', '"2025-03-02T10:00:00Z"'),
  owner: oneOf('{"name": "Ann"}', '{"age": 30}', '{}', '{"name": "Bo", "age": null}'),
  'owner.city': oneOf('"Oslo"'),
  any: oneOf('1', '"one"', '"2025-01-01"', 'true', '{"x": 1}', '[]', '1.5'),
};
const doc = fc
  .record(FIELDS, { requiredKeys: [] })
  .chain((all) =>
    fc.subarray(Object.entries(all)).map((some) => `{${some.map(([key, value]) => `"${key}": ${value}`).join(', ')}}`),
  );

const guard: fc.Arbitrary<Record<string, string | number>> = fc.oneof(
  { weight: 6, arbitrary: fc.constant({}) },
  fc.record({ if_seq_no: fc.nat(12), if_primary_term: oneOf(1, 1, 1, 2) }),
  fc.record({ version: fc.nat(6), version_type: oneOf('external', 'external_gte') }),
);
const writeQuery = joined(
  '?',
  refresh,
  guard.map((each) => `&${new URLSearchParams(each as Record<string, string>)}`),
);
const updateBody = joined(
  '{"doc": ',
  doc,
  fc.oneof(
    oneOf('', '', ', "doc_as_upsert": true', ', "detect_noop": false', ', "_source": true'),
    joined(', "upsert": ', doc),
  ),
  '}',
);

const bulkItem = fc
  .record({ action: oneOf('index', 'create', 'update', 'delete'), _index: index, _id: id, guard, doc, updateBody })
  .map(({ action, guard, doc, updateBody, ...meta }) => [
    { [action]: { ...meta, ...(['index', 'delete'].includes(action) && guard) } },
    ...(action === 'delete' ? [] : [action === 'update' ? updateBody : doc]),
  ]);

const query = oneOf<object>(
  { match_all: {} },
  { match: { title: 'milk' } },
  { term: { title: 'Buy milk' } },
  { term: { 'title.keyword': 'Buy milk' } },
  { range: { n: { gte: 2 } } },
  { range: { price: { lte: 0.1 } } },
  { range: { at: { gt: '2025-03-01' } } },
  { exists: { field: 'owner' } },
  { bool: { must_not: { term: { done: true } } } },
);
const search = fc.record(
  {
    query,
    // The id settles ties, which the server leaves to an internal order.
    sort: oneOf<unknown>(['_id'], [{ n: { order: 'desc', unmapped_type: 'long' } }, '_id'], [{ _id: 'desc' }]),
    size: oneOf(0, 2, 10),
    from: oneOf(0, 1),
    version: fc.boolean(),
    seq_no_primary_term: fc.boolean(),
    track_total_hits: oneOf<unknown>(true, false, 2),
    aggs: oneOf<object>({ titles: { terms: { field: 'title.keyword' } } }, { top: { max: { field: 'n' } } }),
  },
  { requiredKeys: ['sort'] },
);

const step = (line: fc.Arbitrary<string>, body?: fc.Arbitrary<unknown>) =>
  (body ? fc.tuple(line, body) : fc.tuple(line)) as fc.Arbitrary<Step>;
const realtime = oneOf('', '?realtime=false', '?realtime=false&refresh=true', '?_source=false');

const anyStep = fc.oneof(
  { weight: 4, arbitrary: step(joined('PUT /', index, '/_doc/', urlId, writeQuery), doc) },
  { weight: 3, arbitrary: step(joined('POST /', index, '/_update/', urlId, writeQuery), updateBody) },
  {
    weight: 2,
    arbitrary: step(
      joined('POST /_bulk?', refresh),
      fc.array(bulkItem, { minLength: 1, maxLength: 5 }).map((all) => all.flat()),
    ),
  },
  { weight: 4, arbitrary: step(joined('POST /', oneOf('@a', '@b', '@alias'), '/_search'), search) },
  step(joined('PUT /', index, '/_create/', urlId, writeQuery), doc),
  step(joined('DELETE /', index, '/_doc/', urlId, writeQuery)),
  step(joined(oneOf('GET /', 'HEAD /'), index, oneOf('/_doc/', '/_source/'), urlId, realtime)),
  step(joined('POST /', index, '/_mget', realtime), fc.record({ ids: fc.array(id, { minLength: 1, maxLength: 3 }) })),
  step(joined('POST /', oneOf('@a', '@a,@b', '@*'), '/_count'), fc.record({ query })),
  step(joined('POST /', index, '/_refresh')),
  step(
    joined(
      oneOf(
        'POST /@a/_flush',
        'GET /@a/_mapping',
        'GET /@b/_mapping',
        'PUT /@a/_alias/@other',
        'DELETE /@a/_alias/@other',
      ),
    ),
  ),
  step(
    joined(
      'POST /',
      index,
      oneOf('/_delete', '/_update'),
      '_by_query?',
      oneOf('', 'conflicts=proceed', 'refresh=true'),
    ),
    fc.record({ query, sort: fc.constant(['_id']) }),
  ),
);

const settings = { refresh_interval: -1 };
const TEXT = { type: 'text', fields: { keyword: { type: 'keyword', ignore_above: 256 } } };
const SET_UP: Step[] = [
  ['PUT /@a', { settings, mappings: { properties: { n: { type: 'long' } } }, aliases: { '@alias': {} } }],
  ['PUT /@b', { settings, mappings: { dynamic: 'strict', properties: { title: TEXT, n: { type: 'long' } } } }],
];

test(`${HISTORIES} generated histories of ${STEPS} requests get the node's statuses and bodies`, async () => {
  const histories = fc.sample(fc.array(anyStep, { minLength: STEPS, maxLength: STEPS }), {
    seed: SEED,
    numRuns: HISTORIES,
  });
  const statuses = new Set<number>();
  for (const history of histories) {
    for (const status of await expectSameAnswers([...SET_UP, ...history])) statuses.add(status);
  }
  expect([...statuses].sort()).toEqual([200, 201, 400, 404, 409]);
});
