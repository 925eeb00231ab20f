import { expect, test } from 'vitest';
import { holding, indexed } from '../search/indexed.js';
import { thrown } from '../support/observe.js';

const NAMES = ['Zebra', 'item 10', 'Ångström', 'éclair', 'apple', 'item 2'];
const sorted = (values: unknown[], options: object, mapping?: object) =>
  holding(values, mapping).search({ sort: { f: options } }).docs.map(({ f }) => f).join();

test.each([
  [{ locale: 'en' }, 'Ångström,apple,éclair,item 10,item 2,Zebra'],
  [{ locale: 'sv', numeric: true }, 'apple,éclair,item 2,item 10,Zebra,Ångström'],
  [{ locale: 'sv', order: 'desc' }, 'Ångström,Zebra,item 2,item 10,éclair,apple'],
  [{ numeric: true }, 'Ångström,apple,éclair,item 2,item 10,Zebra'],
])('a sort key with %j', (options, expected) => {
  for (const type of [undefined, 'keyword']) expect(sorted(NAMES, options, type && { type })).toBe(expected);
});

test.each([
  [NAMES, { language: 'sv', country: 'SE', numeric: true }, 'apple,éclair,item 2,item 10,Zebra,Ångström'],
  [['é', 'E', 'e'], {}, 'e,E,é'],
  [['é', 'e', 'E'], { case_first: 'upper' }, 'E,e,é'],
  [['é', 'E', 'e'], { strength: 'secondary' }, 'E,e,é'],
  [['é', 'E', 'e'], { strength: 'primary' }, 'é,E,e'],
  [['af', 'är'], { language: 'de', variant: '@collation=phonebook' }, 'är,af'],
])('%j as icu_collation_keyword with %j', (values, parameters, expected) => {
  expect(sorted(values, {}, { type: 'icu_collation_keyword', ...parameters })).toBe(expected);
});

test('strings that the collation finds equal go by the next key, and an array goes by its first in that order', () => {
  const index = indexed([{ f: 'a', n: 2 }, { f: 'Á', n: 1 }, { f: ['Z', 'b'] }, { f: 'c' }], {
    f: { type: 'text', fields: { sort: { type: 'icu_collation_keyword', strength: 'primary' } } },
  });
  expect(index.search({ sort: ['f.sort', 'n'] }).hits.map(({ sort }) => sort![0])).toEqual(['Á', 'a', 'b', 'c']);
  expect(index.search({ sort: { f: { locale: 'en' } } }).hits.map(({ id }) => id)).toEqual(['0', '1', '2', '3']);
});

test('cursors, search_after and deep pages follow the same order', () => {
  const names = Array.from({ length: 1200 }, (_, i) => `${NAMES[i % 6]} ${(i * 7) % 150}`);
  const index = holding(names);
  const sort = { f: { locale: 'sv', numeric: true } };
  const expected = [...names].sort(new Intl.Collator('sv', { numeric: true }).compare);
  const page = (more: object) => index.search({ sort, size: 7, ...more });
  const namesOf = ({ docs }: { docs: readonly any[] }) => docs.map(({ f }) => f);
  const deep = page({ from: 1100 });
  expect(namesOf(deep)).toEqual(expected.slice(1100, 1107));
  expect(namesOf(page({ cursor: deep.next }))).toEqual(expected.slice(1107, 1114));
  expect(namesOf(page({ cursor: deep.previous }))).toEqual(expected.slice(1093, 1100));
  expect(namesOf(page({ search_after: ['Zebra 999'] }))[0]).toMatch(/^Ångström/);
  expect(thrown(() => page({ cursor: deep.next, sort: { f: { locale: 'de' } } })).message).toContain('another sort');
});

test('a bad locale, and a query on a field that is only for sorting, are refused', () => {
  expect(thrown(() => sorted([], { locale: 'not a tag' }))).toMatchObject({ path: 'sort.f.locale' });
  const index = holding([], { type: 'icu_collation_keyword' });
  expect(thrown(() => index.count({ term: { f: 'a' } })).message).toContain('icu_collation_keyword');
});
