import {
  BETWEEN_DIGITS, BETWEEN_LETTERS, classOf, CONNECTOR, DIGIT, EMOJI_START, EXTEND, EXTENDER, HEBREW, KATAKANA, LETTER,
  PICTOGRAPH, SINGLE, UNSPACED,
} from './character-classes.js';

/** Lucene looks this many UTF-16 units ahead and starts afresh after them. That also keeps the time linear. */
export const MAX_TOKEN_LENGTH = 255;
const ALPHANUMERIC = LETTER | DIGIT | CONNECTOR;
const WORD_START = ALPHANUMERIC | KATAKANA | UNSPACED | SINGLE;

const MARKS = `(?:(?![\u200b\ufe0e\ufe0f])[${EXTENDER}])*`;
const PICTURE = `(?:\\p{EMod}${MARKS}|\u200d*(?!\\p{EMod})[${PICTOGRAPH}]${MARKS}\ufe0f?)`;
/** A flag, a key cap, or pictures with their tags or joined by zero-width joiners. */
const EMOJI =
  `^(?:(?:\\p{RI}(?:(?!\u200b)[${EXTENDER}])*){2}|[#*]${MARKS}\ufe0f?\u20e3${MARKS}`
  + `|${PICTURE}(?:[\u{e0020}-\u{e007e}]+\u{e007f}|(?:\u200d?(?<=\u200d)${PICTURE})*))`;
let emoji: RegExp | undefined;

/** Where the longest word that begins at `start` ends, or `start` if there is none. */
function wordEnd(text: string, start: number, limit: number): number {
  let end = start;
  // The classes that may come next, and the class of the last character that was not a mark.
  let allowed = WORD_START;
  let last = 0;
  // Connectors alone are no word, and punctuation counts only once the character after it fits.
  let complete = false;
  let quoted = false;
  for (let at = start; at < limit;) {
    const code = text.codePointAt(at)!;
    const bits = classOf(code);
    const fitting = bits & allowed;
    at += code > 0xffff ? 2 : 1;
    if (at > limit) break;
    if (fitting & (LETTER | DIGIT | HEBREW)) {
      // Hebrew may take quotes, but not with a letter that punctuation has already claimed.
      last = allowed & CONNECTOR ? bits : quoted ? 0 : bits & ~HEBREW;
      allowed = ALPHANUMERIC;
      complete = true;
    } else if (fitting) {
      last = 0;
      complete ||= !(bits & CONNECTOR);
      allowed = bits & CONNECTOR ? ALPHANUMERIC | KATAKANA : bits & KATAKANA ? KATAKANA | CONNECTOR : bits & UNSPACED;
    } else if (!(bits & EXTEND) || allowed === WORD_START) {
      quoted = code === 34;
      if (last & HEBREW && code === 39) allowed = ALPHANUMERIC;
      else if (last & HEBREW && quoted) allowed = HEBREW;
      else if (last & LETTER && bits & BETWEEN_LETTERS) allowed = LETTER;
      else if (last & DIGIT && bits & BETWEEN_DIGITS) allowed = DIGIT;
      else break;
      last = 0;
      complete = allowed === ALPHANUMERIC;
    }
    if (complete) end = at;
  }
  return end;
}

/**
 * Splits `text` as Lucene's standard tokenizer does. Tokens are cut from `spelling`, a string of the same length.
 * `starts`, if given, receives the offset of each.
 */
export function tokenize(text: string, spelling: string, starts?: number[]): string[] {
  const tokens: string[] = [];
  // Where the current run of connectors ends, so that a long one is not read again from each of its characters.
  let runEnd = 0;
  for (let start = 0; start < text.length;) {
    const code = text.codePointAt(start)!;
    const bits = classOf(code);
    const limit = Math.min(text.length, start + MAX_TOKEN_LENGTH);
    if (bits & CONNECTOR) {
      runEnd = Math.max(runEnd, start);
      while (runEnd < text.length && classOf(text.charCodeAt(runEnd)) & (CONNECTOR | EXTEND)) runEnd++;
    }
    let end = bits & WORD_START && !(bits & CONNECTOR && runEnd >= limit) ? wordEnd(text, start, limit) : start;
    if (bits & EMOJI_START) {
      emoji ??= new RegExp(EMOJI, 'u');
      end = Math.max(end, start + (emoji.exec(text.slice(start, limit))?.[0].length ?? 0));
    }
    if (end > start) {
      tokens.push(spelling.slice(start, end));
      starts?.push(start);
    }
    start = Math.max(end, start + (code > 0xffff ? 2 : 1));
  }
  return tokens;
}
