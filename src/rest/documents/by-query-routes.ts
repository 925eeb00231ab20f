import { Input } from '../../input.js';
import { collect } from '../../search/hits/collect.js';
import type { Data } from '../../values.js';
import { asHttpError, failingAs, type HttpError, unsupported, validationFailed } from '../http/http-error.js';
import { flag } from '../http/parameters.js';
import { parseObject } from '../http/raw-json.js';
import { type Call, type Reply, type Route, route, WAIT_PARAMETERS } from '../http/route.js';
import { TARGET_PARAMETERS } from '../indices/cluster.js';
import type { ServedIndex } from '../indices/served-index.js';
import { QUERY_PARAMETERS, queryOfUrl } from '../searches/search-request.js';
import { type Origin, searchTarget } from '../searches/search-target.js';
import { prepareWrite, PRIMARY_TERM } from './prepare-write.js';
import { routingOf, sourceText } from './stored-source.js';

const PARAMETERS = [
  ...[...TARGET_PARAMETERS, ...WAIT_PARAMETERS, ...QUERY_PARAMETERS],
  ...['refresh', 'conflicts', 'max_docs', 'scroll_size', 'wait_for_completion'],
  // These pace or place the work, and change no outcome.
  ...['scroll', 'slices', 'requests_per_second', 'routing', 'preference', 'request_cache', 'search_type'],
];

/** Writes to a match unless it has changed since the last refresh. Returns the failure, if there is one. */
function rewrite(action: 'delete' | 'index', { index, row }: Origin): HttpError | undefined {
  const source = action === 'index' ? sourceText(row) : undefined;
  const guard = { ifSeqNo: row.seqNo, ifPrimaryTerm: PRIMARY_TERM };
  try {
    prepareWrite(index, { action, index: index.name, id: row.id, source, routing: routingOf(row), ...guard })();
    return undefined;
  } catch (error) {
    return asHttpError(error);
  }
}

function byQuery(action: 'delete' | 'index', { cluster, parameters, body }: Call): Reply {
  const start = cluster.parts.clock.now();
  const request = new Input(parseObject(body || '{}'));
  if (request.at('script').given) throw unsupported('[script] in an update by query');
  if (!flag(parameters.at('wait_for_completion'), true))
    throw unsupported('tasks, as [wait_for_completion=false] needs');
  failingAs('parsing_exception', () => request.keys(['query', 'conflicts', 'max_docs', 'sort'], 'key'));
  const option = (name: string): Input => (parameters.at(name).given ? parameters : request).at(name);
  const proceeds = option('conflicts').choice(['abort', 'proceed'], 'abort') === 'proceed';
  const most = option('max_docs').integer(Infinity, 1);
  const batchSize = parameters.at('scroll_size').integer(1000, 1);
  const refreshes = flag(parameters.at('refresh'));
  const query = queryOfUrl(parameters) ?? request.at('query').value;
  if (!query && action === 'delete') throw validationFailed('query is missing');

  const target = searchTarget(cluster, cluster.resolve(parameters));
  const plan = target.compile({ query, sort: request.at('sort').value ?? '_doc' });
  const matches = collect(plan, target.view, Infinity).entries.map(({ row }) => target.originOf(row));
  const changed = new Set<ServedIndex>();
  const failures: Data[] = [];
  let [status, batches, written, conflicts] = [200, 0, 0, 0];
  // A failure ends the work only after its batch, and what was written stays.
  for (let from = 0; from < matches.length && written < most && !failures.length; from += batchSize, batches++) {
    for (const match of matches.slice(from, from + Math.min(batchSize, most - written))) {
      const error = rewrite(action, match);
      if (!error) {
        written++;
        changed.add(match.index);
        continue;
      }
      if (error.status === 409) conflicts++;
      if (error.status === 409 && proceeds) continue;
      failures.push({ index: match.index.name, id: match.row.id, cause: error.summary, status: error.status });
      status = Math.max(status, error.status);
    }
  }
  if (refreshes) for (const { index } of changed) index.refresh();
  return {
    status,
    body: {
      took: cluster.parts.clock.now() - start,
      timed_out: false,
      total: Math.min(matches.length, most),
      ...(action === 'delete' ? { deleted: written } : { updated: written, deleted: 0 }),
      batches,
      version_conflicts: conflicts,
      noops: 0,
      retries: { bulk: 0, search: 0 },
      throttled_millis: 0,
      requests_per_second: -1,
      throttled_until_millis: 0,
      failures,
    },
  };
}

/** No subscriber runs between the writes of one request. */
const handler = (action: 'delete' | 'index') => (call: Call) =>
  call.cluster.parts.notifier.hold(() => byQuery(action, call));

export const BY_QUERY_ROUTES: readonly Route[] = [
  route('POST /{index}/_delete_by_query', PARAMETERS, handler('delete')),
  route('POST /{index}/_update_by_query', PARAMETERS, handler('index')),
];
