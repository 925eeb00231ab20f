import { Input } from '../../input.js';
import type { Data } from '../../values.js';
import { asHttpError, failingAs, illegalArgument, validationFailed } from '../http/http-error.js';
import { flag, listParameter } from '../http/parameters.js';
import { parseObject } from '../http/raw-json.js';
import { linesOf } from '../http/request-body.js';
import { type Call, type Reply, type Route, route } from '../http/route.js';
import { type Cluster, TARGET_PARAMETERS } from '../indices/cluster.js';
import { describePage, rank, searchedShards } from './search-reply.js';
import {
  QUERY_PARAMETERS,
  queryOfUrl,
  readSearch,
  REQUEST_PARAMETERS,
  type Search,
  withUrlParameters,
} from './search-request.js';
import { type SearchTarget, searchTarget } from './search-target.js';

/** These say where and how to run a search, and with one shard change no answer. */
const PLACEMENT = [
  ...['preference', 'routing', 'search_type', 'request_cache', 'allow_partial_search_results', 'timeout'],
  ...['batched_reduce_size', 'max_concurrent_shard_requests', 'pre_filter_shard_size', 'ccs_minimize_roundtrips'],
];
const PARAMETERS = [...TARGET_PARAMETERS, ...PLACEMENT];

function targetOf(cluster: Cluster, parameters: Input, pit: Input): SearchTarget {
  if (!pit.given) return searchTarget(cluster, cluster.resolve(parameters));
  failingAs('x_content_parse_exception', () => pit.keys(['id', 'keep_alive']));
  if (listParameter(parameters.at('index')).length)
    throw validationFailed('[indices] cannot be used with point in time');
  const other = ['scroll', 'routing', 'preference'].find((name) => parameters.at(name).given);
  if (other) throw validationFailed(`[${other}] cannot be used with point in time`);
  return cluster.contexts.pointsInTime.use(pit.at('id').string(), pit.at('keep_alive')).target;
}

function checkScroll({ plan, request, trackedTotal }: Search): void {
  if (plan.from) throw validationFailed('using [from] is not allowed in a scroll context');
  if (!plan.size) throw validationFailed('[size] cannot be [0] in a scroll context');
  if (trackedTotal < Infinity)
    throw validationFailed('disabling [track_total_hits] is not allowed in a scroll context');
  const other = ['search_after', 'collapse'].find((key) => request[key]);
  if (other) throw validationFailed(`[${other}] cannot be used in a scroll context`);
}

function searchOnce(cluster: Cluster, parameters: Input, body: Data): Data {
  const start = cluster.parts.clock.now();
  const pit = new Input(body).at('pit');
  const keepAlive = parameters.at('scroll');
  const totalAsNumber = flag(parameters.at('rest_total_hits_as_int'));
  const target = targetOf(cluster, parameters, pit);
  const search = readSearch(target, body, keepAlive.given || totalAsNumber);
  if (totalAsNumber && search.trackedTotal >= 0 && search.trackedTotal < Infinity) {
    throw illegalArgument('[rest_total_hits_as_int] cannot be used if the tracking of total hits is not accurate');
  }
  if (keepAlive.given) checkScroll(search);
  const ranked = rank(search, keepAlive.given);
  const page = describePage(search, ranked, 0, totalAsNumber);
  return {
    _scroll_id: keepAlive.given
      ? cluster.contexts.scrolls.open({ target, search, ranked, pages: 1 }, keepAlive)
      : undefined,
    pit_id: pit.at('id').value,
    took: cluster.parts.clock.now() - start,
    ...page,
  };
}

function search({ cluster, parameters, body }: Call): Reply {
  return { body: searchOnce(cluster, parameters, withUrlParameters(parseObject(body || '{}'), parameters)) };
}

function multiSearch({ cluster, parameters, body }: Call): Reply {
  const start = cluster.parts.clock.now();
  const lines = linesOf(body, 'msearch');
  const searches: [Input, Data][] = [];
  for (let at = 0; at + 1 < lines.length; at += 2) {
    const header = parseObject(lines[at].trim() || '{}');
    new Input(header).keys([...PARAMETERS, 'index', 'indices'], 'key');
    const index = header.index ?? header.indices ?? parameters.at('index').value;
    searches.push([new Input({ ...(parameters.value as Data), ...header, index }), parseObject(lines[at + 1])]);
  }
  if (!searches.length) throw validationFailed('no requests added');
  const responses = searches.map(([options, request]) => {
    try {
      return { ...searchOnce(cluster, options, request), status: 200 };
    } catch (thrown) {
      const error = asHttpError(thrown);
      // The server parses every search before it runs any.
      if (error.type === 'parsing_exception') throw error;
      return error.body;
    }
  });
  return { body: { took: cluster.parts.clock.now() - start, responses } };
}

function count({ cluster, parameters, body }: Call): Reply {
  const request = new Input(parseObject(body || '{}'));
  failingAs('parsing_exception', () => request.keys(['query'], 'key'));
  const target = searchTarget(cluster, cluster.resolve(parameters));
  const query = request.at('query').value ?? queryOfUrl(parameters);
  const { total } = rank(
    readSearch(target, { query, size: 0, min_score: parameters.at('min_score').value }, true),
    false,
  );
  return { body: { count: total, _shards: searchedShards(target) } };
}

export const SEARCH_ROUTES: readonly Route[] = [
  route(
    'GET POST /_search /{index}/_search',
    [...PARAMETERS, ...REQUEST_PARAMETERS, 'scroll', 'rest_total_hits_as_int'],
    search,
  ),
  route(
    'GET POST /_msearch /{index}/_msearch',
    [...PARAMETERS, 'max_concurrent_searches', 'rest_total_hits_as_int'],
    multiSearch,
  ),
  route('GET POST /_count /{index}/_count', [...PARAMETERS, ...QUERY_PARAMETERS, 'min_score'], count),
];
