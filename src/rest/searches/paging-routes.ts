import { Input } from '../../input.js';
import type { Data } from '../../values.js';
import { validationFailed } from '../http/http-error.js';
import { flag, listParameter } from '../http/parameters.js';
import { parseObject } from '../http/raw-json.js';
import { type Call, type Reply, type Route, route } from '../http/route.js';
import { TARGET_PARAMETERS } from '../indices/cluster.js';
import { describePage, searchedShards } from './search-reply.js';
import { searchTarget } from './search-target.js';

const OPEN_PARAMETERS = [...TARGET_PARAMETERS, 'keep_alive', 'preference', 'routing', 'allow_partial_pit_creation'];

/** The URL's parameters, with the body's keys laid over them. */
function optionsOf({ parameters, body }: Call, known: readonly string[]): Input {
  const given = parseObject(body || '{}', 'illegal_argument_exception');
  new Input(given).keys(known);
  return new Input({ ...(parameters.value as Data), ...given });
}

/** The ids that a request names under `key`. `_all` stands for all that are `open`. */
function idsOf(call: Call, key: string, open: readonly string[]): readonly string[] {
  const ids = listParameter(optionsOf(call, [key]).at(key));
  if (!ids.length) throw validationFailed(`no [${key}] specified`);
  return ids[0] === '_all' ? open : ids;
}

function continueScroll(call: Call): Reply {
  const { contexts, parts } = call.cluster;
  const start = parts.clock.now();
  const options = optionsOf(call, ['scroll', 'scroll_id']);
  if (!options.at('scroll_id').given) throw validationFailed('scrollId is missing');
  const id = options.at('scroll_id').string();
  const keepAlive = options.at('scroll');
  const scroll = contexts.scrolls.use(id, keepAlive);
  const page = describePage(scroll.search, scroll.ranked, scroll.pages++, flag(options.at('rest_total_hits_as_int')));
  if (!keepAlive.given) contexts.scrolls.close([id]);
  return { body: { _scroll_id: keepAlive.given ? id : undefined, took: parts.clock.now() - start, ...page } };
}

function freed(count: number): Reply {
  return { status: count ? 200 : 404, body: { succeeded: true, num_freed: count } };
}

function clearScroll(call: Call): Reply {
  const { scrolls } = call.cluster.contexts;
  return freed(scrolls.close(idsOf(call, 'scroll_id', scrolls.ids)));
}

/** OpenSearch calls the id `pit_id`, and Elasticsearch `id`. */
function openPointInTime({ cluster, parameters }: Call, key: 'pit_id' | 'id'): Reply {
  if (!parameters.at('keep_alive').given) throw validationFailed('keep alive not specified');
  const target = searchTarget(cluster, cluster.resolve(parameters));
  const id = cluster.contexts.pointsInTime.open({ target }, parameters.at('keep_alive'));
  return { body: { [key]: id, _shards: searchedShards(target), creation_time: cluster.parts.clock.now() } };
}

function closePointsInTime(call: Call, all: boolean): Reply {
  const { pointsInTime } = call.cluster.contexts;
  const ids = all ? pointsInTime.ids : idsOf(call, 'pit_id', pointsInTime.ids);
  pointsInTime.close(ids);
  return { body: { pits: ids.map((id) => ({ successful: true, pit_id: id })) } };
}

export const PAGING_ROUTES: readonly Route[] = [
  route(
    'GET POST /_search/scroll /_search/scroll/{scroll_id}',
    ['scroll', 'scroll_id', 'rest_total_hits_as_int'],
    continueScroll,
  ),
  route('DELETE /_search/scroll /_search/scroll/{scroll_id}', ['scroll_id'], clearScroll),
  route('POST /{index}/_search/point_in_time', OPEN_PARAMETERS, (call) => openPointInTime(call, 'pit_id')),
  route('DELETE /_search/point_in_time', [], (call) => closePointsInTime(call, false)),
  route('DELETE /_search/point_in_time/_all', [], (call) => closePointsInTime(call, true)),
  route('POST /{index}/_pit', OPEN_PARAMETERS, (call) => openPointInTime(call, 'id')),
  route('DELETE /_pit', [], (call) => freed(call.cluster.contexts.pointsInTime.close(idsOf(call, 'id', [])))),
];
