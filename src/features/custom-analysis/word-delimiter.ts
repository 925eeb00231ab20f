import type { Input } from '../../input.js';
import { type Marked, sidesOf, stringsIn, type TokenFilter } from './parts.js';

/** The letter by which each type of `type_table` is known here. */
const TYPES: Readonly<Record<string, string>> = {
  LOWER: 'l', UPPER: 'u', ALPHA: 'a', DIGIT: 'd', ALPHANUM: 'n', SUBWORD_DELIM: '-',
};

function typeOf(character: string): string {
  if (/\p{Lu}/u.test(character)) return 'u';
  if (/\p{Ll}/u.test(character)) return 'l';
  return /\p{N}/u.test(character) ? 'd' : /[\p{L}\p{M}]/u.test(character) ? 'a' : /\p{Cs}/u.test(character) ? 'n' : '-';
}

/** Splits words such as `Wi-Fi`, `PowerShot` and `SD500`. In a `graph`, a joined form spans the parts that it joins. */
export function wordDelimiter(definition: Input, graph: boolean): TokenFilter {
  const on = (name: string, fallback = false): boolean => definition.at(name).boolean(fallback);
  const [atCase, atNumbers] = [on('split_on_case_change', true), on('split_on_numerics', true)];
  const [dropsPossessive, keepsWord, joinsAll] = [
    on('stem_english_possessive', true), on('preserve_original'), on('catenate_all'),
  ];
  const emits = [on('generate_word_parts', true), on('generate_number_parts', true)];
  const joins = [on('catenate_words'), on('catenate_numbers')];
  const exempt = new Set(stringsIn(definition.at('protected_words')));
  const table = new Map(definition.at('type_table').items().map((rule) => {
    const [character, type] = sidesOf(rule);
    return [character, TYPES[type] ?? rule.unknown('type', type, Object.keys(TYPES))];
  }));
  const breaks = (pair: string): boolean => (atCase && pair === 'lu') || (atNumbers && /^(d[lua]|[lua]d)/.test(pair));

  function partsOf(word: string): { start: number; end: number; isNumber: boolean }[] {
    const types = word.split('').map((character) => table.get(character) ?? typeOf(character)).join('');
    const parts = [];
    for (let start = 0; start < word.length; ) {
      if (types[start] === '-') start++;
      else {
        let end = start + 1;
        while (end < word.length && types[end] !== '-' && !breaks(types.slice(end - 1, end + 1))) end++;
        parts.push({ start, end, isNumber: types[start] === 'd' });
        const possessive = /^'s/i.test(word.slice(end, end + 2)) && /^[lua]..(-|$)/.test(types.slice(end - 1, end + 3));
        start = end + (dropsPossessive && possessive ? 2 : 0);
      }
    }
    return parts;
  }

  /** The pieces of a token, with positions from 0. */
  function split(token: Marked): Marked[] {
    const { term: word, start: offset } = token;
    const parts = partsOf(word);
    if (exempt.has(word) || (parts[0]?.start === 0 && parts[0].end === word.length)) return [{ ...token, position: 0 }];
    // Each piece is a range of parts, and none comes twice.
    const ranges = new Map<string, [from: number, to: number]>();
    const add = (from: number, to: number): unknown => ranges.set(`${from} ${to}`, [from, to]);
    if (joinsAll && parts.length) add(0, parts.length);
    for (let from = 0, to = 1; from < parts.length; from = to++) {
      while (parts[to]?.isNumber === parts[from].isNumber) to++;
      if (joins[+parts[from].isNumber]) add(from, to);
    }
    parts.forEach(({ isNumber }, i) => (emits[+isNumber] || parts.length === 1) && add(i, i + 1));
    const sorted = [...ranges.values()].sort((a, b) => a[0] - b[0] || b[1] - a[1]);
    const starts = [...new Set(sorted.map(([from]) => from))];
    const positions = new Map(starts.map((from, position) => [from, position]));
    // Offsets inside the word hold only if no earlier step has changed its length.
    const placed = token.end - offset === word.length;
    const pieces = sorted.map(([from, to]): Marked => {
      const position = positions.get(from)!;
      let span = 1;
      while (graph && starts[position + span] < to) span++;
      const term = parts.slice(from, to).map(({ start, end }) => word.slice(start, end)).join('');
      const range = placed && { start: offset + parts[from].start, end: offset + parts[to - 1].end };
      return { ...token, ...range, term, position, span };
    });
    return keepsWord ? [{ ...token, position: 0, span: (graph && starts.length) || 1 }, ...pieces] : pieces;
  }

  return (tokens) => {
    let shift = 0;
    return tokens.flatMap((token, i) => {
      const pieces = split(token);
      const base = token.position + shift;
      // As in Lucene, a token of delimiters alone leaves its position empty only in a graph, or at the start.
      shift += pieces.at(-1)?.position ?? (graph || !i ? 0 : -1);
      return pieces.map((piece) => ({ ...piece, position: base + piece.position }));
    });
  };
}
