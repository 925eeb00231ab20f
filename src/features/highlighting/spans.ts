import type { Field } from '../../search/mapping/field.js';
import type { Sought, Token } from '../../search/queries/query.js';
import type { Mark } from '../../search/types/result.js';
import { tokensOf } from '../full-text/analysis/tokens.js';

/** One match in one value. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly term: string;
}

/** What a query seeks, with the field whose analysis finds it. */
export type Search = readonly [sought: Sought, field: Field];

function tokensIn(field: Field, text: string): Token[] {
  if (field.type === 'text') return tokensOf(field.analyzer, text);
  const term = field.convert(text);
  return typeof term === 'string' ? [{ term, start: 0, end: text.length, position: 0 }] : [];
}

/** The matches in one value, by ascending start. They may overlap. */
export function findSpans(text: string, searches: readonly Search[]): Span[] {
  const tokensByField = new Map<Field, Token[]>();
  const found = new Set<Token>();
  for (const [sought, field] of searches) {
    const tokens = tokensByField.get(field) ?? tokensByField.set(field, tokensIn(field, text)).get(field)!;
    const matches = sought.occurrences?.(tokens).flat() ?? tokens.filter(({ term }) => sought.accepts(term));
    for (const token of matches) if (token.end > token.start) found.add(token);
  }
  return [...found].sort((a, b) => a.start - b.start || a.end - b.end);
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
