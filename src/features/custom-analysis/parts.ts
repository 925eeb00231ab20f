import type { Input } from '../../input.js';
import type { Language } from '../../search/analysis.js';
import type { Token } from '../full-text/analysis/tokens.js';

/** A token on its way through the filters. Stemmers leave a `keyword` alone. */
export type Marked = Token & { readonly keyword?: boolean };

export type Tokenizer = (text: string) => Marked[];

export interface TokenFilter {
  (tokens: Marked[]): Marked[];
  /** Set if the filter works on each character, so that it also applies to patterns and in normalizers. */
  readonly normalize?: (text: string) => string;
}

/** What a token filter may need besides its own definition. */
export interface FilterSetting {
  language(name: string, at: Input): Language;
  /** The analyser up to this filter. */
  readonly before: Tokenizer;
}

/** The parts of one kind, by `type`. Each reads its definition. */
export type Types<Part> = Readonly<Record<string, (definition: Input, setting: FilterSetting) => Part>>;

export const stringsIn = (input: Input): string[] => input.items().map(({ value }) => String(value));

export const respelled = (respell: (term: string) => string): TokenFilter => (tokens) =>
  tokens.map((token) => ({ ...token, term: respell(token.term) }));

export const normalizing = (normalize: (text: string) => string): TokenFilter =>
  Object.assign(respelled(normalize), { normalize });

/** Puts several terms in each token's place. */
export const stacking = (termsOf: (term: string) => string[]): TokenFilter => (tokens) =>
  tokens.flatMap((token) => termsOf(token.term).map((term) => ({ ...token, term })));

/** The two sides of a rule such as `a => b`, with Java's escapes read. */
export function sidesOf(rule: Input): [from: string, to: string] {
  const sides = /^([^]+)=>([^]*)$/.exec(rule.string()) ?? rule.expected('a rule such as "a => b"');
  const unescaped = (side: string): string =>
    side.trim().replace(/\\(?:[nrt]|u[\da-fA-F]{4}|([^]))/g, (escape, plain) => plain ?? JSON.parse(`"${escape}"`));
  return [unescaped(sides[1]), unescaped(sides[2])];
}

/** Reads `pattern` and `flags`, which are Java's, as far as JavaScript has the same. */
export function patternOf(definition: Input, fallback?: string): RegExp {
  const input = definition.at('pattern');
  const written = input.given || !fallback ? input.string() : fallback;
  const source = written.replace(/^\(\?i\)/, '');
  const ignoreCase = source !== written || /CASE_INSENSITIVE/.test(`${definition.at('flags').value}`) ? 'i' : '';
  // Unicode mode refuses needless escapes such as `\-`, and only it knows `\p`.
  for (const unicode of /\\p/i.test(source) ? ['u'] : ['u', '']) {
    try {
      return new RegExp(source, `g${ignoreCase}${unicode}`);
    } catch {
      continue;
    }
  }
  return input.expected('a regular expression that JavaScript can read');
}

/** Fills a Java replacement such as `$1-$2` from a match. */
export function replacerOf(definition: Input): (match: readonly string[]) => string {
  const replacement = String(definition.at('replacement').value ?? '');
  return (match) => replacement.replace(/\\([^])|\$(\d)/g, (_, plain, group) => plain ?? match[group] ?? '');
}
