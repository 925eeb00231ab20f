import type { Input } from '../../input.js';

/** A piece of a `query_string`. Operators and brackets are their own kind; `AND` also stands for `&&`, and so on. */
export interface Lexeme {
  readonly kind: string;
  /** As it is written, with its escapes. */
  readonly text: string;
  readonly position: number;
}

const FIRST = String.raw`[^\s+\-!():^[\]"{}~*?\\/]|\\[^]`;
const LATER = String.raw`${FIRST}|[+-]`;
const QUOTED = String.raw`"(?:[^"\\]|\\[^])*"`;
const RULES = {
  // A sign with a space after it is no operator.
  sign: String.raw`[+\-!](?=\s)`,
  symbol: String.raw`[+\-!():]`,
  boost: String.raw`\^\d+(?:\.\d+)?`,
  tilde: `~(?:${LATER})*`,
  phrase: QUOTED,
  regexp: String.raw`/(?:[^/\\]|\\[^])*/`,
  range: String.raw`[[{](?:${QUOTED}|[^"\]}])*[\]}]`,
  word: `(?:${FIRST}|[*?])(?:${LATER}|[*?])*`,
};
const OPERATORS: Readonly<Record<string, string>> = {
  AND: 'AND', '&&': 'AND', OR: 'OR', '||': 'OR', NOT: '-', '!': '-',
};
/** What is missing, by the character at which no rule fits. */
const LACKING: Readonly<Record<string, string>> = {
  '"': 'a closing quote for the one',
  '/': 'a closing "/" for the one',
  '[': 'a closing bracket for the one',
  '{': 'a closing bracket for the one',
  '^': 'a number after the "^"',
  '\\': 'a character after the backslash',
};

/** The longest text that is read. It keeps the regular expression engine's stack small. */
const MAX_LENGTH = 100_000;

/** Reports a mistake. Positions count UTF-16 units from 0, as `setSelectionRange` does. */
export function failAt(input: Input, position: number, expected: string): never {
  return input.fail(`expected ${expected} at position ${position}; a backslash makes a special character plain text`);
}

function kindOfWord(text: string): string {
  const bare = text.replace(/\\[^]/g, '_');
  return !/[*?]/.test(bare) ? 'term' : /^[^*?]+\*$/.test(bare) ? 'prefix' : 'wildcard';
}

/** Splits a text into lexemes, of which the last has the kind `end`. */
export function lexemesOf(input: Input): Lexeme[] {
  const source = input.value as string;
  if (source.length > MAX_LENGTH) input.exceeds(MAX_LENGTH, 'characters in a query string');
  const kinds = Object.keys(RULES);
  const pattern = new RegExp(`\\s+|(${Object.values(RULES).join(')|(')})`, 'y');
  const lexemes: Lexeme[] = [];
  for (let position = 0; position < source.length; position = pattern.lastIndex) {
    const match = pattern.exec(source) ?? failAt(input, position, LACKING[source[position]] ?? 'a term');
    const [text] = match;
    const rule = kinds[match.indexOf(text, 1) - 1];
    if (!rule) continue;
    const operator = rule !== 'sign' && Object.hasOwn(OPERATORS, text) && OPERATORS[text];
    const kind = operator || (rule === 'symbol' ? text : rule === 'word' ? kindOfWord(text) : rule);
    lexemes.push({ kind, text, position });
  }
  lexemes.push({ kind: 'end', text: '', position: source.length });
  return lexemes;
}

export function unescaped(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|([^]))/g, (_, hex, plain) => plain ?? String.fromCharCode(+`0x${hex}`));
}

/** The bounds of a `range` lexeme such as `[1 TO *}`, as the keys of a `range` clause. */
export function boundsOf({ text, position }: Lexeme, input: Input): Record<string, string | undefined> {
  const parts: string[] = text.slice(1, -1).match(new RegExp(String.raw`${QUOTED}|\S+`, 'g')) ?? [];
  if (parts.length !== 3 || parts[1] !== 'TO') failAt(input, position, 'a range such as [1 TO 5]');
  const bound = (part: string): string | undefined =>
    part === '*' ? undefined : unescaped(part.replace(/^"([^]*)"$/, '$1'));
  return { [text[0] === '[' ? 'gte' : 'gt']: bound(parts[0]), [text.endsWith(']') ? 'lte' : 'lt']: bound(parts[2]) };
}
