import { lowercase } from '../../../search/mapping/lowercase.js';

/** Characters that Unicode does not decompose, each followed by its plain spelling. */
const PLAIN = "ßssæaeðdøoþthđdħhıiĸqłlŋnœoeŧtƒfəaɛeɔoɓbɗdƙkƴy‘'’'";

const isAscii = (text: string): boolean => !/[^ -~]/.test(text);

function plainLetter(letter: string): string {
  if (/\p{M}|[·ʼʾ]/u.test(letter)) return '';
  const lower = lowercase(letter);
  const plain = PLAIN.split(lower)[1]?.match(/[ -~]+/)![0];
  return plain === undefined ? letter : lower === letter ? plain : plain.toUpperCase();
}

/** Takes the accents off Latin letters. Other scripts keep their marks: й is not и. */
export function foldLatin(text: string): string {
  if (isAscii(text)) return text;
  return text.replace(/[\p{sc=Latn}０-９‘’]\p{M}*/gu, (letter) =>
    letter.normalize('NFKD').replace(/[^ -~]/gu, plainLetter),
  );
}

/** Gives a lowercase term one spelling for all its Unicode forms (decomposed, half-width), without Latin accents. */
export function fold(term: string): string {
  return isAscii(term) ? term : foldLatin(lowercase(foldLatin(term).normalize('NFKC')));
}
