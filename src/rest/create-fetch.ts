import { Input } from '../input.js';
import { sharedWeakMap } from '../shared-weak-map.js';
import type { Store } from '../store/store.js';
import { BULK_ROUTES } from './documents/bulk-routes.js';
import { BY_QUERY_ROUTES } from './documents/by-query-routes.js';
import { GET_ROUTES } from './documents/get-routes.js';
import { WRITE_ROUTES } from './documents/write-routes.js';
import { filterPath } from './http/filter-path.js';
import { asHttpError } from './http/http-error.js';
import { flag, listParameter } from './http/parameters.js';
import { stringify } from './http/raw-json.js';
import { readBody } from './http/request-body.js';
import { findRoute, type Reply, type Route } from './http/route.js';
import { ALIAS_ROUTES } from './indices/alias-routes.js';
import { Cluster } from './indices/cluster.js';
import { INDEX_ROUTES } from './indices/index-routes.js';
import { MAINTENANCE_ROUTES } from './indices/maintenance-routes.js';
import { ANALYZE_ROUTES } from './searches/analyze-routes.js';
import { PAGING_ROUTES } from './searches/paging-routes.js';
import { SEARCH_ROUTES } from './searches/search-routes.js';

const ROUTES: readonly Route[] = [
  ...WRITE_ROUTES,
  ...GET_ROUTES,
  ...BULK_ROUTES,
  ...BY_QUERY_ROUTES,
  ...SEARCH_ROUTES,
  ...PAGING_ROUTES,
  ...ANALYZE_ROUTES,
  ...ALIAS_ROUTES,
  ...MAINTENANCE_ROUTES,
  ...INDEX_ROUTES,
];

type FetchInput = string | URL | Request;

async function respond(cluster: Cluster, input: FetchInput, init: RequestInit): Promise<Response> {
  // A Request may come from another realm or a polyfill, so it is told by its shape.
  const request = typeof input === 'object' && 'url' in input ? input : undefined;
  const url = new URL(request?.url ?? String(input), 'http://local');
  const method = (init.method ?? request?.method ?? 'GET').toUpperCase();
  const signal = (init.signal === undefined ? request?.signal : init.signal) ?? undefined;
  const headers = new Headers(init.headers ?? request?.headers);
  const query = Object.fromEntries(url.searchParams);
  const common = new Input(query);
  if (signal?.aborted) throw signal.reason;

  // Nothing is awaited unless it must be, so that a test on a virtual clock finds its write applied when it moves on.
  const reading = readBody(init.body ?? request, headers, signal);
  let reply: Reply;
  let indent = 0;
  try {
    const body = typeof reading === 'string' ? reading : await reading;
    indent = flag(common.at('pretty')) ? 2 : 0;
    const [route, parameters] = findRoute(ROUTES, method, url.pathname, query);
    const loading = cluster.loading();
    if (loading) await loading;
    if (signal?.aborted) throw signal.reason;
    reply = await route.handle({ cluster, method, parameters, body, signal });
    const paths = listParameter(common.at('filter_path'));
    if (paths.length) reply = { ...reply, body: filterPath(reply.body, paths) };
  } catch (error) {
    if (signal?.aborted) throw signal.reason;
    const failure = asHttpError(error);
    reply = { status: failure.status, body: failure.body };
  }
  return new Response(method === 'HEAD' ? null : stringify(reply.body, indent), {
    status: reply.status ?? 200,
    headers: { 'content-type': 'application/json; charset=UTF-8', ...reply.headers },
  });
}

/**
 * Returns a `fetch` that answers the REST API of OpenSearch and Elasticsearch from the store, and opens no socket.
 * It serves the store's open indices and creates others as a server does. The host of a URL is ignored.
 *
 * @example
 * const fetch = createFetch(createStore());
 * await fetch('http://local/todos/_doc/1?refresh=wait_for', { method: 'PUT', body: '{"title":"Buy milk"}' });
 * const { hits } = await (await fetch('http://local/todos/_search?q=milk')).json();
 */
export function createFetch(store: Store): (input: string | URL | Request, init?: RequestInit) => Promise<Response> {
  // One function for each store, so that all who ask share its aliases, mappings and scrolls.
  const fetches = sharedWeakMap<Store, ReturnType<typeof createFetch>>('fetches');
  if (!fetches.has(store)) {
    const cluster = new Cluster(store);
    fetches.set(store, (input, init) => respond(cluster, input, init ?? {}));
  }
  return fetches.get(store)!;
}
