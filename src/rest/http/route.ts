import { Input } from '../../input.js';
import type { Data } from '../../values.js';
import type { Cluster } from '../indices/cluster.js';
import { HttpError, illegalArgument } from './http-error.js';

/** One request, as a route's handler gets it. */
export interface Call {
  readonly cluster: Cluster;
  readonly method: string;
  /** Those of the query string, and the named parts of the path. */
  readonly parameters: Input;
  /** Empty if there is none. */
  readonly body: string;
  readonly signal: AbortSignal | undefined;
}

export interface Reply {
  /** 200 by default. */
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body: unknown;
}

export interface Route {
  readonly methods: readonly string[];
  /** Each is a list of segments, in which `{name}` stands for a parameter. */
  readonly paths: readonly (readonly string[])[];
  /** What the query string may hold. */
  readonly parameters: readonly string[];
  handle(call: Call): Reply | Promise<Reply>;
}

export const ACKNOWLEDGED: Reply = { body: { acknowledged: true } };

/** These bound waits for other nodes and shards, which never happen here. */
export const WAIT_PARAMETERS = ['timeout', 'master_timeout', 'cluster_manager_timeout', 'wait_for_active_shards'];

const COMMON_PARAMETERS = ['pretty', 'human', 'error_trace', 'filter_path'];

const segmentsOf = (path: string): string[] => path.split('/').filter(Boolean);

/** `signature` lists methods and then paths, such as `'GET POST /_count /{index}/_count'`. */
export function route(signature: string, parameters: readonly string[], handle: Route['handle']): Route {
  const words = signature.split(/\s+/);
  const paths = words.filter((word) => word.startsWith('/')).map(segmentsOf);
  return { methods: words.filter((word) => !word.startsWith('/')), paths, parameters, handle };
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw illegalArgument(`invalid escape sequence in [${segment}]`);
  }
}

function match(pattern: readonly string[], segments: readonly string[]): Data | undefined {
  if (pattern.length !== segments.length) return undefined;
  const named: Record<string, string> = {};
  for (const [i, expected] of pattern.entries()) {
    const segment = segments[i];
    // No index starts with `_`. Such a segment is an endpoint, perhaps one that is missing here.
    if (expected === '{index}' && segment.startsWith('_') && segment !== '_all') return undefined;
    if (expected.startsWith('{')) named[expected.slice(1, -1)] = segment;
    else if (expected !== segment) return undefined;
  }
  return named;
}

/** The first route that takes the request, and its parameters. One that it does not know is refused before it runs. */
export function findRoute(routes: readonly Route[], method: string, path: string, query: Data): [Route, Input] {
  const segments = segmentsOf(path).map(decode);
  const allowed = new Set<string>();
  for (const candidate of routes) {
    const named = candidate.paths.map((pattern) => match(pattern, segments)).find(Boolean);
    if (!named) continue;
    if (candidate.methods.includes(method)) {
      const known = [...candidate.parameters, ...COMMON_PARAMETERS];
      const unknown = Object.keys(query).find((name) => !known.includes(name));
      if (unknown === undefined) return [candidate, new Input({ ...query, ...named })];
      throw illegalArgument(`request [${path}] contains unrecognized parameter: [${unknown}]`);
    }
    for (const other of candidate.methods) allowed.add(other);
  }
  const request = `uri [${path}] and method [${method}]`;
  if (!allowed.size) throw new HttpError(400, '', `no handler found for ${request}`);
  throw new HttpError(405, '', `Incorrect HTTP method for ${request}, allowed: [${[...allowed].join(', ')}]`);
}
