import type { Input } from '../../input.js';
import { Boundaries } from './boundaries.js';
import { bestFirst, bySentencesUpTo, byUnit, type Cutter, type Passage, passagesOf, wholeValue } from './passages.js';
import { cutAtSpans, type Span } from './spans.js';

/** Makes the strings of `hit.highlight` for one field. `analysed` is off for a field whose values are single terms. */
export type Fragmenter = (texts: readonly string[], spans: readonly (readonly Span[])[], analysed: boolean) => string[];

const ENTITIES: Readonly<Record<string, string>> = {
  '"': '&quot;',
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  "'": '&#x27;',
  '/': '&#x2F;',
};

const escapeHtml = (text: string): string => text.replace(/["&<>'/]/g, (character) => ENTITIES[character]);

/** Java's `trim`, which takes control characters and leaves no-break spaces. */
function trim(text: string): string {
  let from = 0;
  let to = text.length;
  while (from < to && text[from] <= ' ') from++;
  while (from < to && text[to - 1] <= ' ') to--;
  return text.slice(from, to);
}

/** The start of a field, up to the end of the word that reaches past `size`. */
function opening(texts: readonly string[], size: number): Passage[] {
  const text = texts.find(Boolean);
  if (!text || !size) return [];
  return [{ text, from: 0, to: new Boundaries(text, 'word').after(size), base: 0, spans: [] }];
}

function firstTag(tags: Input, fallback: string): string {
  const [tag] = tags.limitedItems();
  return tag ? (tag.value === '' ? '' : tag.string()) : fallback;
}

/** Reads how a field's fragments are cut and written. `option` gives the field's own option, or else the request's. */
export function compileFragmenter(option: (key: string) => Input): Fragmenter {
  option('type').choice(['unified', 'plain', 'fvh'], 'unified');
  const styled = option('tags_schema').choice(['default', 'styled'], 'default') === 'styled';
  const before = firstTag(option('pre_tags'), styled ? '<em class="hlt1">' : '<em>');
  const after = firstTag(option('post_tags'), '</em>');
  const encode = option('encoder').choice(['default', 'html'], 'default') === 'html' ? escapeHtml : String;
  const size = option('fragment_size').integer(100, -1);
  const most = option('number_of_fragments').integer(5);
  const noMatchSize = option('no_match_size').integer(0);
  const byScore = option('order').choice(['none', 'score'], 'none') === 'score';
  const byWord = option('boundary_scanner').choice(['sentence', 'word', 'chars'], 'sentence') === 'word';

  function cutterFor(text: string): Cutter {
    if (byWord) return byUnit(text, 'word');
    return size > 0 ? bySentencesUpTo(text, size) : byUnit(text, 'sentence');
  }

  function write({ text, spans, from, to }: Passage): string {
    let fragment = '';
    for (const piece of cutAtSpans(text, spans, from, to)) {
      fragment += piece.match ? before + encode(piece.text) + after : encode(piece.text);
    }
    return trim(fragment);
  }

  return (texts, spans, analysed) => {
    let passages = passagesOf(texts, spans, analysed && most ? cutterFor : wholeValue);
    if (!passages.length) passages = opening(texts, noMatchSize);
    else if (byScore || (most && passages.length > most)) {
      const length = texts.reduce((sum, text) => sum + text.length + 1, -1);
      const best = new Set(bestFirst(passages, length).slice(0, most || Infinity));
      passages = byScore ? [...best] : passages.filter((passage) => best.has(passage));
    }
    return passages.map(write).filter(Boolean);
  };
}
