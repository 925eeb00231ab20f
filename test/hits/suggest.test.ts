import { expect, test } from 'vitest';
import { holding } from '../search/indexed.js';
import { record, thrown } from '../support/observe.js';

const COMPLETION = { type: 'completion' };
const BANDS = [
  { input: ['Nirvana', 'Nevermind'], weight: 3 },
  { input: 'Nine Inch Nails', weight: 9 },
  ['Nico', 'Foo Fighters'],
  'Nico',
];

function completed(prefix: string, options = {}, mapping: object | null = COMPLETION) {
  const suggest = { it: { prefix, completion: { field: 'f', ...options } } };
  return holding(BANDS, mapping ?? undefined).search({ suggest }).suggest!.it[0].options.map(({ text }) => text);
}

test('completions come heaviest first, one for each document', () => {
  expect(completed('n')).toEqual(['Nine Inch Nails', 'Nevermind', 'Nico', 'Nico']);
  expect(completed('NI', { skip_duplicates: true }, null)).toEqual(['Nine Inch Nails', 'Nirvana', 'Nico']);
  expect(completed('nirw', { fuzzy: { fuzziness: 1 } })).toEqual(['Nirvana']);
  expect([completed('inch'), completed(''), completed('foof')]).toEqual([[], [], []]);
  expect(completed('foof', {}, { ...COMPLETION, preserve_separators: false })).toEqual(['Foo Fighters']);
});

test('a request for suggestions alone has no hits, and its _source shapes the options', () => {
  const suggest = { it: { prefix: 'foo', completion: { field: 'f' } } };
  const result = holding(BANDS, COMPLETION).search({ suggest, _source: ['id'] });
  expect(result.total).toBe(0);
  expect(result.suggest!.it).toEqual([{
    text: 'foo',
    offset: 0,
    length: 3,
    options: [{ text: 'Foo Fighters', _index: 'things', _id: '2', _score: 1, _source: { id: 2 } }],
  }]);
});

test('the term suggester corrects the words that no document has', () => {
  const index = holding(['green tea', 'green beans', 'greed', 'coffee']);
  const corrections = (text: string, options = {}) =>
    index.search({ suggest: { text, it: { term: { field: 'f', ...options } } } }).suggest!.it;
  const score = Math.fround(0.8);
  expect(corrections('Greem coffee')).toEqual([
    {
      text: 'greem',
      offset: 0,
      length: 5,
      options: [{ text: 'green', score, freq: 2 }, { text: 'greed', score, freq: 1 }],
    },
    { text: 'coffee', offset: 6, length: 6, options: [] },
  ]);
  expect(corrections('greed', { suggest_mode: 'popular' })[0].options).toMatchObject([{ text: 'green' }]);
  expect(corrections('green', { suggest_mode: 'always' })[0].options).toEqual([]);
  expect(corrections('green', { suggest_mode: 'always', max_term_freq: 0.5 })[0].options).toHaveLength(1);
  expect(corrections('greem', { min_doc_freq: 0.5 })[0].options).toMatchObject([{ text: 'green' }]);
});

test('live suggestions follow documents that the query does not match, and are silent otherwise', () => {
  const index = holding(BANDS, COMPLETION);
  const suggest = { it: { prefix: 'foo', completion: { field: 'f' } } };
  const live = record(index.search$({ query: { term: { id: 0 } }, suggest }));
  index.put({ id: 8, f: 'Blur' }, { refresh: true });
  index.put({ id: 9, f: 'Fool' }, { refresh: true });
  expect(live.values.map((result) => result.suggest!.it[0].options.length)).toEqual([1, 2]);
  expect(live.last.hits).toBe(live.values[0].hits);
});

test.each([
  [{ text: 'a', phrase: { field: 'f' } }, 'phrase'],
  [{ completion: { field: 'f' } }, 'a text or a prefix'],
  [{ prefix: 'a', completion: { field: 'f' } }, 'not a completion field'],
])('%j is refused', (it, message) => {
  expect(thrown(() => holding([], { type: 'text' }).search({ suggest: { it } } as object)).message).toContain(message);
});
