import type { IndexStats } from '../../store/types/reads.js';
import type { Data } from '../../values.js';
import { unsupported } from '../http/http-error.js';
import { listParameter } from '../http/parameters.js';
import { type Call, type Reply, type Route, route, WAIT_PARAMETERS } from '../http/route.js';
import { TARGET_PARAMETERS } from './cluster.js';
import type { ServedIndex } from './served-index.js';

/** The server that the replies are compared with. Clients choose their dialect by it. */
const INFO = {
  name: 'neartime',
  cluster_name: 'neartime',
  cluster_uuid: '_na_',
  version: {
    distribution: 'opensearch',
    number: '2.19.6',
    minimum_wire_compatibility_version: '7.10.0',
    minimum_index_compatibility_version: '7.0.0',
  },
  tagline: 'neartime, in process',
};

const METRICS: Readonly<Record<string, Readonly<Record<string, (stats: IndexStats) => number>>>> = {
  docs: { count: ({ docs }) => docs.count, deleted: ({ docs }) => docs.deleted },
  refresh: { total: ({ refresh }) => refresh.total, listeners: ({ refresh }) => refresh.listeners },
  translog: { operations: ({ translog }) => translog.operations },
  segments: { count: ({ segments }) => segments.count },
};

const sum = <T>(items: readonly T[], count: (item: T) => number): number =>
  items.reduce((total, item) => total + count(item), 0);

const shardsOf = (indices: readonly ServedIndex[]): ReturnType<ServedIndex['shards']> => ({
  total: sum(indices, (index) => index.shards(true).total),
  successful: sum(indices, (index) => index.shards(true).successful),
  failed: 0,
});

/** A handler that does the same to each index. Subscribers hear once all are done. */
const forEach =
  (act: (index: ServedIndex) => unknown) =>
  async ({ cluster, parameters }: Call): Promise<Reply> => {
    const indices = cluster.resolve(parameters);
    await Promise.all(cluster.parts.notifier.hold(() => indices.map(act)));
    return { body: { _shards: shardsOf(indices) } };
  };

function stats({ cluster, parameters }: Call): Reply {
  const indices = cluster.resolve(parameters);
  const named = listParameter(parameters.at('metric')).filter((name) => name !== '_all');
  const lacking = named.find((name) => !Object.hasOwn(METRICS, name));
  if (lacking) throw unsupported(`the metric [${lacking}]`);
  const describe = (group: readonly ServedIndex[]): Data => {
    const each = group.map(({ index }) => index.stats());
    const totalsOf = (name: string): Data =>
      Object.fromEntries(Object.entries(METRICS[name]).map(([key, read]) => [key, sum(each, read)]));
    const total = Object.fromEntries(
      (named.length ? named : Object.keys(METRICS)).map((name) => [name, totalsOf(name)]),
    );
    return { primaries: total, total };
  };
  const byIndex = indices.map((index) => [index.name, { uuid: index.uuid, ...describe([index]) }]);
  return { body: { _shards: shardsOf(indices), _all: describe(indices), indices: Object.fromEntries(byIndex) } };
}

/** Always green, where one real node is yellow if an index asks for replicas: nothing would end a wait for green. */
function health({ cluster, parameters }: Call): Reply {
  const shards = shardsOf(cluster.resolve(parameters)).successful;
  return {
    body: {
      cluster_name: INFO.cluster_name,
      status: 'green',
      timed_out: false,
      number_of_nodes: 1,
      number_of_data_nodes: 1,
      discovered_master: true,
      discovered_cluster_manager: true,
      active_primary_shards: shards,
      active_shards: shards,
      relocating_shards: 0,
      initializing_shards: 0,
      unassigned_shards: 0,
      delayed_unassigned_shards: 0,
      number_of_pending_tasks: 0,
      number_of_in_flight_fetch: 0,
      task_max_waiting_in_queue_millis: 0,
      active_shards_percent_as_number: 100,
    },
  };
}

const HEALTH_WAITS = ['status', 'nodes', 'events', 'no_relocating_shards', 'no_initializing_shards'];

export const MAINTENANCE_ROUTES: readonly Route[] = [
  route('GET HEAD /', [], () => ({ body: INFO })),
  route(
    'GET /_cluster/health /_cluster/health/{index}',
    [...WAIT_PARAMETERS, 'local', 'expand_wildcards', ...HEALTH_WAITS.map((what) => `wait_for_${what}`)],
    health,
  ),
  route(
    'GET POST /_refresh /{index}/_refresh',
    TARGET_PARAMETERS,
    forEach(({ index }) => index.refresh()),
  ),
  route(
    'GET POST /_flush /{index}/_flush',
    [...TARGET_PARAMETERS, 'force', 'wait_if_ongoing'],
    forEach(({ index }) => index.flush()),
  ),
  route(
    'POST /_forcemerge /{index}/_forcemerge',
    [...TARGET_PARAMETERS, 'max_num_segments', 'only_expunge_deletes', 'flush'],
    forEach(({ index }) => index.merge()),
  ),
  route('GET /_stats /_stats/{metric} /{index}/_stats /{index}/_stats/{metric}', TARGET_PARAMETERS, stats),
];
