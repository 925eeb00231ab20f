import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { corpus } from '../support/searches/corpora.js';
import { FEATURE_CLAUSES, featureRequest } from '../support/searches/feature-queries.js';
import { query } from '../support/searches/queries.js';
import { Values } from '../support/searches/values.js';
import { Twins } from './twins.js';

const FIRST_SEED = Number(process.env.NEARTIME_SEED ?? 0);
const COUNT = 40;

describe.each([['notes', true], ['notes', false], ['earthquakes', true]])('%s, mapped: %s', (name, mapped) => {
  const data = corpus(name, { mapped });
  const draws = () => Array.from({ length: COUNT }, (_, seed) => new Values(data, new Random(FIRST_SEED + seed)));
  let twins: Twins;
  beforeAll(async () => {
    twins = await Twins.of(data);
  });

  test.each(Object.keys(FEATURE_CLAUSES))('%s', async (clause) => {
    const requests: any[] = draws().map((draw) => featureRequest(draw, clause));
    const found = [];
    for (const request of requests) {
      const difference = await twins.difference(request);
      if (difference) found.push(`${difference.slice(0, 250)}\n${JSON.stringify(request)}`);
    }
    expect(found.sort((a, b) => a.length - b.length).slice(0, 3), `${found.length} differ`).toEqual([]);
    expect(requests.filter((request) => twins.local.count(request.query)).length).toBeGreaterThan(COUNT / 5);
  });

  test('matched_queries', async () => {
    for (const draw of draws().slice(0, 15)) {
      const should = [...'abc'].map((_name) => ({ constant_score: { filter: query(draw, false, 1), _name } }));
      const request = { query: { bool: { should } } };
      const theirs = (await twins.ask(request)).body.hits.hits.map((hit: any) => hit.matched_queries.sort());
      expect(twins.local.search(request).hits.map((hit) => hit.matched_queries)).toEqual(theirs);
    }
  });
});
