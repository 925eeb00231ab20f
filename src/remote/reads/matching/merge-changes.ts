import type { Place } from '../../../search/hits/ranking.js';
import type { Hit } from '../../../search/types/result.js';
import type { Data } from '../../../values.js';
import { type Change, type Changes, statesBefore } from '../../state/change.js';
import { compareVersions } from '../../wire/document-version.js';
import type { ServerHit } from '../../wire/search-response.js';
import type { CachedPage } from '../page-cache.js';
import type { LocalHits } from './local-hits.js';
import type { LocalMatcher } from './local-matcher.js';
import type { LocalOrder } from './local-order.js';

/** What the local engine can do for one request. */
export interface LocalSearch {
  readonly matcher: LocalMatcher;
  readonly order: LocalOrder | undefined;
  readonly hits: LocalHits;
  /** Whether the server's hits have only parts of their documents. */
  readonly projected: boolean;
  /** Whether the server may apply a filter that the request does not show. */
  readonly mayBeFiltered: boolean;
}

/** One row of a result. It has a hit from the server, a document that this client has changed, or both. */
export interface Row extends Pick<Hit, 'id' | 'sort'> {
  readonly hit?: ServerHit;
  readonly changed?: Data;
  /** The whole document that the server's hit stands for, if it is known. */
  readonly before?: Data;
  /** Set if `sort` was worked out here, and may not be spelled as the server would. */
  readonly local?: true;
}

/** The changes that a page may not show, by id. */
export function missingFrom(page: CachedPage, changes: Changes): Map<string, Change> {
  const missing = new Map<string, Change>();
  if (!changes.size) return missing;
  const listed = new Map(page.rows.map((hit) => [hit.id, hit]));
  for (const change of changes.values()) {
    const order = compareVersions(listed.get(change.id), change.version);
    if (order === undefined ? change.shownAt > page.askedAt : order < 0) missing.set(change.id, change);
  }
  return missing;
}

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

/** Puts each of `entering` after the rows that it ties with, unless it may belong outside the page. */
function insert(page: CachedPage, rows: readonly Row[], entering: readonly Row[], local: LocalSearch): Row[] {
  const order = local.order!;
  const placeOf = ({ id, doc, sort }: ServerHit): Place =>
    local.projected ? order.placeAt(sort) : order.place(id, doc);
  if (!page.rows.length && (page.start || !page.ended)) return [];
  const lower = page.start ? placeOf(page.rows[0]) : order.start;
  const upper = page.ended ? undefined : placeOf(page.rows.at(-1)!);
  const placed = entering
    .map((row) => ({ row, place: order.place(row.id, row.changed!) }))
    .filter(({ place }) => (!lower || order.compare(place, lower) > 0) && (!upper || order.compare(place, upper) < 0))
    .sort((a, b) => order.compare(a.place, b.place));
  const merged: Row[] = [];
  let next = 0;
  for (const { row, place } of placed) {
    const until = bisect(rows.length, (i) => order.compare(placeOf(rows[i].hit!), place) <= 0);
    while (next < until) merged.push(rows[next++]);
    merged.push({ ...row, sort: Object.freeze([...place.keys]), local: true });
  }
  return merged.concat(rows.slice(next));
}

/**
 * The rows of a page as they are after the changes that are `missing` from it, as far as that can be known. A row
 * leaves, enters or moves only if its change alters the local answer. `complete` says that the page has every match.
 */
export function mergeChanges(page: CachedPage, missing: Changes, local: LocalSearch, complete: boolean): Row[] {
  const { matcher, order, projected } = local;
  const moves = (id: string, from: Data, to: Data): boolean =>
    !!order?.compare(order.place(id, from), order.place(id, to));
  const rows: Row[] = [];
  const entering: Row[] = [];
  for (const hit of page.rows) {
    const { id, sort } = hit;
    const change = missing.get(id);
    if (!change) rows.push({ id, sort, hit });
    if (!change?.doc) continue;
    const changed = change.doc;
    const states = projected ? statesBefore(change, page.askedAt) : [hit.doc];
    if (matcher.ceasesToMatch(id, changed, states)) continue;
    const known = states.filter((doc) => doc !== undefined);
    const moved = known.length ? known.some((doc) => moves(id, doc, changed)) : !!order;
    (moved ? entering : rows).push({ id, sort, hit, changed, before: known.at(-1) });
  }

  const listed = new Set(page.rows.map(({ id }) => id));
  for (const change of missing.values()) {
    const { id, doc: changed } = change;
    if (!changed || listed.has(id) || !local.hits.canShow || !matcher.matches?.(id, changed)) continue;
    // If it matched here before the change too, the server has left it out for a reason that still holds.
    const wasLeftOut = (doc: Data | undefined): boolean =>
      !!doc && matcher.matches!(id, doc) && (complete || !moves(id, doc, changed));
    if ((matcher.exact && !local.mayBeFiltered) || !statesBefore(change, page.askedAt).every(wasLeftOut)) {
      entering.push({ id, sort: undefined, changed, local: true });
    }
  }
  if (order) return entering.length ? insert(page, rows, entering, local) : rows;
  // With no order to go by, a new match is shown last, and only if it cannot be on another page already.
  return complete ? rows.concat(entering) : rows;
}
