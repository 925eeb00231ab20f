import { Input } from '../../input.js';
import { copyRequest, requestKey } from '../../search/request-key.js';
import type { Data } from '../../values.js';
import { type Cursor, decodeCursor } from './page-cursor.js';

/** The server's default `index.max_result_window`. */
export const RESULT_WINDOW = 10_000;

/** These decide the hits in ways that only the server can follow. */
const SERVER_ONLY = ['min_score', 'runtime_mappings', 'knn', 'rescore', 'collapse'];

/** Others, such as `highlight` or `_source`, have no place in a result or would cache parts of documents as wholes. */
const PARAMETERS = [
  ...['query', 'post_filter', 'sort', 'from', 'size', 'search_after', 'cursor', 'aggs', 'aggregations'],
  ...['track_scores', 'track_total_hits', 'timeout', ...SERVER_ONLY],
];

/** A checked request: a window on a listing. Only the top level is read here; clauses are the server's to judge. */
export interface PageRequest extends Cursor {
  /** Equal for equal requests. */
  readonly key: string;
  /** Equal for requests that differ only in their window. */
  readonly listing: string;
  /** The request without its paging. */
  readonly body: Data;
  readonly size: number;
  readonly sortKey: string;
  readonly cursor: string | undefined;
  readonly serverOnly: boolean;
}

export function readPageRequest(request: unknown, index: string): PageRequest {
  const given = new Input(request ?? undefined, index);
  const keys = given.keys(PARAMETERS).filter((key) => given.at(key).given);
  const copy = Object.fromEntries(keys.map((key) => [key, copyRequest(given.at(key).value)]));
  const { from, size: asked, search_after, cursor, track_total_hits, ...body } = copy;
  if (asked === Infinity) given.at('size').fail('a cluster has no unlimited page; follow `next`, or use mirror');
  const size = given.at('size').integer(10);
  const skip = given.at('from').integer(0);
  const sortKey = requestKey({ sort: body.sort });
  let start: Cursor = { skip, position: skip };
  if (cursor !== undefined) start = decodeCursor(given.at('cursor'), sortKey);
  else if (search_after !== undefined) {
    if (!Array.isArray(search_after)) given.at('search_after').expected('the `sort` of a hit');
    if (skip) given.at('from').fail('must be 0 with search_after');
    start = { skip, after: search_after as unknown[] };
  }
  return {
    after: start.after,
    skip: start.skip,
    edge: start.edge,
    position: start.position,
    limit: start.limit,
    key: requestKey(copy),
    listing: requestKey({ ...body, search_after: start.after }),
    body,
    size,
    sortKey,
    cursor: cursor as string | undefined,
    serverOnly: SERVER_ONLY.some((key) => key in body),
  };
}

/** How many rows a page shows. */
export function lengthOf({ size, limit = size }: PageRequest): number {
  return Math.min(size, limit);
}
