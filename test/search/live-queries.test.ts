import fc from 'fast-check';
import { createStore } from 'neartime';
import { expect, test } from 'vitest';
import { record } from '../support/observe.js';
import { VirtualClock } from '../support/virtual-clock.js';

type Doc = Record<string, any>;
/** A clause, and which documents it matches. */
type Model = [query: object, matches: (doc: Doc) => boolean];

const word = fc.constantFrom('ab', 'abc', 'b', 'ca');
const text = fc.array(word, { minLength: 1, maxLength: 4 }).map((words) => words.join(' '));
const doc = fc.record({ t: text, u: text, late: text, n: fc.nat(5) }, { requiredKeys: [] });

const wordsIn = (value = ''): string[] => value.split(' ');
const anywhere = ({ t, u, late }: Doc, wanted: string) => [t, u, late].some((each) => wordsIn(each).includes(wanted));
const has = (wanted: string) => ({ t }: Doc) => wordsIn(t).includes(wanted);
const pair = (fits: (first: string, second: string, distance: number) => boolean) => ({ t }: Doc) =>
  wordsIn(t).some((first, i, all) => all.some((second, j) => i !== j && fits(first, second, Math.abs(j - i - 1))));

const model = fc.tuple(word, word, fc.nat(3)).chain(([a, b, n]) => fc.constantFrom<Model>(
  [{ match_phrase: { t: { query: `${a} ${b}`, slop: n } } }, pair((x, y, far) => x === a && y === b && far <= n)],
  [{ match_phrase_prefix: { t: `${a} ${b[0]}` } }, pair((x, y, far) => x === a && y[0] === b[0] && !far)],
  [{ multi_match: { query: a } }, (each) => anywhere(each, a)],
  [{ multi_match: { query: a, fields: ['la*'] } }, ({ late }) => wordsIn(late).includes(a)],
  [
    { multi_match: { query: `${a} ${b}`, type: 'cross_fields', operator: 'and' } },
    (each) => anywhere(each, a) && anywhere(each, b),
  ],
  [{ regexp: { t: `${a}.*` } }, ({ t = '' }) => t.startsWith(a)],
  [{ query_string: { query: `${a} AND NOT n:>${n}` } }, (each) => anywhere(each, a) && !(each.n > n)],
  [{ simple_query_string: { query: `${a} + -${b}`, fields: ['t'] } }, (each) => has(a)(each) && !has(b)(each)],
  [
    { dis_max: { queries: [{ match: { t: { query: a, _name: 'a' } } }, { term: { n: { value: n, _name: 'n' } } }] } },
    (each) => has(a)(each) || each.n === n,
  ],
  [{ boosting: { positive: { match: { t: a } }, negative: { match: { u: b } }, negative_boost: 0.5 } }, has(a)],
  [{ function_score: { query: { match: { t: a } }, gauss: { n: { origin: n, scale: 2 } } } }, has(a)],
  [{ function_score: { field_value_factor: { field: 'n', missing: 0 }, min_score: n } }, (each) => (each.n ?? 0) >= n],
));

const write = fc.tuple(fc.nat(5), fc.constantFrom('put', 'update', 'update', 'delete'), doc);

test('live searches with the features\' clauses equal fresh ones, and match what a naive model matches', () => {
  const rounds = fc.array(fc.array(write, { minLength: 1, maxLength: 3 }), { minLength: 3, maxLength: 8 });
  fc.assert(fc.property(model, fc.boolean(), fc.boolean(), rounds, ([query, matches], sorted, mapped, history) => {
    const mappings = mapped ? { properties: { u: { type: 'text' }, n: { type: 'long' } } } : undefined;
    const index = createStore({ scheduler: new VirtualClock() }).createIndex<any>('things', { mappings });
    const docs = new Map<string, Doc>();
    const request = { query, size: 3, ...sorted && { sort: 'n' } };
    const live = record(index.search$(request));
    for (const writes of history) {
      for (const [number, verb, fields] of writes) {
        const id = `${number}`;
        if (verb === 'delete') {
          if (docs.delete(id)) index.delete(id);
        } else index.put(docs.set(id, { ...verb === 'update' && docs.get(id), ...fields, id }).get(id));
      }
      index.refresh();
      expect(live.values.at(-1)).toEqual(index.search(request));
      expect(index.search({ query, size: 9 }).hits.map(({ id }) => id).sort())
        .toEqual([...docs.values()].filter(matches).map(({ id }) => id).sort());
    }
    live.stop();
  }), { seed: 16, numRuns: import.meta.env.MODE === 'full' ? 3000 : 200 });
});

test.each([
  { match_bool_prefix: { t: '' } },
  { multi_match: { query: '', type: 'bool_prefix', fields: ['t'] } },
  { multi_match: { query: '', type: 'bool_prefix' } },
  { simple_query_string: { query: '' } },
])('after prepare(%j), the first letter analyses no document', async (query) => {
  let calls = 0;
  const analyzer = (value: string) => (calls++, value.split(' ').filter(Boolean));
  const mappings = { properties: { t: { type: 'text', analyzer } } };
  const index = createStore().createIndex<any>('things', { mappings });
  index.bulk(Array.from({ length: 200 }, (_, id) => ({ put: { id, t: `tea ${id}` } })), { refresh: true });
  await index.prepare({ query } as object);
  calls = 0;
  expect(index.count({ match_bool_prefix: { t: 't' } })).toBe(200);
  expect(calls).toBeLessThan(5);
});
