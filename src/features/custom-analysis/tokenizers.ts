import { ANALYZERS } from '../full-text/analysis/analyzers.js';
import { matchedTokens, standardTokens } from '../full-text/analysis/tokens.js';
import { characterSet, gramTokenizer } from './grams.js';
import { patternOf, stringsIn, type Tokenizer, type Types } from './parts.js';

/** Makes tokens of ranges of a text, apart from the empty ones. */
const cutting = (rangesOf: (text: string) => number[][]): Tokenizer => (text) =>
  rangesOf(text)
    .filter(([start, end]) => end > start)
    .map(([start, end], position) => ({ term: text.slice(start, end), start, end, position }));

const runsOf = (pattern: RegExp): Tokenizer => (text) => matchedTokens(text, pattern);

export const TOKENIZERS: Types<Tokenizer> = {
  standard: () => (text) => standardTokens(text),
  whitespace: () => ANALYZERS.whitespace.tokens,
  keyword: () => ANALYZERS.keyword.tokens,
  lowercase: () => ANALYZERS.simple.tokens,
  letter: () => runsOf(/\p{L}{1,255}/gu),
  ngram: (definition) => gramTokenizer(definition, false),
  edge_ngram: (definition) => gramTokenizer(definition, true),
  char_group: (definition) =>
    runsOf(new RegExp(`[^${characterSet(stringsIn(definition.at('tokenize_on_chars')))}]{1,255}`, 'gu')),
  pattern(definition) {
    const pattern = patternOf(definition, '\\W+');
    const group = definition.at('group').integer(-1, -1);
    return cutting((text) => {
      const matches = [...text.matchAll(pattern)];
      if (group < 0) {
        const starts = [0, ...matches.map((match) => match.index + match[0].length)];
        return starts.map((start, i) => [start, matches[i]?.index ?? text.length]);
      }
      return matches.map(({ 0: whole, [group]: part = '', index }) => {
        const start = index + whole.indexOf(part);
        return [start, start + part.length];
      });
    });
  },
  path_hierarchy(definition) {
    const delimiter = String(definition.at('delimiter').value ?? '/');
    const replacement = String(definition.at('replacement').value ?? delimiter);
    const reverse = definition.at('reverse').boolean();
    const skip = definition.at('skip').integer(0);
    return (text) => {
      // Where each step begins. A delimiter belongs to the step after it, or in reverse to the one before.
      const cuts = [0];
      for (let at = +!reverse; at < text.length - +reverse; at++) if (text[at] === delimiter) cuts.push(at + +reverse);
      cuts.push(text.length);
      const kept = reverse ? cuts.slice(0, Math.max(0, cuts.length - skip)) : cuts.slice(skip);
      const ranges = kept.slice(1).map((cut, i) => (reverse ? [kept[i], kept.at(-1)!] : [kept[0], cut]));
      return cutting(() => ranges)(text).map((token) => (
        { ...token, term: token.term.split(delimiter).join(replacement), position: 0 }
      ));
    };
  },
};
