import { createStore } from 'neartime';
import { beforeAll, expect, test } from 'vitest';
import { LANGUAGES } from '../../src/features/custom-analysis/chains.js';
import { tokensOf } from '../../src/features/full-text/analysis/tokens.js';
import { analyzerOf } from '../../src/features/full-text/text-type.js';
import { Input } from '../../src/input.js';
import { featureSet } from '../../src/search/feature-set.js';
import { Mapping } from '../../src/search/mapping/mapping.js';
import { Random } from '../support/random.js';
import { ANALYSIS, WORDS } from '../support/searches/analysis-settings.js';
import { answerOf, difference } from '../support/searches/compare.js';
import { call, createServerIndex, load } from './client.js';

const imported = async (name: string) => (await import(`../../src/languages/${name}.ts`))[name];
const features = await Promise.all(LANGUAGES.map(imported));
const text = (analyzer: string, search_analyzer = analyzer) => ({ type: 'text', analyzer, search_analyzer });
const properties = {
  english: text('english'),
  edges: text('edges', 'standard'),
  edge_tokens: text('edge_tokens'),
  flat: text('flat'),
  graph: text('standard', 'graph'),
  split: text('split'),
  plain: { type: 'keyword', normalizer: 'plain' },
};
const random = new Random(5);
const words = (most: number) => random.list(1, most, () => random.pick(WORDS)).join(' ');

let name: string;
let reported: any;
beforeAll(async () => {
  name = await createServerIndex({ settings: { analysis: ANALYSIS }, mappings: { properties } });
  reported = (await call('GET', `/${name}`))[name];
});

async function expectSameTokens(analyzer: string, texts: string[]) {
  const mapping = new Mapping(new Input({}), featureSet(features), new Input(reported.settings));
  const spelled = (term: string, position: number) => `${position}:${term}`;
  for (const text of texts) {
    const { tokens } = await call('POST', `/${name}/_analyze`, { analyzer, text });
    const ours = tokensOf(analyzerOf(new Input(analyzer), mapping)!, text);
    expect(ours.map(({ term, position }) => spelled(term, position)).sort().join(' '), text)
      .toBe(tokens.map(({ token, position }: any) => spelled(token, position)).sort().join(' '));
  }
}

test.each([...Object.keys(ANALYSIS.analyzer), 'english', 'stop', 'pattern'])('%s gives the same tokens', (analyzer) =>
  expectSameTokens(analyzer, Array.from({ length: 12 }, () => words(6))),
);

// The server's analysers for the other languages use lighter stemmers than Snowball's.
test.each([
  ['danish', 'Børnene og hundene løber gennem skovene'],
  ['dutch', 'De boeken en de lichamelijke oefeningen'],
  ['finnish', 'Taloissa ja kaupungeissa on kirjoja'],
  ['norwegian', 'Bilene og husene ligger i byene'],
  ['russian', 'Книги и журналы лежали на столах'],
  ['swedish', 'Bilarna och husen ligger i städerna'],
])('%s gives the same tokens', (language, sample) => expectSameTokens(language, [sample]));

test.each([
  ['french', 'continuellement les chevaux mangeaient nationales'],
  ['german', 'aufeinanderfolgenden häuser straßen kinder'],
  ['italian', 'abbandonato gatti parlare arte nazionali'],
  ['portuguese', 'livros correndo nações bonitas'],
  ['spanish', 'trabajos corriendo naciones rápidamente'],
])('the %s stemmer is Snowball\'s', async (language, text) => {
  const filter = [{ type: 'stemmer', language }];
  const { tokens } = await call('POST', '/_analyze', { tokenizer: 'whitespace', filter, text });
  const { stem } = features[LANGUAGES.indexOf(language)].languages[language];
  expect(text.split(' ').map(stem)).toEqual(tokens.map(({ token }: any) => token));
});

test('an index made from what the server reports answers as the server does', async () => {
  const docs = Array.from({ length: 150 }, (_, id) => {
    const value = words(6);
    return { id, ...Object.fromEntries(Object.keys(properties).map((field) => [field, value])) };
  });
  await load(name, docs);
  const { settings, mappings } = reported;
  const local = createStore({ features }).createIndex<any>('things', { settings, mappings, refreshInterval: -1 });
  local.bulk(docs.map((put) => ({ put })), { refresh: true });
  const queries = Array.from({ length: 8 }).flatMap(() => [
    ...Object.keys(properties).map((field) => ({ match: { [field]: words(3) } })),
    ...['english', 'flat', 'split'].map((field) => ({ match_phrase: { [field]: words(2) } })),
    { constant_score: { filter: { match_phrase: { graph: words(2) } } } },
    { term: { plain: random.pick<any>(docs).plain.toUpperCase() } },
    { match_bool_prefix: { english: words(3).slice(0, -1) } },
  ]);
  const found = [];
  for (const query of queries) {
    const answer = answerOf(await call('POST', `/${name}/_search`, { query, _source: false }));
    const differs = difference(local, { query }, answer);
    if (differs) found.push(`${differs.slice(0, 200)} ${JSON.stringify(query)}`);
  }
  expect(found).toEqual([]);
});
