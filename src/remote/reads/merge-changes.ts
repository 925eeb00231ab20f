import type { Place } from '../../search/hits/ranking.js';
import type { Hit } from '../../search/types/result.js';
import type { Data } from '../../values.js';
import type { Change, Changes } from '../state/own-changes.js';
import type { LocalMatcher, Order } from './local-matcher.js';
import type { CachedPage } from './page-cache.js';

export interface Row extends Hit<Data> {
  /** Set if its `sort` was worked out here, and may not be spelled as the server would. */
  readonly local?: true;
}

/** The changes that a sheet may not show, by id. */
export function missingFrom(cached: CachedPage, changes: Changes): Map<string, Change> {
  const missing = new Map<string, Change>();
  if (!changes.size) return missing;
  const seqNos = new Map(cached.rows.map(({ id, seqNo }) => [id, seqNo]));
  for (const change of changes.values()) {
    const seen = seqNos.get(change.id);
    const comparable = seen !== undefined && change.seqNo >= 0;
    if (comparable ? seen < change.seqNo : change.shownAt > cached.askedAt) missing.set(change.id, change);
  }
  return missing;
}

const localRow = (id: string, doc: Data, sort: Row['sort']): Row => ({ id, doc, score: null, sort, local: true });

/** The first index in `[0, length)` that is not `before`, where all that are come first. */
function bisect(length: number, before: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >> 1;
    if (before(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Puts each of `entering` after the rows that it ties with, unless it may belong outside the sheet. */
function insert(cached: CachedPage, rows: readonly Row[], entering: readonly Change[], order: Order): Row[] {
  const placeOf = ({ id, doc }: Pick<Change, 'id' | 'doc'>): Place => order.place(id, doc!);
  if (!cached.rows.length && (cached.start || !cached.ended)) return [];
  const lower = cached.start ? placeOf(cached.rows[0]) : order.start;
  const upper = cached.ended ? undefined : placeOf(cached.rows.at(-1)!);
  const placed = entering
    .map((change) => ({ change, place: placeOf(change) }))
    .filter(({ place }) => (!lower || order.compare(place, lower) > 0) && (!upper || order.compare(place, upper) < 0))
    .sort((a, b) => order.compare(a.place, b.place));
  const merged: Row[] = [];
  let next = 0;
  for (const { change, place } of placed) {
    const until = bisect(rows.length, (i) => order.compare(placeOf(rows[i]), place) <= 0);
    while (next < until) merged.push(rows[next++]);
    merged.push(localRow(change.id, change.doc!, Object.freeze([...place.keys])));
  }
  return merged.concat(rows.slice(next));
}

/** The rows of a sheet as they are after `missing`, as far as that can be known. `whole` if it holds every match. */
export function mergeChanges(
  cached: CachedPage,
  missing: Changes,
  { matches, order }: LocalMatcher,
  whole: boolean,
): Row[] {
  const rows: Row[] = [];
  const entering: Change[] = [];
  for (const row of cached.rows) {
    const { id } = row;
    const change = missing.get(id);
    if (!change) rows.push(row);
    else if (change.doc && matches?.(id, change.doc) !== false) {
      if (order?.compare(order.place(id, row.doc), order.place(id, change.doc))) entering.push(change);
      else rows.push({ ...row, doc: change.doc });
    }
  }
  const listed = new Set(cached.rows.map(({ id }) => id));
  for (const change of missing.values()) {
    if (change.doc && !listed.has(change.id) && matches?.(change.id, change.doc)) entering.push(change);
  }
  if (order) return entering.length ? insert(cached, rows, entering, order) : rows;
  // With no order to go by, a new match is shown last, and only if it cannot be on another page already.
  return whole ? rows.concat(entering.map(({ id, doc }) => localRow(id, doc!, undefined))) : rows;
}
