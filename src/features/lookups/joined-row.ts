import type { StoredRow } from '../../store/searchable/stored-row.js';

/** What one lookup leads to: one row or none for a single id, and otherwise an array. */
export type Targets = StoredRow | readonly StoredRow[] | undefined;

/** A copy of a stored row, with the rows that it looks up. It is replaced when those change in a field that is used. */
export interface JoinedRow extends StoredRow {
  /** One for each lookup. */
  readonly targets: readonly Targets[];
}

export function joinedRow({ id, doc, order, version, seqNo }: StoredRow, targets: readonly Targets[]): JoinedRow {
  return { id, doc, order, version, seqNo, slot: 0, address: -1, targets };
}

/** Whether two values, or two flat arrays of them, are identical. */
export function sameItems(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  return Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, i) => item === b[i]);
}

export function isJoinOf(joined: JoinedRow, row: StoredRow, targets: readonly Targets[]): boolean {
  const sameRow = joined.doc === row.doc && joined.seqNo === row.seqNo && joined.order === row.order;
  return sameRow && targets.every((target, i) => sameItems(target, joined.targets[i]));
}
