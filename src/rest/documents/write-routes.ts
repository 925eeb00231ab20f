import type { WriteResult } from '../../store/types/writes.js';
import { requireBody } from '../http/request-body.js';
import { type Call, type Reply, type Route, route, WAIT_PARAMETERS } from '../http/route.js';
import { describeWrite, indexFor, parseSource, prepareWrite, statusOf } from './prepare-write.js';
import { applyRefreshPolicy, readRefreshPolicy } from './refresh-policy.js';
import { SOURCE_PARAMETERS, sourceOfUrl } from './stored-source.js';
import { type Action, readWrite, WRITE_OPTIONS } from './write-request.js';

const PARAMETERS = [...WRITE_OPTIONS, ...WAIT_PARAMETERS, 'refresh'];

async function writeOne(action: Action, { cluster, parameters, body, signal }: Call): Promise<Reply> {
  const policy = readRefreshPolicy(parameters);
  const text = action === 'delete' ? undefined : action === 'update' ? body : requireBody(body);
  const request = readWrite(action, parameters, text, sourceOfUrl(parameters));
  // A body that is not JSON must neither create the index nor refresh it.
  if (request.source !== undefined) parseSource(request.source);
  const index = indexFor(cluster, request);
  const write = prepareWrite(index, request);
  let written: WriteResult;
  try {
    written = write();
  } catch (error) {
    await applyRefreshPolicy(index.engine, policy, undefined, signal);
    throw error;
  }
  const account = describeWrite(index, request, written);
  if (written.result === 'noop') return { body: { ...account, _shards: { total: 0, successful: 0, failed: 0 } } };
  const forced = await applyRefreshPolicy(index.engine, policy, written.seqNo, signal);
  const status = statusOf(written);
  const location = `/${encodeURIComponent(index.name)}/_doc/${encodeURIComponent(written.id)}`;
  return { status, headers: status === 201 ? { location } : {}, body: { ...account, forced_refresh: forced } };
}

const indexOrCreate = (call: Call): Promise<Reply> =>
  writeOne(call.parameters.at('op_type').choice(['index', 'create'], 'index'), call);

export const WRITE_ROUTES: readonly Route[] = [
  route('PUT POST /{index}/_doc/{id}', [...PARAMETERS, 'op_type'], indexOrCreate),
  route('POST /{index}/_doc', [...PARAMETERS, 'op_type'], indexOrCreate),
  route('PUT POST /{index}/_create/{id}', PARAMETERS, (call) => writeOne('create', call)),
  route('POST /{index}/_update/{id}', [...PARAMETERS, ...SOURCE_PARAMETERS], (call) => writeOne('update', call)),
  route('DELETE /{index}/_doc/{id}', PARAMETERS, (call) => writeOne('delete', call)),
];
