import type { Data } from '../../values.js';
import { warnOnce } from '../../warn-once.js';
import type { BaseVersion } from '../wire/document-version.js';
import { editSource } from '../wire/edit-source.js';
import { tokensOf, withTokens } from '../wire/write-token.js';
import type { RemoteWrite } from './remote-write.js';

const NO_GUARD = 'replies to _mget lack _seq_no, so writes can overwrite each other; let the proxy pass it on';

/** A write, ready to send. It is guarded by the version that it replaces, so only one copy of it can apply. */
export interface Attempt {
  readonly write: RemoteWrite;
  /** The version that it replaces; `undefined` if it goes without a guard. */
  readonly base: BaseVersion | undefined;
  /** `undefined` for a delete. */
  readonly doc: Data | undefined;
  /** Its lines in a `_bulk`. */
  readonly lines: string;
}

export function attemptOf(
  write: RemoteWrite,
  base: BaseVersion | undefined,
  doc: Data | undefined,
  routing: string | undefined,
): Attempt {
  const { id, verb, token, conditions } = write;
  const { version, orEqual } = conditions;
  let action = doc ? 'index' : 'delete';
  let guard = {};
  // Earlier tokens are passed on only if the guard makes sure that no other write comes between.
  let tokens = [token];
  if (version !== undefined) guard = { version, version_type: orEqual ? 'external_gte' : 'external' };
  else if (base?.doc) {
    if (base.seqNo === undefined) warnOnce(`index "${write.index}": ${NO_GUARD}`);
    guard = { if_seq_no: base.seqNo, if_primary_term: base.primaryTerm };
    tokens = [token, ...tokensOf(base.source)];
  } else if (base || verb === 'create') action = 'create';

  const lines = [JSON.stringify({ [action]: { _id: id, routing, ...guard } })];
  if (doc) lines.push(withTokens(base?.source ? editSource(base.source, base.doc!, doc) : JSON.stringify(doc), tokens));
  return { write, base, doc, lines: `${lines.join('\n')}\n` };
}
