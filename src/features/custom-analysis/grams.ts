import type { Input } from '../../input.js';
import { matchedTokens } from '../full-text/analysis/tokens.js';
import { type Marked, stacking, stringsIn, type TokenFilter, type Tokenizer } from './parts.js';

/** The sets that `token_chars` and `tokenize_on_chars` name. */
const CHARACTER_SETS: Readonly<Record<string, string>> = {
  letter: '\\p{L}', digit: '\\p{Nd}', whitespace: '\\s', punctuation: '\\p{P}', symbol: '\\p{S}',
};

/** The inside of a character class for `u` mode. An item that names no set stands for its own characters. */
export function characterSet(items: readonly string[]): string {
  const literal = (text: string): string => (/^\\[nrt]$/.test(text) ? text : text.replace(/[\\\]^-]/g, '\\$&'));
  return items.map((item) => (Object.hasOwn(CHARACTER_SETS, item) ? CHARACTER_SETS[item] : literal(item))).join('');
}

/** Gives the runs of a word's characters, each with its offset. With `edge`, only those at its start. */
function gramsOf(definition: Input, edge: boolean): (word: string) => [gram: string, offset: number][] {
  const min = definition.at('min_gram').integer(1, 1);
  const max = definition.at('max_gram').integer(Math.max(min, 2), min);
  return (word) => {
    const letters = [...word];
    const grams: [string, number][] = [];
    for (let from = 0, offset = 0; from < (edge ? 1 : letters.length); offset += letters[from++]?.length) {
      let gram = '';
      for (let length = 1; length <= max && from + length <= letters.length; length++) {
        gram += letters[from + length - 1];
        if (length >= min) grams.push([gram, offset]);
      }
    }
    return grams;
  };
}

export function gramTokenizer(definition: Input, edge: boolean): Tokenizer {
  const grams = gramsOf(definition, edge);
  const sets = definition.at('token_chars').items().map((item) => {
    const name = item.choice([...Object.keys(CHARACTER_SETS), 'custom']);
    return name === 'custom' ? stringsIn(definition.at('custom_token_chars')).join('') : name;
  });
  const run = new RegExp(`[${characterSet(sets) || '^'}]+`, 'gu');
  return (text) =>
    matchedTokens(text, run)
      .flatMap((word) => grams(word.term).map(([term, offset]) => ({ term, start: word.start + offset })))
      .map(({ term, start }, position) => ({ term, start, end: start + term.length, position }));
}

/** All grams of a word take its position and its offsets. */
export function gramFilter(definition: Input, edge: boolean): TokenFilter {
  const grams = gramsOf(definition, edge);
  const keepsWord = definition.at('preserve_original').boolean();
  if (definition.at('side').choice(['front', 'back'], 'front') === 'back') {
    definition.at('side').fail('put a reverse filter before and after this one instead');
  }
  return stacking((word) => {
    const terms = grams(word).map(([term]) => term);
    return keepsWord && !terms.includes(word) ? [...terms, word] : terms;
  });
}

/** Runs of `min` to `max` words. The `filler` stands for each word that a filter has removed. */
export function shingles(min: number, max: number, words: boolean, separator = ' ', filler = '_'): TokenFilter {
  return (tokens) => {
    const byPosition = new Map<number, Marked>();
    for (const token of tokens) if (!byPosition.has(token.position)) byPosition.set(token.position, token);
    const last = tokens.at(-1)?.position ?? -1;
    const found: Marked[] = [];
    for (let position = 0; position <= last; position++) {
      const terms: string[] = [];
      const present: Marked[] = [];
      for (let size = 1; size <= max && position + size - 1 <= last; size++) {
        const token = byPosition.get(position + size - 1);
        terms.push(token?.term ?? filler);
        if (token) present.push(token);
        if (!present.length || (size < min && !(size === 1 && words))) continue;
        found.push({ term: terms.join(separator), start: present[0].start, end: present.at(-1)!.end, position });
      }
    }
    return found;
  };
}
