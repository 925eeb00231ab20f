import type { Data } from '../../values.js';
import type { WriteResult } from '../../store/types/writes.js';
import { newToken, withToken } from '../wire/write-token.js';
import type { Fault } from '../wire/remote-error.js';
import type { Version } from '../wire/index-client.js';
import type { Transport } from '../wire/transport.js';
import type { RefreshMode, RemoteWrite } from './remote-write.js';

/** The server does not end a wait for a refresh, and intervals of a minute are common. */
const WAIT_FOR_ALLOWANCE = 120_000;

/** A write as bulk lines. Guarded by the version that it replaces, it applies once however often it is sent. */
export interface Attempt {
  readonly id: string;
  /** `undefined` if the document could not be read, and so there is no guard. */
  readonly base: Version | undefined;
  readonly doc: Data | undefined;
  readonly token: string;
  readonly lines: string;
}

export interface Acknowledgement {
  readonly version: Version;
  readonly result: WriteResult['result'];
  readonly forced?: boolean;
}

interface RawItem {
  readonly status: number;
  readonly error?: unknown;
  readonly result?: WriteResult['result'];
  readonly _version: number;
  readonly _seq_no: number;
  readonly _primary_term: number;
  readonly forced_refresh?: boolean;
}

export function attemptOf(write: RemoteWrite, base: Version | undefined, doc: Data | undefined): Attempt {
  const { id, verb, conditions } = write;
  const { version, orEqual } = conditions;
  let action = doc ? 'index' : 'delete';
  let guard = {};
  if (version !== undefined) guard = { version, version_type: orEqual ? 'external_gte' : 'external' };
  else if (base?.doc) guard = { if_seq_no: base.seqNo, if_primary_term: base.primaryTerm };
  else if (base || verb === 'create') action = 'create';
  const token = newToken();
  const source = doc ? `${withToken(write.sourceOf(doc, base), token)}\n` : '';
  return { id, base, doc, token, lines: `${JSON.stringify({ [action]: { _id: id, ...guard } })}\n${source}` };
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
    const { id, doc, base } = attempts[i];
    const [item] = Object.values(wrapper ?? {});
    if (!item?.status && !item?.result) return transport.unreadable(undefined, id);
    const result = item.result ?? resultOf(item.status, !doc);
    if (item.error || !result) return transport.refusal(item.status, item.error, id);
    const { _version: version, _seq_no: seqNo, _primary_term: primaryTerm, forced_refresh: forced } = item;
    const { wide, spellings } = base ?? {};
    return { version: { id, doc, version, seqNo, primaryTerm, wide, spellings }, result, forced };
  });
}

/**
 * What became of an attempt whose reply is missing, judged by the document as it is `now`. `open`: it has not been
 * applied, but still can be. `beaten`: another write took the version that it is guarded by.
 */
export function findOutcome(
  { id, base, doc, token }: Attempt,
  now: Version,
): Acknowledgement | 'open' | 'beaten' | 'unknown' {
  if (doc && now.token === token)
    return { version: now, result: base?.doc || (!base && now.version > 1) ? 'updated' : 'created' };
  if (!base) return 'unknown';
  if (!doc && !now.doc && base.doc) {
    // A read does not report a tombstone. The real `seqNo` is at least this one.
    return { version: { ...base, id, doc, version: base.version + 1, seqNo: base.seqNo + 1 }, result: 'deleted' };
  }
  if (base.doc ? now.seqNo === base.seqNo : !now.doc) return 'open';
  // A document without a mark may be this very one, rewritten by an ingest pipeline or a proxy.
  const oneWriteLater = now.doc && now.version === (base.doc ? base.version + 1 : 1);
  return oneWriteLater && (!doc || now.token) ? 'beaten' : 'unknown';
}
