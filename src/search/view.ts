import type { Data } from '../values.js';

/** One version of one document. */
export interface Row {
  readonly id: string;
  readonly doc: Data;
  /** Rank of first insertion. It is unique among live rows and breaks every tie. */
  readonly order: number;
}

/** Derived from the rows of a segment on first use, and extended as the segment grows. */
export interface FieldIndex {
  /** How many of the segment's rows it covers. */
  covered: number;
  append(row: Row, position: number): void;
}

/** An append-only run of rows. A position in it never changes its meaning. */
export interface Segment {
  readonly rows: readonly Row[];
  /** By position, the generation from which the row is gone; `Infinity` while it lives. */
  readonly died: readonly number[];
  /** Positions of the dead rows, by ascending `died`. */
  readonly deaths: readonly number[];
  readonly fieldIndices: Map<unknown, Record<string, FieldIndex | undefined>>;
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

/** Apart from `fieldIndexOf`, or V8 would compile all the code that indexes a row into every search. */
function extend(index: FieldIndex, rows: readonly Row[]): void {
  for (; index.covered < rows.length; index.covered++) {
    index.append(rows[index.covered], index.covered);
  }
}

/** The index of one kind for one field, brought up to date with the segment. */
export function fieldIndexOf<S extends FieldIndex, F, K extends string>(
  { rows, fieldIndices }: Segment,
  field: F,
  kind: K,
  Kind: new (field: F, kind: K) => S,
): S {
  let kinds = fieldIndices.get(field);
  if (!kinds) {
    if (fieldIndices.size >= FIELDS_KEPT) fieldIndices.delete(fieldIndices.keys().next().value);
    fieldIndices.set(field, (kinds = {}));
  }
  const index = (kinds[kind] ??= new Kind(field, kind));
  if (index.covered < rows.length) extend(index, rows);
  return index as S;
}
