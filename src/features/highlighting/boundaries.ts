import { partitionPoint } from '../../algorithms/partition-point.js';

// The server cuts fragments where Java's BreakIterator ends a sentence or a word. Its rules are older than Unicode's,
// so `Intl.Segmenter` would cut elsewhere. Repeats are bounded, which keeps the time linear.

const KANJI = '\u3005\u4e00-\u9fa5\uf900-\ufa2d';
const KATAKANA = '\u30a1-\u30fe';
const HIRAGANA = '\u3041-\u3094\u309b-\u309e';

function wordPattern(): RegExp {
  const letter = `(?![${KANJI}${KATAKANA}${HIRAGANA}])[\\p{L}\\p{Mc}]`;
  const inWord = `${letter}\\p{M}*(?:[\\p{Pd}\\p{Pc}"'.](?=${letter}))?`;
  const inNumber = `\\p{N}(?:["',.](?=\\p{N}))?`;
  const word = `(?:[\\p{Sc}#.](?=\\p{N}))?(?:${inWord}|${inNumber}){1,255}(?:(?<=\\p{N})[%&¢‰])?`;
  const space = '[\\p{Zs}\\t]{0,255}\\r?\\n|[\\p{Zs}\\t]+';
  return new RegExp(`${word}|${space}|[${KATAKANA}]+|[${HIRAGANA}ー]+|[${KANJI}]+|[^][\\p{M}\\p{Cf}]*`, 'gu');
}

function sentencePattern(): RegExp {
  const closing = `\\p{Pe}\\p{Pf}"'`;
  const opening = `(?:["']|[^\\p{L}\\p{N}\\p{M}\\p{Cf}\\s!?。！？.．,${closing}])`;
  // A full stop ends a sentence only if what follows could start one.
  const start = `\\s(?=(?!\\p{Ll})\\p{L})|\\s{2,255}(?=\\p{L})|\\s{0,255}(?=${opening}{1,64}\\p{L})`;
  const stop = `[.．][.．${closing}]{0,64}(?:${start})|[.．](?=[${closing}]{0,64}\\s{2,255}${opening})`;
  return new RegExp(`\u2029|[।॥]\\s*|[!?。！？][!?。！？.．${closing}]*\\s*|${stop}`, 'gu');
}

let words: RegExp | undefined;
let sentences: RegExp | undefined;

/** The places at which a text may be cut. They are looked for only as far as they are asked for. */
export class Boundaries {
  readonly #text: string;
  readonly #pattern: RegExp;
  readonly #places = [0];

  constructor(text: string, unit: 'word' | 'sentence') {
    this.#text = text;
    this.#pattern = unit === 'word' ? (words ??= wordPattern()) : (sentences ??= sentencePattern());
  }

  /** The last place before `offset`, which must be above 0. */
  before(offset: number): number {
    return this.#places[this.#countUpTo(offset - 1) - 1];
  }

  /** The first place after `offset`, or the end of the text. */
  after(offset: number): number {
    return this.#places[this.#countUpTo(offset)] ?? this.#text.length;
  }

  #countUpTo(offset: number): number {
    const places = this.#places;
    const text = this.#text;
    const pattern = this.#pattern;
    for (let last = places[places.length - 1]; last <= offset && last < text.length; places.push(last)) {
      pattern.lastIndex = last;
      last = pattern.test(text) ? pattern.lastIndex : text.length;
    }
    return partitionPoint(0, places.length, (i) => places[i] <= offset);
  }
}
