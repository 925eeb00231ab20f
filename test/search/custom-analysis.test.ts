import { createStore } from 'neartime';
import { english } from 'neartime/languages/english';
import { expect, test } from 'vitest';
import { thrown } from '../support/observe.js';
import { ANALYSIS } from '../support/searches/analysis-settings.js';
import { found, ranked } from './indexed.js';

function holding(values: string[], f?: object, settings: any = { analysis: ANALYSIS }, features = [english]) {
  const mappings = f && { properties: { f } };
  const index = createStore({ features }).createIndex<any>('things', { settings, mappings });
  index.bulk(values.map((value, id) => ({ put: { id, f: value } })), { refresh: true, atomic: true });
  return index;
}
const text = (analyzer: string, search_analyzer?: string) => ({ type: 'text', analyzer, search_analyzer });

test.each<[object, string, string, object]>([
  [text('english'), "The dog's running", 'cats', { match_phrase: { f: 'dogs run' } }],
  [text('english'), 'connection', 'cone', { match: { f: 'connect' } }],
  [text('english'), 'king of spain', 'king spain', { match_phrase: { f: 'king in spain' } }],
  [text('edges', 'standard'), 'Television', 'hotel', { match: { f: 'tel' } }],
  [text('grams'), 'hotel', 'toilet', { match: { f: 'ote' } }],
  [text('flat'), 'a TV', 'a radio', { match: { f: 'television' } }],
  [text('standard', 'graph'), 'the United States', 'states united', { match: { f: 'usa' } }],
  [text('standard', 'graph'), 'usa today', 'usa is today', { match_phrase: { f: 'united states of america today' } }],
  [text('joined'), 'Wi-Fi', 'hifi', { match: { f: 'wifi' } }],
  [text('split'), 'PowerShot SD500', 'power', { match_phrase: { f: 'shot sd 500' } }],
  [text('markup'), '<p>caf&eacute; <b>bo</b>ld</p>', '<bold>café', { match_phrase: { f: 'café bold' } }],
  [text('paths', 'keyword'), '/usr/local/bin', '/usr/localhost', { match: { f: '/usr/local' } }],
  [{ type: 'keyword', normalizer: 'plain' }, 'Éclair', 'clair', { term: { f: 'ECLAIR' } }],
])('%j finds %j and not %j', (mapping, hit, miss, query) => {
  expect(found(holding([hit, miss], mapping), query)).toEqual([0]);
});

test('highlights fall on the text as it is written, before character filters', () => {
  const index = holding(['<i>a</i> caf&eacute; here'], text('markup'));
  const [{ highlight }] = index.search({ query: { match: { f: 'café' } }, highlight: { fields: { f: {} } } }).hits;
  expect(highlight).toEqual({ f: ['<i>a</i> <em>caf&eacute;</em> here'] });
});

test.each([
  { analysis: { analyzer: { default: { type: 'english' } } } },
  { index: { number_of_shards: '1', analysis: { analyzer: { default: { type: 'english' } } } } },
  { 'index.analysis.analyzer.default.type': 'english', 'index.uuid': 'x' },
])('a default analyser in %j applies to mapped and unmapped text', (settings) => {
  for (const mapping of [{ type: 'text' }, undefined]) {
    expect(found(holding(['ponies', 'dogs'], mapping, settings), { match: { f: 'pony' } })).toEqual([0]);
  }
});

test('search_as_you_type ranks words in their typed order first', () => {
  const index = holding(['brown quick fox', 'quick brown fox', 'dog'], { type: 'search_as_you_type' });
  const fields = ['f', 'f._2gram', 'f._3gram'];
  expect(ranked(index, { multi_match: { query: 'quick brown f', type: 'bool_prefix', fields } })).toEqual([1, 0]);
  expect(found(index, { term: { 'f._index_prefix': 'fo' } })).toEqual([0, 1]);
});

test.each([
  ['danish', 'og', 'hundene', 'hunden'], ['dutch', 'de', 'boeken', 'boek'], ['finnish', 'ja', 'taloissa', 'talo'],
  ['french', 'les', "l'avion", 'avions'], ['german', 'und', 'Häuser', 'Haus'],
  ['italian', 'il', "dell'albero", 'alberi'],
  ['norwegian', 'og', 'bilene', 'bil'], ['portuguese', 'uma', 'livros', 'livro'], ['russian', 'и', 'книги', 'книга'],
  ['spanish', 'los', 'trabajos', 'trabajo'], ['swedish', 'och', 'bilarna', 'bil'],
])('%s drops %j, and finds %j by %j', async (name, stopWord, word, other) => {
  const language = (await import(`../../src/languages/${name}.ts`))[name];
  const index = holding([word, stopWord], text(name), {}, [language]);
  expect(found(index, { match: { f: `${stopWord} ${other}` } })).toEqual([0]);
});

test.each<[object, RegExp]>([
  [{ type: 'german' }, /import \{ german \} from 'neartime\/languages\/german'/],
  [{ tokenizer: 'standard', filter: ['lowercse'] }, /filter\[0\].*"lowercase"/],
  [{ tokenizer: 'standard', filter: [{ type: 'synonym', synonyms_path: 'a.txt' }] }, /synonyms_path: only the server/],
  [{ tokenizer: { type: 'pattern', pattern: '(' } }, /regular expression/],
])('the analyser %j fails only the searches of its field, with the cause', (mine, message) => {
  const index = holding(['a'], text('mine'), { analysis: { analyzer: { mine } } });
  expect(index.count()).toBe(1);
  expect(thrown(() => index.count({ match: { f: 'a' } })).message).toMatch(message);
});
