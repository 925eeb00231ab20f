import { expect, test } from 'vitest';
import { thrown } from '../support/observe.js';
import { found, holding } from './indexed.js';

/** The text holds exactly these terms: each is there, and no other is. */
function expectTerms(analyzer: string, text: string, terms: string[]) {
  const index = holding([text], { type: 'text', analyzer });
  expect(terms.filter((f) => !index.count({ term: { f } }))).toEqual([]);
  const sorted = [...terms].sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  const gaps = [null, ...sorted].map((gt, at) => ({ range: { f: { gt, lt: sorted[at] } } }));
  expect(index.count({ bool: { should: gaps } })).toBe(0);
}

test.each([
  ['standard', "The dog's wi-fi, 3.14 and 1,000.50", "the dog's wi fi 3.14 and 1,000.50"],
  ['standard', 'me@www.example.com foo_bar __ 12:30 a:b file1.txt', 'me www.example.com foo_bar 12 30 a:b file1 txt'],
  ['standard', 'ΟΔΟΣ İstanbul Don’t Café', 'οδοσ istanbul don’t café'],
  ['standard', '東京に行くコンピューター 한국어123', '東 京 に 行 く コンピューター 한국어123'],
  ['standard', 'ภาษาไทย צה"ל مرحبا नमस्ते', 'ภาษาไทย צה"ל مرحبا नमस्ते'],
  ['standard', 'ok👍🏽👨‍👩‍👧🇩🇪🇫🇷 #️⃣ ★', 'ok 👍🏽 👨‍👩‍👧 🇩🇪 🇫🇷 #️⃣ ★'],
  ['folding', 'Crème Cafe\u0301 Straße Łódź Ærø Đà don’t йод', "creme cafe strasse lodz aero da don't йод"],
  ['simple', "R2D2's wi-fi", 'r d s wi fi'],
  ['whitespace', 'Wi-Fi,\tC++', 'Wi-Fi, C++'],
])('%s: %s', (analyzer, text, terms) => {
  expectTerms(analyzer, text, terms.split(' '));
});

test('keyword keeps the text whole', () => {
  expectTerms('keyword', 'Oat Milk', ['Oat Milk']);
});

test('a token is cut after 255 characters', () => {
  expectTerms('standard', 'a'.repeat(300), ['a'.repeat(255), 'a'.repeat(45)]);
});

test.each(['a', 'a.', 'é', '_', '_\u0301', '中', '😀\u200d'])('a megabyte of %j is analysed to its end', (piece) => {
  const index = holding([`${piece.repeat(2 ** 20 / piece.length)} end`]);
  expect(found(index, { match: { f: 'end' } })).toEqual([0]);
});

test('a function analyses both sides, unless search_analyzer is given', () => {
  const singular = (text: string) => text.split(' ').map((word) => word.replace(/s$/, ''));
  expect(found(holding(['cats', 'dog'], { type: 'text', analyzer: singular }), { match: { f: 'cat dogs' } }))
    .toEqual([0, 1]);

  const starts = (text: string) => [...text].map((_, at) => text.slice(0, at + 1));
  const index = holding(['cat', 'cow'], { type: 'text', analyzer: starts, search_analyzer: 'standard' });
  expect(found(index, { match: { f: 'CA' } })).toEqual([0]);
});

test('a function that does not return strings is named', () => {
  const error = thrown(() => holding(['a'], { type: 'text', analyzer: () => 'a' }).count({ match: { f: 'a' } }));
  expect(error.message).toMatch(/f\.analyzer: .*array of strings/);
});

test.each(['사진', 'ガイド', 'がっこう', 'Йод', 'Ελλάδα', 'Việt', 'İzmir', 'آمن', '\u095bरा', 'Å'])(
  'folding finds %s in every Unicode form',
  (word) => {
    const forms = [word, ...['NFC', 'NFD', 'NFKC', 'NFKD'].map((form) => word.normalize(form))];
    const index = holding([...forms, 'other'], { type: 'text', analyzer: 'folding' });
    for (const f of forms) expect(found(index, { match_phrase: { f } })).toEqual([0, 1, 2, 3, 4]);
  },
);

test('folding finds half-width, full-width and styled letters by their plain forms', () => {
  expectTerms('folding', 'ｶﾞｲﾄﾞ ＡＢＣ１ 𝐁𝐨𝐥𝐝 ﬁn', ['ガイド', 'abc1', 'bold', 'fin']);
});
