import type { Result } from '../../search/execute.js';
import type { Hit } from '../../search/types/result.js';
import { sameData } from '../../values.js';
import type { Changes } from '../state/change.js';
import { innerHitsWithoutDeleted, suggestWithoutDeleted } from './matching/deleted-documents.js';
import { type LocalSearch, mergeChanges, missingFrom, type Row } from './matching/merge-changes.js';
import type { CachedPage, Range } from './page-cache.js';
import { type Cursor, encodeCursor } from './page-cursor.js';
import { lengthOf, type PageRequest, RESULT_WINDOW } from './page-request.js';

/** Own writes shift every later row. So while there are any, a page up to this deep is fetched from the first row. */
const DEEPEST_SHIFTED = 1000;

export interface BuiltResult {
  readonly result: Result;
  /** Whether the server's answer may lack some of this client's writes. */
  readonly behind: boolean;
  /** The rows that the page needs, if the cached ones are not enough. */
  readonly wanted: Range | undefined;
}

/** The rows that a page needs. After `search_after`, only one row more tells whether a next page exists. */
export function rangeOf(page: PageRequest, shifted: boolean): Range {
  const { after, skip } = page;
  const length = lengthOf(page);
  if (!length) return [0, 0];
  if (!after) return [shifted && skip <= DEEPEST_SHIFTED ? 0 : skip, skip + length];
  // The server refuses more rows than its window. If that makes the page short, `next` goes on from where it ends.
  return [0, Math.min(skip + length + 1, Math.max(RESULT_WINDOW, length, skip + 1))];
}

/** Where the page starts among `rows`, which start at `offset`. */
function startOf({ skip, edge }: PageRequest, rows: readonly Row[], offset: number): number {
  if (!edge) return skip - offset;
  const ties = ({ sort }: Row): boolean => sameData(sort, edge.sort);
  const at = rows.findIndex(({ id }) => id === edge.id);
  if (at >= 0 && (at === skip - 1 || ties(rows[at]))) return at + 1;
  // That row has gone or moved. Those that tied with it and came before it have been seen.
  const first = rows.findIndex(ties);
  return first < 0 ? 0 : first + Math.min(skip - 1, rows.filter(ties).length);
}

/** The cursor of the page that starts at `end`. */
function cursorAt(
  page: PageRequest,
  rows: readonly Row[],
  end: number,
  offset: number,
  position: number | undefined,
): Cursor {
  const { id, sort } = rows[end - 1];
  if (!sort || (page.pagesByOffset && !page.after)) return { after: page.after, skip: offset + end, position };
  // Only the server's own sort values go back to it, and none that may tie with the last row.
  let anchor = end - 1;
  while (anchor >= 0 && rows[anchor].local) anchor--;
  const last = rows[anchor]?.sort;
  while (anchor >= 0 && (rows[anchor].local || sameData(rows[anchor].sort, last))) anchor--;
  if (anchor >= 0) return { after: rows[anchor].sort, skip: end - 1 - anchor, edge: { id, sort }, position };
  return { after: page.after, skip: offset + end, edge: page.after && { id, sort }, position };
}

function hitOf({ id, sort, hit, changed, before }: Row, missing: Changes, local?: LocalSearch): Hit<unknown> {
  const score = hit?.score ?? null;
  const given = innerHitsWithoutDeleted(hit?.details, missing);
  if (!changed) return Object.freeze({ id, doc: hit!.doc, score, sort, ...given });
  const { hits } = local!;
  const doc = hits.canShow ? hits.project(id, changed) : hit!.doc;
  const details = hit ? hits.updateDetails(id, given, before, changed) : hits.detailsOf(id, changed);
  return Object.freeze({ id, doc, score, sort, ...details });
}

/** The result of a request, from the server's rows and this client's changes. */
export function buildResult(
  page: PageRequest,
  cached: CachedPage,
  changes: Changes,
  compileLocal: () => LocalSearch,
): BuiltResult {
  const missing = missingFrom(cached, changes);
  const behind = missing.size > 0;
  const complete = !page.after && !cached.start && cached.rows.length === cached.total;
  const local = behind ? compileLocal() : undefined;
  const rows: readonly Row[] = local
    ? mergeChanges(cached, missing, local, complete)
    : cached.rows.map((hit) => ({ id: hit.id, sort: hit.sort, hit }));
  const length = lengthOf(page);
  const start = startOf(page, rows, cached.start);
  const shown = length ? rows.slice(start, start + length) : [];
  const end = start + shown.length;

  const [from] = rangeOf(page, behind);
  const lacking = cached.ended || !length ? 0 : start + length + (page.after ? 1 : 0) - rows.length;
  const held = cached.start + cached.rows.length;
  const wanted: Range | undefined =
    lacking > 0 || cached.start > from ? [from, held + Math.max(lacking, 0)] : undefined;

  const { position, sortKey } = page;
  const reached = position === undefined ? undefined : position + shown.length;
  const onward = shown.length > 0 && (end < rows.length || !cached.ended);
  const back = position && page.size ? Math.max(position - page.size, 0) : undefined;
  const limit = back === 0 && position! < page.size ? position : undefined;
  const hits = shown.map((row) => hitOf(row, missing, local));
  const suggest = suggestWithoutDeleted(cached.suggest, missing);
  const result = {
    docs: Object.freeze(hits.map(({ doc }) => doc)),
    hits: Object.freeze(hits),
    total: complete ? rows.length : Math.max(cached.total, shown.length && (reached ?? 0)),
    aggregations: cached.aggregations,
    ...(suggest && { suggest }),
    next: onward ? encodeCursor(cursorAt(page, rows, end, cached.start, reached), sortKey) : undefined,
    previous: back === undefined ? undefined : encodeCursor({ skip: back, position: back, limit }, sortKey),
  };
  return { result, behind, wanted };
}
