// The word-break classes of Unicode Standard Annex 29, as bits. Regular expressions have no Word_Break property, so
// each class is spelled from properties they do have, plus the exceptions.
export const LETTER = 1;
export const DIGIT = 2;
export const KATAKANA = 4;
/** Joins any two of the above, as `_` does. */
export const CONNECTOR = 8;
/** Thai, Lao, Khmer and their neighbours, which are written without spaces. */
export const UNSPACED = 16;
/** Han and Hiragana: each character is a token. */
export const SINGLE = 32;
/** Marks and invisible characters, which belong to the character before them. */
export const EXTEND = 64;
export const BETWEEN_LETTERS = 128;
export const BETWEEN_DIGITS = 256;
export const HEBREW = 512;
export const EMOJI_START = 1024;
const KNOWN = 2048;

/** For a character class. Lucene follows Unicode 12.1, where stars, notes and chess pieces still were pictographs. */
export const PICTOGRAPH = '\\p{ExtPict}⎈★☇-☒☔-⚅⚐-✅✈-✒❥-❧🀀-🃵🄯🅬🉠-🉥🌀-🔽🕆-🙏🚀-🛺🟕-🟘🨀-🩭';
/** For a character class. The zero-width space is among these, and callers take it out. */
export const EXTENDER = '\\p{M}\\p{Cf}\\p{EMod}ﾞﾟ';

const KANA = '\\p{sc=Kana}〱-〵゛゜゠ーｰ';
const SOUTH_EAST_ASIAN = '\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u1950-\u19df\u1a20-\u1aaf\ua9e0-\ua9ff\uaa60-\uaadf'
  + '\\p{sc=Ahom}';

// In the order of the bits.
const CLASSES = [
  `(?![${SOUTH_EAST_ASIAN}${KANA}${EXTENDER}\\p{Ideo}\\p{sc=Hira}])[\\p{Alpha}˂-˅˒-˗˞˟˭˯-˿՛՜՞\u05f3꜠꜡꞉꞊꭛]`,
  '[\\p{Nd}\u066b]',
  `[${KANA}]`,
  '[\\p{Pc}\u202f]',
  `(?![\\p{Nd}\\p{P}\\p{Sc}\u17f0-\u17f9\u1a7f])[${SOUTH_EAST_ASIAN}]|[᪠-᪦᪨-᪭꫞꫟]`,
  '(?![\u{16fe2}\u{16fe3}])[\\p{sc=Han}\\p{sc=Hira}]',
  `(?!\u200b)[${EXTENDER}]`,
  '[.\'‘’․﹒＇．:·\u0387\u05f4‧︓﹕：]',
  '[.\'‘’․﹒＇．,;\u037e։\u060c\u060d\u066c\u07f8⁄︐︔﹐﹔，；]',
  '(?=\\p{L})\\p{sc=Hebr}',
  `[${PICTOGRAPH}\\p{RI}#*\u200d]`,
];

// Built on first use: they are slow to compile, and ASCII text needs none.
let patterns: RegExp[] | undefined;
const known = new Uint16Array(0x20000);

/** The class bits of a code point. */
export function classOf(code: number): number {
  return known[code] || classify(code);
}

function classify(code: number): number {
  const character = String.fromCodePoint(code);
  patterns ??= CLASSES.map((source) => new RegExp(source, 'u'));
  return known[code] = patterns.reduce((bits, pattern, bit) => bits | +pattern.test(character) << bit, KNOWN);
}
