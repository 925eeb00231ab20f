import { expect, test } from 'vitest';
import { aggregations, document, MAPPINGS, query } from '../aggregations/generated.js';
import { Random } from '../support/random.js';
import { corpus, CORPUS_NAMES } from '../support/searches/corpora.js';
import { aggregations as corpusAggregations } from '../support/searches/aggregations.js';
import { Values } from '../support/searches/values.js';
import { Twins } from './twins.js';

const FIRST_SEED = Number(process.env.NEARTIME_SEED ?? 0);

async function expectNoDifferences(twins: Twins, requests: object[]) {
  const found: string[] = [];
  for (const request of requests) {
    const difference = await twins.difference(request);
    if (difference) found.push(`${difference}\n${JSON.stringify(request)}`);
  }
  expect(found.sort((a, b) => a.length - b.length).slice(0, 5), `${found.length} differ`).toEqual([]);
}

test.each(CORPUS_NAMES)('%s: generated aggregations', async (name) => {
  const data = corpus(name);
  const draw = new Values(data, new Random(FIRST_SEED + 1));
  const requests = draw.random.list(150, 150, () => ({ size: 0, aggs: corpusAggregations(draw) }));
  await expectNoDifferences(await Twins.of(data), requests);
});

/** Whether a server takes an aggregation where it stands, and means by it what we do. */
function comparable(aggs: object, isTop = true): boolean {
  return Object.values(aggs).every(({ composite, terms, aggs: below = {} }) =>
    (isTop || !composite) && !(terms?.min_doc_count === 0 && 'missing' in terms) && comparable(below, false));
}

test('nested objects, distances and pages of a composite', async () => {
  const random = new Random(FIRST_SEED + 2);
  const docs = Array.from({ length: 40 }, (_, id) => document(random, id));
  // A server counts a document again for each of its numbers that falls in the same bucket of a composite.
  for (const doc of docs) doc.n = [doc.n].flat()[0] ?? null;
  const requests = random
    .list(400, 400, () => ({ size: 0, query: { bool: { filter: query(random) } }, aggs: aggregations(random, 3) }))
    .filter(({ aggs }) => comparable(aggs));
  expect(requests.length).toBeGreaterThan(200);
  await expectNoDifferences(await Twins.of({ docs, mappings: MAPPINGS }), requests);
});
