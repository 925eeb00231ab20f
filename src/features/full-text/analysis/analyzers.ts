import { lowercase } from '../../../search/mapping/lowercase.js';
import { fold } from './folding.js';
import { MAX_TOKEN_LENGTH, tokenize } from './tokenizer.js';
import { detailed, type DetailedAnalyzer, matchedTokens, standardTokens } from './tokens.js';

/** The tokenizer's rules for lowercase ASCII. The repeat is bounded so that the matcher's stack is. */
const ASCII_WORD = /\w+(?:(?:[.:'](?<=[a-z].)(?=[a-z])|[.,;'](?<=\d.)(?=\d))\w+){0,128}/g;

function standardTerms(text: string): string[] {
  if (/[\x80-\uffff]/.test(text)) return tokenize(text, lowercase(text));
  const lower = text.toLowerCase();
  const words = lower.match(ASCII_WORD) ?? [];
  const tokens = lower.includes('_') ? words.filter((word) => /[^_]/.test(word)) : words;
  return tokens.some((token) => token.length > MAX_TOKEN_LENGTH) ? tokenize(text, lower) : tokens;
}

/** Lucene's standard analyser: Unicode word boundaries, lowercased. */
export const standard = /* @__PURE__ */ detailed(standardTerms, {
  tokens: (text) => standardTokens(text, lowercase(text)),
  normalize: lowercase,
});

// Java's idea of white space, which leaves out the no-break spaces. A cut never splits a surrogate pair.
// eslint-disable-next-line no-control-regex
const UNBROKEN = /[^\t-\r\x1c- \u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]{1,255}[\udc00-\udfff]?/g;

const lettersOnly = (text: string): string => lowercase(text.replace(/\P{L}/gu, (other) => ' '.repeat(other.length)));

/** An analyser that respells a text without changing its length, and splits it at white space. */
function splitting(respell: (text: string) => string, normalize: (text: string) => string): DetailedAnalyzer {
  const tokens: DetailedAnalyzer['tokens'] = (text) => matchedTokens(respell(text), UNBROKEN);
  return detailed((text) => respell(text).match(UNBROKEN) ?? [], { tokens, normalize });
}

/** The analysers that a mapping may name. */
export const ANALYZERS: Readonly<Record<string, DetailedAnalyzer>> = {
  standard,
  folding: /* @__PURE__ */ detailed((text) => standard(text).map(fold), {
    tokens: (text) => standard.tokens(text).map((token) => ({ ...token, term: fold(token.term) })),
    normalize: (text) => fold(lowercase(text)),
  }),
  keyword: /* @__PURE__ */ detailed((text) => [text], {
    tokens: (term) => [{ term, start: 0, end: term.length, position: 0 }],
    normalize: String,
  }),
  whitespace: /* @__PURE__ */ splitting(String, String),
  simple: /* @__PURE__ */ splitting(lettersOnly, lowercase),
};
