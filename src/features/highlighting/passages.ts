import { Boundaries } from './boundaries.js';
import type { Span } from './spans.js';

/** A stretch of one value, with the matches that start in it. */
export interface Passage {
  readonly text: string;
  readonly from: number;
  readonly to: number;
  /** Where `text` starts if all the field's values are put in a row. */
  readonly base: number;
  readonly spans: Span[];
}

/** Gives the stretch around a match. It must be asked about the matches of a text in order. */
export type Cutter = (start: number) => [from: number, to: number];

export const wholeValue = (text: string): Cutter => () => [0, text.length];

export function byUnit(text: string, unit: 'word' | 'sentence'): Cutter {
  const places = new Boundaries(text, unit);
  return (start) => [places.before(start + 1), places.after(start)];
}

/** Takes the match's sentence and as many more as fit in `size`. A longer sentence is cut between words. */
export function bySentencesUpTo(text: string, size: number): Cutter {
  const sentences = new Boundaries(text, 'sentence');
  const words = new Boundaries(text, 'word');
  let from = 0;
  let to = 0;
  let sentenceEnd = 0;
  return (start) => {
    const offset = start + 1;
    if (offset < sentenceEnd) [from, to] = [to, sentenceEnd];
    else {
      from = sentences.before(offset);
      to = sentences.after(start);
      while (to < text.length && sentences.after(to) - from <= size) to = sentences.after(to);
      sentenceEnd = to;
    }
    if (to - from > size) {
      if (offset - size > from) from = Math.max(from, words.before(offset - size));
      const reach = Math.max(offset, from + size);
      if (reach < sentenceEnd) to = Math.min(sentenceEnd, words.after(reach));
    }
    return [from, to];
  };
}

/** Groups the matches of each value into passages. */
export function passagesOf(
  texts: readonly string[],
  spans: readonly (readonly Span[])[],
  cutterFor: (text: string) => Cutter,
): Passage[] {
  const passages: Passage[] = [];
  let base = 0;
  texts.forEach((text, i) => {
    let cut: Cutter | undefined;
    let passage: Passage | undefined;
    for (const span of spans[i]) {
      if (!passage || span.start >= passage.to) {
        const [from, to] = (cut ??= cutterFor(text))(span.start);
        passages.push((passage = { text, from, to, base, spans: [] }));
      }
      passage.spans.push(span);
    }
    base += text.length + 1;
  });
  return passages;
}

// Lucene scores passages by BM25, as if each were a document and one of average length had 87 characters.
const K1 = 1.2;
const B = 0.75;
const AVERAGE_LENGTH = 87;

function countTerms(spans: readonly Span[]): Map<Span['term'], number> {
  const counts = new Map<Span['term'], number>();
  for (const { term } of spans) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

/** The passages, best first. Rare terms count most, and so does the start of the field, which is `length` long. */
export function bestFirst(passages: readonly Passage[], length: number): Passage[] {
  const totals = countTerms(passages.flatMap(({ spans }) => spans));
  const scored = passages.map((passage) => {
    const { from, to, base, spans } = passage;
    let sum = 0;
    for (const [term, count] of countTerms(spans)) {
      const rarity = Math.log(1 + (1.5 + length / AVERAGE_LENGTH) / (totals.get(term)! + 0.5));
      sum += (rarity * count) / (count + K1 * (1 - B + (B * (to - from)) / AVERAGE_LENGTH));
    }
    return { passage, score: sum * (1 + 1 / Math.log(AVERAGE_LENGTH + base + from)) };
  });
  return scored.sort((a, b) => b.score - a.score).map(({ passage }) => passage);
}
