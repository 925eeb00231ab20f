import type { Data } from '../values.js';

/** One version of one document. */
export interface Row {
  readonly id: string;
  readonly doc: Data;
  /** Rank of first insertion. It is unique among live rows and breaks every tie. */
  readonly order: number;
}

/** What a segment knows of one field, such as its postings. It is built on first use and grows with the segment. */
export interface FieldIndex {
  /** How many of the segment's rows it covers. */
  covered: number;
  append(row: Row, position: number): void;
  /** Does ahead of time, for a segment that has stopped growing, what a search would otherwise do on first use. */
  optimize?(rows: readonly Row[]): void;
}

/** An append-only run of rows. A position in it never changes its meaning. */
export interface Segment {
  readonly rows: readonly Row[];
  /** By position, the generation from which the row is gone; `Infinity` while it lives. */
  readonly died: readonly number[];
  /** Positions of the dead rows, by ascending `died`. */
  readonly deaths: readonly number[];
  readonly fieldIndices: Map<unknown, Record<string, FieldIndex | undefined>>;
  /** An empty segment that gets a twin of each of this one's field indices, so that they can be built in others. */
  readonly template?: Segment;
}

/** What a search sees. It stays valid whatever is written or merged later. */
export interface View {
  /** A row is visible if it died after this generation. */
  readonly generation: number;
  readonly segments: readonly Segment[];
  /** The last segment may have grown since: its rows from this position on are not part of the view. */
  readonly lastLength: number;
}

/** Requests may name any number of fields, so a segment keeps fieldIndices for this many only. */
const FIELDS_KEPT = 256;

export function visibleLength({ segments, lastLength }: View, segment: Segment): number {
  return segment === segments[segments.length - 1] ? lastLength : segment.rows.length;
}

/** How many of the positions are those of visible rows. */
export function countVisible(positions: readonly number[], view: View, segment: Segment): number {
  const { died, deaths } = segment;
  const length = visibleLength(view, segment);
  if (!deaths.length && length === died.length) return positions.length;
  let count = 0;
  for (let i = 0; i < positions.length; i++) count += +(positions[i] < length && died[positions[i]] > view.generation);
  return count;
}

/** Indexes the rows before `end`. Kept apart from `fieldIndexOf`, or V8 would compile all of this into every search. */
export function extend(index: FieldIndex, rows: readonly Row[], end: number): void {
  for (; index.covered < end; index.covered++) index.append(rows[index.covered], index.covered);
}

export type FieldIndexClass<S, F, K> = new (field: F, kind: K) => S;

/** A segment's field index of one kind for one field, which may not cover all its rows yet. */
export function openFieldIndex<S extends FieldIndex, F, K extends string>(
  { fieldIndices, template }: Segment,
  field: F,
  kind: K,
  Kind: FieldIndexClass<S, F, K>,
): S {
  let kinds = fieldIndices.get(field);
  if (!kinds) {
    if (fieldIndices.size >= FIELDS_KEPT) fieldIndices.delete(fieldIndices.keys().next().value);
    fieldIndices.set(field, (kinds = {}));
  }
  if (!kinds[kind] && template) openFieldIndex(template, field, kind, Kind);
  return (kinds[kind] ??= new Kind(field, kind)) as S;
}

/** The same, brought up to date with the segment. */
export function fieldIndexOf<S extends FieldIndex, F, K extends string>(
  segment: Segment,
  field: F,
  kind: K,
  Kind: FieldIndexClass<S, F, K>,
): S {
  const index = openFieldIndex(segment, field, kind, Kind);
  const { rows } = segment;
  if (index.covered < rows.length) extend(index, rows, rows.length);
  return index;
}
