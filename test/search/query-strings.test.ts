import fc from 'fast-check';
import { NeartimeError } from 'neartime';
import { describe, expect, test } from 'vitest';
import { thrown } from '../support/observe.js';
import { found, indexed } from './indexed.js';

const RUNS = { seed: 16, numRuns: import.meta.env.MODE === 'full' ? 5000 : 300 };
const TEAS = [
  { title: 'Green tea', notes: 'loose leaves', price: 4, at: '2024-01-10' },
  { title: 'Black tea', notes: 'strong bags', price: 12, at: '2024-02-10' },
  { title: 'Green coffee', notes: 'tea substitute', price: 30 },
  { title: 'C++ mug', price: 9, maker: { name: 'Green & Sons' } },
];
const MAPPED = { title: { type: 'text' }, notes: { type: 'text' }, price: { type: 'long' }, at: { type: 'date' } };

describe.each([['unmapped', undefined], ['mapped', MAPPED]])('%s', (_, properties) => {
  const index = indexed(TEAS, properties);

  test.each<[string, number[], object?]>([
    ['', []],
    ['*', [0, 1, 2, 3]],
    ['green', [0, 2, 3]],
    ['green AND tea', [0, 2]],
    ['green tea', [0], { default_operator: 'AND', default_field: 'title' }],
    ['tea -green', [1]],
    ['NOT tea', [3]],
    ['title:(green OR black) && !coffee', [0, 1]],
    ['"green tea"', [0]],
    ['"tea green"~2', [0]],
    ['title:GRE*', [0, 2]],
    ['bl?ck', [1]],
    ['title:/(gr|bl).{3}/', [0, 1, 2]],
    ['cofee~', [2]],
    ['price:>=12', [1, 2]],
    ['price:[4 TO 12}', [0, 3]],
    ['price:9', [3]],
    ['at:[2024-02-01 TO *]', [1]],
    ['at:2024-01-10', [0]],
    ['_exists_:at', [0, 1]],
    ['maker.\\*:sons', [3]],
    ['C\\+\\+', [3]],
    ['(mug', [3], { escape: true }],
    ['green black tea', [0, 1], { fields: ['title'], minimum_should_match: 2 }],
  ])('query_string %j', (query, expected, more) => {
    expect(found(index, { query_string: { query, ...more } })).toEqual(expected);
  });

  test.each<[string, number[], object?]>([
    ['green + tea', [0, 2]],
    ['(black | coffee) + tea', [1, 2]],
    ['tea -green', [1], { default_operator: 'and' }],
    ['"green tea"', [0]],
    ['"tea green"~2', [0]],
    ['subst*', [2]],
    ['blck~1', [1]],
    ['((mug "', [3]],
    ['subst*', [], { flags: 'AND|OR' }],
    ['cheap', [], { fields: ['price'] }],
  ])('simple_query_string %j', (query, expected, more) => {
    expect(found(index, { simple_query_string: { query, ...more } })).toEqual(expected);
  });

  const signs = '+-|!()"\\/*?~^:[]{}<>& 1é😀\ud800';
  const pieces = [...signs, 'tea', 'title:', 'price:', 'at:', ' TO ', ' AND ', '_exists_:'];
  const typed = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((list) => list.join(''));

  test('simple_query_string takes any text', () => {
    fc.assert(fc.property(typed, (query) => void index.count({ simple_query_string: { query } })), RUNS);
  });

  test('query_string answers, or names a position or the value that does not fit its field', () => {
    fc.assert(fc.property(typed, (query) => {
      try {
        index.count({ query_string: { query } });
      } catch (error: any) {
        expect(error).toBeInstanceOf(NeartimeError);
        expect(error.message).toMatch(/position \d+|got "|needs a keyword or text field/);
      }
    }), RUNS);
  });
});

test.each([
  ['tea AND', 7], ['(tea', 4], ['tea)', 3], ['a "green tea', 2], ['title:', 6], ['a price:[1 TO', 8], ['n:[1 2]', 2],
  ['tea^x', 3], ['tea~x', 4], ['a /b', 2], ['OR tea', 0], ['tea\\', 3],
])('query_string %j has a mistake at position %i', (query, position) => {
  expect(thrown(() => indexed(TEAS).count({ query_string: { query } }))).toMatchObject({
    code: 'invalid_request',
    message: expect.stringContaining(`at position ${position};`),
  });
});

test.each(['(', '-', 'a|b+', '(a ', '"', 'x'])('simple_query_string takes %j five thousand times', (piece) => {
  const query = `${piece.repeat(5000)}~ mug${')'.repeat(5000)} | mug`;
  expect(() => indexed(TEAS).count({ simple_query_string: { query, fields: ['title'] } })).not.toThrow();
});
