import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holding, indexed } from '../search/indexed.js';
import { record, thrown } from '../support/observe.js';

const highlighted = (value: unknown, query: object, options = {}, mapping?: object) =>
  holding([value], mapping).search({ query, highlight: { fields: { f: {} }, ...options } } as object).hits[0];

test('marks cut the whole value into pieces, and markup stays text', () => {
  const hit = highlighted('<img onerror=x> Green <em>tea</em>', { match: { f: 'tea green' } });
  expect(hit.marks).toEqual({
    f: [
      { text: '<img onerror=x> ', match: false },
      { text: 'Green', match: true },
      { text: ' <em>', match: false },
      { text: 'tea', match: true },
      { text: '</em>', match: false },
    ],
  });
  expect([hit.marks, hit.marks!.f, hit.marks!.f[0], hit.highlight!.f].every(Object.isFrozen)).toBe(true);
});

test('a field with no match has marks but no highlight, and the pieces of an array name their item', () => {
  const plain = highlighted('Tea', { match_all: {} });
  expect(plain.marks).toEqual({ f: [{ text: 'Tea', match: false }] });
  expect(plain).not.toHaveProperty('highlight');
  expect(highlighted(['milk', 'tea'], { term: { f: 'tea' } }).marks!.f).toEqual([
    { text: 'milk', match: false, item: 0 },
    { text: 'tea', match: true, item: 1 },
  ]);
});

test.each<[string, object, object, string[], object?]>([
  ['green tea, tea green', { match_phrase: { f: 'green tea' } }, {}, ['<em>green</em> <em>tea</em>, tea green']],
  ['Green teapot', { match_bool_prefix: { f: 'green te' } }, {}, ['<em>Green</em> <em>teapot</em>']],
  ['Coffee', { match: { f: { query: 'cofee', fuzziness: 1 } } }, {}, ['<em>Coffee</em>']],
  ['Green tea', { prefix: { f: 'Gr' } }, {}, ['<em>Green tea</em>']],
  ['Café Łódź', { match: { f: 'lodz' } }, {}, ['Café <em>Łódź</em>'], { type: 'text', analyzer: 'folding' }],
  ['a <b> tea', { match: { f: 'tea' } }, { encoder: 'html', pre_tags: ['['], post_tags: [']'] }, ['a &lt;b&gt; [tea]']],
  ['A tea. Milk. My tea.', { match: { f: 'tea' } }, { fragment_size: 9 }, ['A <em>tea</em>.', 'My <em>tea</em>.']],
  ['One two three', { match_all: {} }, { no_match_size: 5 }, ['One two']],
  ['tea milk', { match: { f: 'tea' } }, { highlight_query: { match: { f: 'milk' } } }, ['tea <em>milk</em>']],
])('%j with %j %j', (value, query, options, fragments, mapping) => {
  expect(highlighted(value, query, options, mapping).highlight).toEqual({ f: fragments });
});

test('patterns find unmapped fields, and other fields are marked only on request', () => {
  const index = indexed([{ title: 'Tea', notes: { long: 'More tea', n: 1 } }]);
  const hit = (options: object) =>
    index.search({ query: { match: { title: 'tea' } }, highlight: { fields: { '*': {} }, ...options } }).hits[0];
  expect(hit({}).highlight).toEqual({ title: ['<em>Tea</em>'] });
  expect(Object.keys(hit({}).marks!)).toEqual(['title', 'notes.long']);
  expect(hit({ require_field_match: false }).highlight!['notes.long']).toEqual(['More <em>tea</em>']);
});

test('the pieces of any text join up to it, and the fragments are parts of it', () => {
  const tricky = fc.constantFrom('tea', 'TEA', ' ', '. ', '!', 'İ', '😀', '\n', '\ud800');
  const piece = fc.oneof(tricky, fc.string({ unit: 'binary' }));
  fc.assert(fc.property(fc.array(piece, { maxLength: 30 }), fc.nat(30), (pieces, fragment_size) => {
    const text = `tea ${pieces.join('')}`;
    const options = { fragment_size, pre_tags: [''], post_tags: [''] };
    const { marks, highlight } = highlighted(text, { match: { f: 'tea' } }, options);
    expect(marks!.f.map((mark) => mark.text).join('')).toBe(text);
    for (const { text: word } of marks!.f.filter(({ match }) => match)) expect(word.toLowerCase()).toBe('tea');
    for (const fragment of highlight!.f) expect(text).toContain(fragment);
  }), { seed: 1, numRuns: 100 });
});

test('a live search analyses again only the hits that changed', () => {
  let analysed: string[] = [];
  const analyzer = (text: string) => (analysed.push(text), text.split(' '));
  const index = holding(['green tea', 'black tea'], { type: 'text', analyzer });
  const request = { query: { match: { f: 'tea' } }, sort: '_doc', highlight: { fields: { f: {}, _id: {} } } };
  const live = record(index.search$(request));
  analysed = [];
  index.update(1, { f: 'tea time' }, { refresh: true });
  expect(live.last.hits[1].highlight).toEqual({ f: ['<em>tea</em> time'] });
  expect(live.last.hits[0]).toBe(live.values[0].hits[0]);
  expect(analysed).not.toContain('green tea');
});

test('a misspelt option is refused', () => {
  const error = thrown(() => highlighted('a', { match_all: {} }, { fragment_sise: 1 }));
  expect(error.message).toContain('fragment_size');
});
