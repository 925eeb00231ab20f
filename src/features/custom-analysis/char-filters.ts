import { patternOf, replacerOf, sidesOf, type Tokenizer, type Types } from './parts.js';

/** Replaces each match of a global pattern before the text is split. */
export interface CharFilter {
  readonly pattern: RegExp;
  replace(match: readonly string[]): string;
}

export const filtered = ({ pattern, replace }: CharFilter, text: string): string =>
  text.replace(pattern, (...match) => replace(match));

/** A tokenizer that reads the filtered text, and gives offsets in the text as it was. */
export function behind({ pattern, replace }: CharFilter, tokenize: Tokenizer): Tokenizer {
  return (text) => {
    // For each character of the output, where its source starts and ends.
    const starts: number[] = [];
    const ends: number[] = [];
    let output = '';
    let at = 0;
    const note = (start: number, end: number): unknown => starts.push(start) && ends.push(end);
    const copyUpTo = (end: number): void => {
      for (output += text.slice(at, end); at < end; at++) note(at, at + 1);
    };
    for (const match of text.matchAll(pattern)) {
      copyUpTo(match.index);
      output += replace(match);
      at += match[0].length;
      while (starts.length < output.length) note(match.index, at);
    }
    if (!at && !output) return tokenize(text);
    copyUpTo(text.length);
    return tokenize(output).map(({ start, end, ...rest }) => (
      { ...rest, start: starts[start] ?? 0, end: ends[end - 1] ?? 0 }
    ));
  };
}

const MARKUP = /<!--[^]*?(?:-->|$)|<(script|style)\b[^]*?(?:<\/\1>|$)|<[/!?]?([a-z]\w*\b)[^<>]*>|&(#?\w+);/gi;
const INLINE_TAG = /^(a|abbr|b|big|cite|code|em|font|i|img|kbd|label|q|s|small|span|strike|strong|su[bp]|tt|u|var)$/i;
const ENTITIES = new Map(Object.entries({
  amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ', szlig: 'ß', aelig: 'æ', oslash: 'ø', ndash: '–',
  mdash: '—', hellip: '…', lsquo: '‘', rsquo: '’', ldquo: '“', rdquo: '”', copy: '©', euro: '€',
}));
/** The endings of entities such as `&eacute;`, with their combining marks. */
const ACCENTS = new Map(Object.entries({
  grave: '\u0300', acute: '\u0301', circ: '\u0302', tilde: '\u0303', uml: '\u0308', ring: '\u030a', cedil: '\u0327',
}));

function entity(name: string): string | undefined {
  const code = name[0] === '#' ? Number(`0${name.slice(1)}`) : NaN;
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  const accent = ACCENTS.get(name.slice(1));
  return accent ? (name[0] + accent).normalize() : ENTITIES.get(name);
}

export const CHAR_FILTERS: Types<CharFilter> = {
  html_strip(definition) {
    const kept = definition.at('escaped_tags').items().map((tag) => tag.string().toLowerCase());
    return {
      pattern: MARKUP,
      replace([markup, hidden, tag, name]) {
        if (name) return entity(name) ?? markup;
        if (kept.includes(tag?.toLowerCase())) return markup;
        return hidden || (tag && !INLINE_TAG.test(tag)) ? '\n' : '';
      },
    };
  },
  mapping(definition) {
    const rules = new Map(definition.at('mappings').items().map(sidesOf));
    const longestFirst = [...rules.keys()].filter(Boolean).sort((a, b) => b.length - a.length);
    if (!longestFirst.length) definition.at('mappings').expected('rules such as "a => b"');
    const pattern = new RegExp(longestFirst.map((text) => text.replace(/\W/g, '\\$&')).join('|'), 'g');
    return { pattern, replace: ([text]) => rules.get(text)! };
  },
  pattern_replace: (definition) => ({ pattern: patternOf(definition), replace: replacerOf(definition) }),
};
