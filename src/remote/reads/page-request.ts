import { Input } from '../../input.js';
import { copyRequest, requestKey } from '../../search/request-key.js';
import { type Data, isRecord } from '../../values.js';
import { type Cursor, decodeCursor } from './page-cursor.js';

/** The server's default `index.max_result_window`. */
export const RESULT_WINDOW = 10_000;

/** With these the server refuses `search_after`, or it would give other hits. */
const PAGED_BY_OFFSET = ['min_score', 'runtime_mappings', 'knn', 'rescore', 'collapse'];

/** The connector sets these itself. */
const IGNORED = ['track_total_hits', 'version', 'seq_no_primary_term', 'stored_fields'];

const PARAMETERS = [
  ...['query', 'post_filter', 'sort', 'from', 'size', 'search_after', 'cursor', 'aggs', 'aggregations', 'suggest'],
  ...['_source', 'highlight', 'fields', 'docvalue_fields', 'script_fields', 'track_scores', 'indices_boost'],
  ...['timeout', 'terminate_after', 'stats', 'explain', 'profile', 'ext', ...PAGED_BY_OFFSET, ...IGNORED],
];

/** A checked request for one page of a list of hits. Only the top level is read here; the server checks the clauses. */
export interface PageRequest extends Cursor {
  /** Equal for equal requests. */
  readonly key: string;
  /** Equal for requests for different pages of the same list. */
  readonly listKey: string;
  /** The request without its paging. */
  readonly body: Data;
  readonly size: number;
  readonly sortKey: string;
  readonly cursor: string | undefined;
  readonly pagesByOffset: boolean;
}

/** Builders emit keys such as `rescore: []`, which ask for nothing. */
function asksForSomething(key: string, { given, value }: Input): boolean {
  if (!given || IGNORED.includes(key)) return false;
  const mayBeEmpty = key === 'script_fields' || PAGED_BY_OFFSET.includes(key);
  return !mayBeEmpty || typeof value !== 'object' || Object.keys(value!).length > 0;
}

/** A `locale` on a sort key is this library's own, and the server would refuse it with a puzzling message. */
function refuseLocale(sort: Input): void {
  const advice = 'sort on a field that is mapped as icu_collation_keyword, or mirror into a local index';
  for (const item of sort.items().filter(({ value }) => isRecord(value))) {
    for (const options of item.keys().map((name) => item.at(name))) {
      const key = ['locale', 'numeric'].find((each) => isRecord(options.value) && options.at(each).given);
      if (key) options.at(key).fail(`a server cannot sort by ${key}; ${advice}`);
    }
  }
}

export function readPageRequest(request: unknown, index: string): PageRequest {
  const given = new Input(request ?? undefined, index);
  const keys = given.keys(PARAMETERS).filter((key) => asksForSomething(key, given.at(key)));
  refuseLocale(given.at('sort'));
  const copy = Object.fromEntries(keys.map((key) => [key, copyRequest(given.at(key).value)]));
  const { from, size: asked, search_after, cursor, ...body } = copy;
  // The server would otherwise leave out the documents.
  if (body.script_fields) body._source ??= true;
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
    listKey: requestKey({ ...body, search_after: start.after }),
    body,
    size,
    sortKey,
    cursor: cursor as string | undefined,
    pagesByOffset: PAGED_BY_OFFSET.some((key) => key in body),
  };
}

/** How many rows a page shows. */
export function lengthOf({ size, limit = size }: PageRequest): number {
  return Math.min(size, limit);
}
