import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import type { Field } from '../../search/mapping/field.js';
import { textOf } from '../../search/mapping/field-types.js';
import { compileQuery } from '../../search/queries/clause.js';
import type { Query } from '../../search/queries/query.js';
import type { Mark } from '../../search/types/result.js';
import type { Row } from '../../search/view.js';
import { listOf } from '../../values.js';
import { analysedField } from '../full-text/text-type.js';
import { pathPattern } from '../requested-fields.js';
import { compileFragmenter } from './fragments.js';
import { cutAtSpans, findSpans, type Search, type Span } from './spans.js';

/** Highlights one field of a row. It gives nothing if the field holds no text. */
export type FieldHighlighter = (row: Row, field: Field) => { marks: Mark[]; fragments: string[] } | undefined;

/** The options of a field, which may also stand beside `fields`. From `type` on they tune only a server. */
export const FIELD_OPTIONS = [
  'pre_tags',
  'post_tags',
  'fragment_size',
  'number_of_fragments',
  'no_match_size',
  'order',
  'require_field_match',
  'highlight_query',
  'matched_fields',
  'boundary_scanner',
  'type',
  'boundary_chars',
  'boundary_max_scan',
  'boundary_scanner_locale',
  'fragmenter',
  'fragment_offset',
  'force_source',
  'phrase_limit',
  'max_analyzed_offset',
  'max_analyzer_offset',
];

/** The parts of a query that look for terms, without those under `must_not`. */
const leavesOf = (query: Query): Query[] => (query.sought ? [query] : (query.parts ?? []).flatMap(leavesOf));

function marksOf(texts: readonly string[], spans: readonly (readonly Span[])[]): Mark[] {
  return texts.flatMap((text, item) =>
    cutAtSpans(text, spans[item]).map((piece) => Object.freeze(texts.length > 1 ? { ...piece, item } : piece)),
  );
}

/** `option` gives the field's own option, or else the request's. */
export function compileHighlighter(option: (key: string) => Input, context: Context, query: Query): FieldHighlighter {
  const { mapping } = context;
  const fragment = compileFragmenter(option);
  const ownOnly = option('require_field_match').boolean(true);
  const others = option('matched_fields').limitedItems().map((name) => name.string());
  const marked = option('highlight_query').given ? compileQuery(option('highlight_query'), context) : query;
  const readers = new WeakMap<Field, Field['raw']>();

  // Asked for each hit, because a query on a field pattern learns of unmapped fields as it meets them.
  function searchesIn(field: Field): Search[] {
    const searches: Search[] = [];
    for (const { sought, anchor } of leavesOf(marked)) {
      const path = sought?.field.path;
      if (!sought || path === undefined) continue;
      const own = path.includes('*') ? pathPattern(path)(field.path!) : path === field.path || others.includes(path);
      const isPattern = !sought.occurrences && anchor?.terms?.length !== 1;
      if (own || !ownOnly) searches.push([sought, own ? sought.field : analysedField(field, mapping), isPattern]);
    }
    return searches;
  }

  /** A document's hit marks the text of its `nested` objects too. */
  function textsIn(row: Row, field: Field): string[] {
    if (!readers.has(field)) {
      const path = field.path!;
      const source = mapping.declared.get(path)?.source;
      const inNested = mapping.scopeAt(path) !== '';
      readers.set(field, inNested ? mapping.sourceReader(source ?? path) : field.raw);
    }
    const values = listOf(readers.get(field)!(row));
    return (field.type === 'unmapped' ? values : values.map(textOf)).filter((value) => typeof value === 'string');
  }

  return (row, field) => {
    const analysed = field.type === 'text' || field.type === 'unmapped';
    const texts = analysed || (field.type === 'keyword' && field !== mapping.id) ? textsIn(row, field) : [];
    if (!texts.length) return undefined;
    const searches = searchesIn(field);
    const spans = findSpans(texts, searches);
    const marks = marksOf(texts, spans);
    if (analysed) return { marks, fragments: fragment(texts, spans, true) };
    // The server shows a keyword as its normalizer leaves it.
    const terms = texts.map(field.convert).filter((term) => typeof term === 'string');
    return { marks, fragments: fragment(terms, findSpans(terms, searches), false) };
  };
}
