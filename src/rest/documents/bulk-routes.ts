import { Input } from '../../input.js';
import type { Data } from '../../values.js';
import { asHttpError, illegalArgument, validationFailed } from '../http/http-error.js';
import { parseObject } from '../http/raw-json.js';
import { linesOf } from '../http/request-body.js';
import { type Call, type Reply, type Route, route, WAIT_PARAMETERS } from '../http/route.js';
import type { Cluster } from '../indices/cluster.js';
import type { ServedIndex } from '../indices/served-index.js';
import { generateId } from '../../store/writes/ids.js';
import { describeWrite, indexFor, prepareWrite, statusOf } from './prepare-write.js';
import { applyRefreshPolicy, readRefreshPolicy } from './refresh-policy.js';
import { SOURCE_PARAMETERS, sourceOfUrl } from './stored-source.js';
import { type Action, ACTIONS, readWrite, WRITE_OPTIONS, type WriteRequest } from './write-request.js';

/** The URL's parameters that are defaults for each item. */
const DEFAULTS = ['routing', 'pipeline', 'require_alias'];
const LINE_KEYS = [...WRITE_OPTIONS, '_index', '_id', '_source', 'op_type'];

/** Reads the whole body, so that a fault in any action line fails the request before anything is written. */
function readBulk(body: string, parameters: Input): WriteRequest[] {
  const lines = linesOf(body, 'bulk');
  const defaults = Object.fromEntries(DEFAULTS.map((name) => [name, parameters.at(name).value]));
  const urlSource = sourceOfUrl(parameters);
  const requests: WriteRequest[] = [];
  for (let at = 0; at < lines.length; at++) {
    if (!lines[at].trim()) continue;
    const line = new Input(parseObject(lines[at]), undefined, 'invalid_request', `line ${at + 1}`);
    const named = line.onlyKey('action', ACTIONS) as Action;
    const meta = line.at(named);
    meta.keys(LINE_KEYS);
    const action = named === 'index' ? meta.at('op_type').choice(['index', 'create'], 'index') : named;
    if (action !== 'delete' && ++at === lines.length)
      throw illegalArgument(`the last action, [${action}], has no source`);
    const index = meta.at('_index').value ?? parameters.at('index').value;
    const options = meta.with({ ...defaults, ...(meta.value as Data), index, id: meta.at('_id').value });
    const source = meta.at('_source').given ? meta.at('_source') : urlSource;
    requests.push(readWrite(action, options, action === 'delete' ? undefined : lines[at], source));
  }
  if (!requests.length) throw validationFailed('no requests added');
  return requests;
}

interface Item {
  readonly account: Data;
  /** Set if the write succeeded. */
  readonly index?: ServedIndex;
}

/** `reached` gets each index that an item reached, with the `seqNo` of its last write. */
function applyAll(
  cluster: Cluster,
  requests: readonly WriteRequest[],
  reached: Map<ServedIndex, number | undefined>,
): Item[] {
  // The server creates missing indices first, so that even a delete that comes earlier finds its index.
  for (const request of new Map(
    requests.filter(({ action }) => action !== 'delete').map((each) => [each.index, each]),
  ).values()) {
    try {
      indexFor(cluster, request);
    } catch {
      // Its item reports the failure.
    }
  }
  return requests.map((given) => {
    const request = { ...given, id: given.id ?? generateId() };
    let index: ServedIndex | undefined;
    try {
      index = indexFor(cluster, request);
      if (!reached.has(index)) reached.set(index, undefined);
      const written = prepareWrite(index, request)();
      if (written.result !== 'noop') reached.set(index, written.seqNo);
      return { index, account: { ...describeWrite(index, request, written), status: statusOf(written) } };
    } catch (thrown) {
      const { status, summary: error } = asHttpError(thrown);
      return { account: { _index: index?.name ?? request.index, _id: request.id, status, error } };
    }
  });
}

async function bulk({ cluster, parameters, body, signal }: Call): Promise<Reply> {
  const { clock, notifier } = cluster.parts;
  const start = clock.now();
  const policy = readRefreshPolicy(parameters);
  const requests = readBulk(body, parameters);
  const reached = new Map<ServedIndex, number | undefined>();
  const applied = notifier.hold(() => applyAll(cluster, requests, reached));
  const forced = new Map<ServedIndex | undefined, true | undefined>();
  const refresh = async ([index, seqNo]: [ServedIndex, number | undefined]): Promise<unknown> =>
    forced.set(index, await applyRefreshPolicy(index.engine, policy, seqNo, signal));
  await Promise.all([...reached].map(refresh));
  const items = applied.map(({ index, account }, i) => ({
    [requests[i].action]: { ...account, forced_refresh: forced.get(index) },
  }));
  return { body: { took: clock.now() - start, errors: applied.some(({ index }) => !index), items } };
}

export const BULK_ROUTES: readonly Route[] = [
  route('POST PUT /_bulk /{index}/_bulk', [...DEFAULTS, ...WAIT_PARAMETERS, ...SOURCE_PARAMETERS, 'refresh'], bulk),
];
