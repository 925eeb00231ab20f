import type { WriteResult } from '../../store/types/writes.js';
import { type RawVersion, type Version, versionOf } from '../wire/document-version.js';
import type { Fault } from '../wire/remote-error.js';
import type { Transport } from '../wire/transport.js';
import type { RefreshMode } from './remote-write.js';
import type { Attempt } from './write-attempt.js';

/** Added to the timeout of a bulk with `wait_for`. The server waits without limit, and may refresh once a minute. */
const WAIT_FOR_ALLOWANCE = 120_000;

/** That a write has been applied, or had nothing to do. */
export interface Acknowledgement {
  readonly written: Version;
  /** Set if another write has followed it already. */
  readonly newer?: Version;
  readonly result: WriteResult['result'];
  readonly forcedRefresh?: boolean;
  /** Whether its shard has replicas, if a bulk's reply has said. */
  readonly hasReplicas?: boolean;
}

interface RawItem extends RawVersion {
  readonly status: number;
  readonly error?: unknown;
  readonly result?: WriteResult['result'];
  readonly forced_refresh?: boolean;
  readonly _shards?: { readonly total: number };
}

/** What the status of an item says, for a proxy that passes on less than the server sent. */
function resultOf(status: number, deletes: boolean): RawItem['result'] {
  if (deletes) return status === 200 ? 'deleted' : status === 404 ? 'not_found' : undefined;
  return status === 200 ? 'updated' : status === 201 ? 'created' : undefined;
}

/** Sends one `_bulk`, and reads every item of the reply. */
export async function sendBulk(
  transport: Transport,
  attempts: readonly Attempt[],
  { refresh, timeout, signal }: { refresh: RefreshMode; timeout: number; signal: AbortSignal },
): Promise<(Acknowledgement | Fault)[]> {
  const { body } = await transport.send<{ items?: readonly Record<string, RawItem>[] }>({
    path: `${transport.indexPath}/_bulk${refresh ? `?refresh=${refresh}` : ''}`,
    body: attempts.map(({ lines }) => lines).join(''),
    timeout: refresh === 'wait_for' ? timeout + WAIT_FOR_ALLOWANCE : timeout,
    signal,
  });
  if (body.items?.length !== attempts.length) throw transport.unreadable();
  return body.items.map((wrapper, i) => {
    const { write, doc } = attempts[i];
    const [item] = Object.values(wrapper ?? {});
    if (!item?.status && !item?.result) return transport.unreadable(undefined, write.id);
    const result = item.result ?? resultOf(item.status, !doc);
    if (item.error || !result) return transport.refusal(item.status, item.error, write.id);
    const hasReplicas = (item._shards?.total ?? 1) > 1;
    return { written: versionOf(write.id, doc, item), result, forcedRefresh: item.forced_refresh, hasReplicas };
  });
}
