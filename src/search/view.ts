import type { Data } from '../values.js';

/** One version of one document. */
export interface Row {
  readonly id: string;
  readonly doc: Data;
  /** Rank of first insertion. It is unique among live rows and breaks every tie. */
  readonly order: number;
}

/** Derived from the rows of a segment on first use, and extended as the segment grows. */
export interface Structure {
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
  readonly structures: Map<unknown, Record<string, Structure | undefined>>;
}

/** What a search sees. It stays valid whatever is written or merged later. */
export interface View {
  /** A row is visible if it died after this generation. */
  readonly generation: number;
  readonly segments: readonly Segment[];
  /** The last segment may have grown since: its rows from this position on are not part of the view. */
  readonly lastLength: number;
}

/** Requests may name any number of fields, so a segment keeps structures for this many only. */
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

/** Apart from `structureOf`, or V8 would compile all the code that indexes a row into every search. */
function extend(structure: Structure, rows: readonly Row[]): void {
  for (; structure.covered < rows.length; structure.covered++) {
    structure.append(rows[structure.covered], structure.covered);
  }
}

/** The structure of one kind for one field, brought up to date with the segment. */
export function structureOf<S extends Structure, F, K extends string>(
  { rows, structures }: Segment,
  field: F,
  kind: K,
  Kind: new (field: F, kind: K) => S,
): S {
  let kinds = structures.get(field);
  if (!kinds) {
    if (structures.size >= FIELDS_KEPT) structures.delete(structures.keys().next().value);
    structures.set(field, (kinds = {}));
  }
  const structure = (kinds[kind] ??= new Kind(field, kind));
  if (structure.covered < rows.length) extend(structure, rows);
  return structure as S;
}
