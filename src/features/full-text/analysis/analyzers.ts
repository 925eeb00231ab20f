import { lowercase } from '../../../search/mapping/lowercase.js';
import type { Analyzer } from '../../../search/types/mappings.js';
import { MAX_TOKEN_LENGTH, tokenize } from './tokenizer.js';

/** The tokenizer's rules for lowercase ASCII. The repeat is bounded so that the matcher's stack is. */
const ASCII_WORD = /\w+(?:(?:[.:'](?<=[a-z].)(?=[a-z])|[.,;'](?<=\d.)(?=\d))\w+){0,128}/g;

/** Lucene's standard analyser: Unicode word boundaries, lowercased. */
export const standard: Analyzer = (text) => {
  if (/[\x80-\uffff]/.test(text)) return tokenize(text, lowercase(text));
  const lower = text.toLowerCase();
  const words = lower.match(ASCII_WORD) ?? [];
  const tokens = lower.includes('_') ? words.filter((word) => /[^_]/.test(word)) : words;
  return tokens.some((token) => token.length > MAX_TOKEN_LENGTH) ? tokenize(text, lower) : tokens;
};

/** Characters that Unicode does not decompose, each followed by its plain spelling. */
const PLAIN = "ßssæaeðdøoþthđdħhıiĸqłlŋnœoeŧtƒfəaɛeɔoɓbɗdƙkƴy‘'’'";

function fold(token: string): string {
  // Other scripts keep their marks: й is not и.
  return token.replace(/[\p{sc=Latn}０-９‘’]\p{M}*/gu, (letter) => letter.normalize('NFKD').replace(
    /[^ -~]/gu,
    (rest) => /\p{M}|[·ʼʾ]/u.test(rest) ? '' : PLAIN.split(rest)[1]?.match(/[ -~]+/)![0] ?? rest,
  ));
}

// Java's idea of white space, which leaves out the no-break spaces. A cut never splits a surrogate pair.
// eslint-disable-next-line no-control-regex
const UNBROKEN = /[^\t-\r\x1c- \u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]{1,255}[\udc00-\udfff]?/g;
const whitespace: Analyzer = (text) => text.match(UNBROKEN) ?? [];

/** The analysers that a mapping may name. */
export const ANALYZERS: ReadonlyMap<string, Analyzer> = new Map<string, Analyzer>([
  ['standard', standard],
  ['folding', (text) => standard(text).map((token) => /[^ -~]/.test(token) ? fold(token) : token)],
  ['keyword', (text) => [text]],
  ['whitespace', whitespace],
  ['simple', (text) => whitespace(lowercase(text.replace(/\P{L}/gu, ' ')))],
]);
