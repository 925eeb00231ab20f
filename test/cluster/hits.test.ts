import { beforeAll, expect, test } from 'vitest';
import { shopRequest, TOPIC_NAMES } from '../support/searches/shop-requests.js';
import { shops } from '../support/searches/shops.js';
import { Twins } from './twins.js';

// NEARTIME_SEED=100000 explores other requests.
const FIRST_SEED = Number(process.env.NEARTIME_SEED ?? 0);
const COUNT = 200;

let twins: Twins;
beforeAll(async () => {
  twins = await Twins.of(shops());
});

async function expectNoDifferences(requests: object[]) {
  const found = [];
  for (const request of requests) {
    const difference = await twins.wholeDifference(request);
    if (difference) found.push(`${difference}\n${JSON.stringify(request)}`);
  }
  expect(found.sort((a, b) => a.length - b.length).slice(0, 6), `${found.length} differ`).toEqual([]);
}

test.each(TOPIC_NAMES)(`${COUNT} generated requests with %s`, async (topic) => {
  const requests = Array.from({ length: COUNT }, (_, at) => shopRequest(topic, FIRST_SEED + at));
  const finding = requests.map((request) => twins.local.search(request)).filter(({ hits, suggest }) =>
    suggest ? suggest.first.some(({ options }) => options.length) : hits.length);
  expect(finding.length).toBeGreaterThan(COUNT / 2);
  await expectNoDifferences(requests);
});

test('metadata fields, and keys that only tune a server', async () => {
  await expectNoDifferences([
    { query: { exists: { field: '_version' } } },
    { query: { exists: { field: '_routing' } } },
    { query: { exists: { field: '_ignored' } } },
    { query: { range: { _seq_no: { gte: 290 } } }, sort: [{ _seq_no: 'desc' }] },
    { query: { terms: { _index: [twins.name] } }, size: 0, aggs: { indices: { terms: { field: '_index' } } } },
    { query: { term: { _index: 'another' } } },
    { timeout: '5s', stats: ['a'], version: true, explain: false, profile: false, script_fields: {} },
  ]);
});
