import { pathReader } from '../../../search/mapping/path.js';
import type { Mark } from '../../../search/types/result.js';
import { type Data, isRecord, listOf } from '../../../values.js';

/** The texts of a field. A multi-field, such as `title.english`, has those of its parent. */
export function textsAt(doc: Data, path: string): string[] {
  return listOf(pathReader(path, { orParent: true })(doc)).filter((value) => typeof value === 'string');
}

function textPaths(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => textPaths(item, path));
  if (!isRecord(value)) return typeof value === 'string' ? [path] : [];
  return Object.keys(value).flatMap((key) => textPaths(value[key], path ? `${path}.${key}` : key));
}

function fitsPattern(path: string, pattern: string): boolean {
  const [head, ...pieces] = pattern.split('*');
  const tail = pieces.pop()!;
  let at = head.length;
  for (const piece of pieces) {
    at = path.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return path.startsWith(head) && path.endsWith(tail) && at <= path.length - tail.length;
}

/** The paths that the name or pattern of a highlighted field stands for in a document. */
export function pathsFor(name: string, doc: Data): string[] {
  return name.includes('*') ? textPaths(doc, '').filter((path) => fitsPattern(path, name)) : [name];
}

const textOf = (pieces: readonly Mark[]): string => pieces.map(({ text }) => text).join('');

/** A text cut as the fragment is, if that is all of it. The server trims fragments, and may lowercase keywords. */
export function cutLike(text: string, fragment: readonly Mark[]): Mark[] | undefined {
  const plain = textOf(fragment);
  const at = text.indexOf(plain);
  if (at < 0) {
    const isKeyword = fragment.length === 1 && plain.toLowerCase() === text.toLowerCase();
    return isKeyword ? [{ text, match: fragment[0].match }] : undefined;
  }
  if (plain.trim() !== text.trim()) return undefined;
  const [before, after] = [text.slice(0, at), text.slice(at + plain.length)];
  const pieces = [...fragment];
  if (before) pieces.unshift({ text: before + (pieces[0]?.match === false ? pieces.shift()!.text : ''), match: false });
  if (after) pieces.push({ text: (pieces.at(-1)?.match === false ? pieces.pop()!.text : '') + after, match: false });
  return pieces;
}

/** The marks of a field, from its texts and the fragments that are whole texts with a match. */
export function fieldMarks(texts: readonly string[], fragments: readonly (readonly Mark[])[] = []): readonly Mark[] {
  const cut = (text: string): readonly Mark[] => {
    for (const fragment of fragments) {
      const pieces = cutLike(text, fragment);
      if (pieces) return pieces;
    }
    return text ? [{ text, match: false }] : [];
  };
  // A field that is stored or copied to has fragments, but no text in the document.
  const values = texts.length ? texts.map(cut) : fragments;
  const numbered = (pieces: readonly Mark[], item: number): Mark[] =>
    pieces.map((piece) => Object.freeze(values.length > 1 ? { ...piece, item } : piece));
  return Object.freeze(values.flatMap(numbered));
}
