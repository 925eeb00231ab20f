import type { Field } from '../../search/mapping/field.js';
import type { Sought, Token } from '../../search/queries/query.js';
import type { Mark } from '../../search/types/result.js';
import { tokensOf } from '../full-text/analysis/tokens.js';

/** One match in one value. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** What counts as one term when passages are scored: the term, or the pattern that found it. */
  readonly term: string | Sought;
}

/** What a query seeks, the field whose analysis finds it, and whether it stands for any number of terms. */
export type Search = readonly [sought: Sought, field: Field, isPattern: boolean];

function tokensIn(field: Field, text: string): Token[] {
  if (field.type === 'text') return tokensOf(field.analyzer, text);
  const term = field.convert(text);
  return typeof term === 'string' ? [{ term, start: 0, end: text.length, position: 0 }] : [];
}

/** For each value, its matches by ascending start. They may overlap. */
export function findSpans(texts: readonly string[], searches: readonly Search[]): Span[][] {
  const tokensByField = new Map<Field, Token[][]>();
  const spans = texts.map((): Span[] => []);
  const termsFound = new Set<Token>();
  for (const [sought, field, isPattern] of searches) {
    if (!tokensByField.has(field)) tokensByField.set(field, texts.map((text) => tokensIn(field, text)));
    const matches = tokensByField
      .get(field)!
      .map((tokens) => sought.occurrences?.(tokens).flat() ?? tokens.filter(({ term }) => sought.accepts(term)));
    matches.forEach((tokens, i) => {
      for (const token of tokens) {
        const { start, end, term } = token;
        if (end <= start || (!isPattern && termsFound.has(token))) continue;
        if (!isPattern) termsFound.add(token);
        spans[i].push({ start, end, term: isPattern ? sought : term });
      }
    });
  }
  return spans.map((found) => found.sort((a, b) => a.start - b.start || a.end - b.end));
}

/** Cuts the text from `from` to `to` at the edges of the spans, which must start in there. Overlapping spans join. */
export function cutAtSpans(text: string, spans: readonly Span[], from = 0, to = text.length): Mark[] {
  const pieces: Mark[] = [];
  for (let i = 0; i < spans.length; ) {
    const { start } = spans[i];
    let { end } = spans[i++];
    for (; i < spans.length && spans[i].start < end; i++) end = Math.max(end, spans[i].end);
    if (start > from) pieces.push({ text: text.slice(from, start), match: false });
    pieces.push({ text: text.slice(start, (from = Math.min(end, to))), match: true });
  }
  if (from < to) pieces.push({ text: text.slice(from, to), match: false });
  return pieces;
}
