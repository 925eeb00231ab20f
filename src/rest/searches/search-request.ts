import { Input } from '../../input.js';
import type { Plan } from '../../search/plan.js';
import { type Data, isRecord } from '../../values.js';
import { SOURCE_PARAMETERS, sourceOfUrl, type SourceReader, sourceReader } from '../documents/stored-source.js';
import { HttpError, illegalArgument, searchFailed, unsupported } from '../http/http-error.js';
import { defined, flag, listParameter } from '../http/parameters.js';
import { numberSetting } from '../indices/index-settings.js';
import { searching } from './search-errors.js';
import type { SearchTarget } from './search-target.js';
import { type SortSpelling, sortSpellings, toEngineValue } from './sort-spelling.js';

export const QUERY_PARAMETERS = ['q', 'df', 'default_operator', 'analyzer', 'analyze_wildcard', 'lenient'];

/** The parameters that a URL may give in the place of the body's keys. */
const BODY_PARAMETERS = [
  ...['from', 'size', 'track_total_hits', 'track_scores'],
  ...['version', 'seq_no_primary_term', 'stored_fields'],
];

export const REQUEST_PARAMETERS = [...QUERY_PARAMETERS, ...SOURCE_PARAMETERS, ...BODY_PARAMETERS, 'sort'];

/** Keys of a body that are read here, or that change nothing, and that the engine does not get. */
const OWN_KEYS = [
  ...['_source', 'stored_fields', 'version', 'seq_no_primary_term'],
  ...['track_total_hits', 'pit', 'timeout', 'stats'],
];

/** Keys that the engine takes and the server does not. */
const LOCAL_KEYS = ['cursor'];

/** Keys that the engine passes over, although they would change a server's reply. */
const LACKING_KEYS = ['terminate_after'];

const TOTAL_TRACKED = 10_000;

/** A search, compiled, and how its reply is to look. */
export interface Search {
  readonly target: SearchTarget;
  /** What the engine got. */
  readonly request: Data;
  readonly plan: Plan;
  /** Empty if the hits go by score alone. */
  readonly sort: readonly SortSpelling[];
  readonly readSource: SourceReader;
  readonly showsId: boolean;
  readonly showsVersion: boolean;
  readonly showsSeqNo: boolean;
  /** How far the total is exact; -1 leaves it out. */
  readonly trackedTotal: number;
}

/** The query that `q` and its companions spell. */
export function queryOfUrl(parameters: Input): Data | undefined {
  const { q, df, default_operator, analyzer, analyze_wildcard, lenient } = parameters.value as Data;
  if (q === undefined) return undefined;
  const options = { query: q, default_field: df, default_operator, analyzer, analyze_wildcard, lenient };
  return { query_string: defined(options) };
}

function sortOfUrl(parameters: Input): unknown[] {
  return listParameter(parameters.at('sort')).map((key) => {
    const [, name, order] = /^(.*):(asc|desc)$/.exec(key) ?? [];
    return order ? { [name]: order } : key;
  });
}

/** The body, with what the URL's parameters say laid over it. */
export function withUrlParameters(body: Data, parameters: Input): Data {
  const given = BODY_PARAMETERS.map((name) => [name, parameters.at(name).value || undefined]);
  const sort = sortOfUrl(parameters);
  return {
    ...body,
    ...defined({
      ...Object.fromEntries(given),
      query: queryOfUrl(parameters),
      _source: sourceOfUrl(parameters).value,
      sort: sort.length ? [body.sort ?? [], sort].flat() : undefined,
    }),
  };
}

function trackedTotalOf(input: Input, fallback: number): number {
  if (/^(true|false)$/.test(String(input.value))) return flag(input) ? Infinity : -1;
  return input.integer(fallback, -1);
}

/** Elasticsearch's tie-breaker for a point in time means what `_doc` means here. */
function withoutShardDoc(key: unknown): unknown {
  if (key === '_shard_doc') return '_doc';
  return isRecord(key) && key._shard_doc ? { _doc: key._shard_doc } : key;
}

function checkWindow({ indices }: SearchTarget, { from, size }: Plan): void {
  const window = Math.min(...indices.map(({ settings }) => numberSetting(settings, 'max_result_window')));
  if (from + size <= window) return;
  const reason = `Result window is too large, from + size must be at most [${window}] but was [${from + size}]`;
  throw searchFailed(illegalArgument(reason));
}

/** What `stored_fields` leaves of a hit: the source only if it is asked for, and with `_none_` not even the id. */
function storedParts(input: Input, { mapping }: SearchTarget): Pick<Search, 'readSource' | 'showsId'> {
  const source = input.at('_source');
  const stored = input.at('stored_fields');
  const names = stored.items().flatMap((item) => item.string().split(','));
  const showsId = !names.includes('_none_');
  if (!showsId && source.value) throw illegalArgument('[stored_fields] cannot be disabled if [_source] is requested');
  const storesFields = [...mapping.declared.values()].some((field) => field.mapping.at('store').boolean());
  if (storesFields && names.some((name) => name[0] !== '_')) throw unsupported('[stored_fields] with [store: true]');
  const hidden = stored.given && !source.given && !names.includes('_source');
  return { readSource: sourceReader(hidden ? source.with(false) : source), showsId };
}

/** With `exactTotal`, the total is exact unless the body says otherwise. */
export function readSearch(target: SearchTarget, body: Data, exactTotal: boolean): Search {
  return searching(() => {
    const input = new Input(body);
    const local = LOCAL_KEYS.find((key) => key in body);
    if (local) throw new HttpError(400, 'parsing_exception', `Unknown key [${local}]`);
    const lacking = LACKING_KEYS.find((key) => body[key]);
    if (lacking) throw unsupported(`[${lacking}] in a search`);
    const request = Object.fromEntries(Object.entries(body).filter(([key]) => !OWN_KEYS.includes(key)));
    // The hits' sources are filtered here, where their spelling is known, and those of completions by the engine.
    if (body.suggest) request._source = body._source;
    if (body.pit && body.sort) request.sort = [body.sort].flat().map(withoutShardDoc);
    const keys = sortSpellings(input.at('sort').with(request.sort), target);
    if (Array.isArray(body.search_after))
      request.search_after = body.search_after.map((value, i) => toEngineValue(value, keys[i]));
    const plan = target.compile(request);
    checkWindow(target, plan);
    return {
      target,
      request,
      plan,
      sort: keys.length === 1 && keys[0].name === '_score' && keys[0].descending ? [] : keys,
      ...storedParts(input, target),
      showsVersion: input.at('version').boolean(),
      showsSeqNo: input.at('seq_no_primary_term').boolean(),
      trackedTotal: trackedTotalOf(input.at('track_total_hits'), exactTotal ? Infinity : TOTAL_TRACKED),
    };
  });
}
