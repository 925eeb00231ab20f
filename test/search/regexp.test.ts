import fc from 'fast-check';
import { NeartimeError } from 'neartime';
import { expect, test } from 'vitest';
import { thrown } from '../support/observe.js';
import { Random } from '../support/random.js';
import { found, holding } from './indexed.js';

const RUNS = { seed: 16, numRuns: import.meta.env.MODE === 'full' ? 5000 : 300 };

test.each<[string, number[], object?]>([
  ['ab', [0]],
  ['AB', [0, 1], { case_insensitive: true }],
  ['a.', [0, 2, 3]],
  ['"a."', [2]],
  ['a[^b.]', [3]],
  ['\\d+', [4, 5, 6]],
  ['<5-120>', [4, 5, 6]],
  ['<001-100>', [5]],
  ['a@&~(.b)', [2, 3]],
  ['a@', [], { flags: 'NONE' }],
  ['', [7]],
])('%j', (value, expected, more) => {
  const index = holding(['ab', 'Ab', 'a.', 'a😀', '7', '007', '120', '']);
  expect(found(index, { regexp: { f: { value, ...more } } })).toEqual(expected);
});

/** A pattern, and what it means, by trying every way to cut the text. */
type Model = [pattern: string, matches: (text: string) => boolean];

const cuts = (text: string) => Array.from({ length: text.length + 1 }, (_, at) => [text.slice(0, at), text.slice(at)]);
const repeats = (one: Model[1], min: number, max: number, text: string): boolean =>
  (!text && (min <= 0 || one(''))) ||
  (max > 0 && cuts(text).some(([head, tail]) => head && one(head) && repeats(one, min - 1, max - 1, tail)));

const { model } = fc.letrec<{ model: Model }>((tie) => ({
  model: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom<Model>(
      ['a', (text) => text === 'a'], ['b', (text) => text === 'b'], ['.', (text) => text.length === 1],
      ['[^b]', (text) => text === 'a'], ['()', (text) => !text], ['@', () => true], ['#', () => false],
    ),
    tie('model').map(([a, isA]): Model => [`~(${a})`, (text) => !isA(text)]),
    fc.tuple(tie('model'), tie('model'), fc.nat(3)).map(([[a, isA], [b, isB], kind]): Model => {
      if (kind === 0) return [`(${a}|${b})`, (text) => isA(text) || isB(text)];
      if (kind === 1) return [`(${a}&${b})`, (text) => isA(text) && isB(text)];
      return [`(${a}${b})`, (text) => cuts(text).some(([head, tail]) => isA(head) && isB(tail))];
    }),
    fc.tuple(tie('model'), fc.constantFrom(['*', 0, 9], ['+', 1, 9], ['?', 0, 1], ['{2}', 2, 2], ['{2,3}', 2, 3]))
      .map(([[a, isA], [sign, min, max]]): Model => [`(${a})${sign}`, (text) => repeats(isA, +min, +max, text)]),
  ),
}));

test('generated patterns match what a naive matcher matches', () => {
  const texts = Array.from({ length: 31 }, (_, n) => (n + 1).toString(2).slice(1).replace(/./g, (bit) => 'ab'[+bit]));
  const index = holding(texts);
  fc.assert(fc.property(model, ([f, matches]) => {
    expect(found(index, { regexp: { f } })).toEqual(texts.flatMap((text, at) => matches(text) ? at : []));
  }), RUNS);
});

test('any text is a pattern, or is refused with a position', () => {
  const index = holding(['a1']);
  fc.assert(fc.property(fc.string({ unit: fc.constantFrom(...'a1.*+?|&~#@()[]{}<>^-,"\\d😀') }), (f) => {
    try {
      index.count({ regexp: { f } });
    } catch (error: any) {
      expect(error).toBeInstanceOf(NeartimeError);
      expect(error.message).toMatch(/at position \d+/);
    }
  }), RUNS);
});

test('patterns that make other matchers backtrack for ever, or build millions of states, are answered', () => {
  const long = holding(['a'.repeat(20_000), `${'a'.repeat(20_000)}b`]);
  for (const f of ['(a+)+b', '(a|aa)*b', '(.*a){12}b']) expect(found(long, { regexp: { f } })).toEqual([1]);
  const random = new Random(1);
  const noise = random.list(30_000, 30_000, () => random.pick([...'ab'])).join('');
  const noisy = holding([...'ab'].map((letter) => noise + letter + 'b'.repeat(24)));
  expect(found(noisy, { regexp: { f: '.*a.{24}' } })).toEqual([0]);
  expect(thrown(() => long.count({ regexp: { f: '(a{1,999}){999}' } })).code).toBe('limit_exceeded');
});
