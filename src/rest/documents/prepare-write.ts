import { NeartimeError } from '../../errors.js';
import { Input } from '../../input.js';
import type { StoredRow } from '../../store/searchable/stored-row.js';
import type { WriteResult } from '../../store/types/writes.js';
import { copyAndFreeze } from '../../store/writes/copy-and-freeze.js';
import { generateId } from '../../store/writes/ids.js';
import { patched } from '../../store/writes/patch.js';
import type { Data } from '../../values.js';
import { HttpError, illegalArgument } from '../http/http-error.js';
import { parseKeepingNumbers, parseObject, stringify } from '../http/raw-json.js';
import type { Cluster } from '../indices/cluster.js';
import type { ServedIndex } from '../indices/served-index.js';
import { remember, routingOf, sourceText } from './stored-source.js';
import type { Update, WriteRequest } from './write-request.js';

/** The primary never changes. */
export const PRIMARY_TERM = 1;

export const parseSource = (text: string): Data => parseObject(text, 'mapper_parsing_exception');

export const conflict = (index: ServedIndex, id: string, detail: string): HttpError =>
  index.error(409, 'version_conflict_engine_exception', `[${id}]: version conflict, ${detail}`);

export function requireRouting(index: ServedIndex, id: string | undefined, routing: string | undefined): void {
  if (routing || !new Input(index.mapping.json._routing).at('required').boolean()) return;
  const reason = `routing is required for [${index.name}]/[${id}]`;
  throw new HttpError(400, 'routing_missing_exception', reason, { index: index.name });
}

/** The index that a write goes to. All but a plain delete create a missing one. */
export function indexFor(cluster: Cluster, request: WriteRequest): ServedIndex {
  const { action, index: name, id, versionType, requireAlias } = request;
  if (requireAlias && action !== 'delete' && !cluster.named(name)[0]?.aliases.has(name)) {
    const reason = `no such index [${name}] and [require_alias] request flag is [true] and [${name}] is not an alias`;
    throw new HttpError(404, 'index_not_found_exception', reason, { index: name });
  }
  const index = cluster.forWrite(name, action !== 'delete' || !!versionType);
  if (id === '') throw illegalArgument('if _id is specified it must not be empty');
  requireRouting(index, id, request.routing);
  return index;
}

function checkSeqNo(index: ServedIndex, id: string, { ifSeqNo, ifPrimaryTerm }: WriteRequest): void {
  const row = index.engine.documents.latest(id);
  if (ifSeqNo === undefined || (row?.seqNo === ifSeqNo && ifPrimaryTerm === PRIMARY_TERM)) return;
  const found = row
    ? `current document has seqNo [${row.seqNo}] and primary term [${PRIMARY_TERM}]`
    : 'but no document was found';
  throw conflict(index, id, `required seqNo [${ifSeqNo}], primary term [${ifPrimaryTerm}]. ${found}`);
}

/** Maps the source's fields, lets `write` store it, and keeps what the engine does not. */
function store(
  index: ServedIndex,
  id: string,
  source: string,
  routing: string | undefined,
  write: (doc: Data) => WriteResult,
): WriteResult {
  const doc = parseSource(source);
  index.admit(id, doc, source);
  const result = write(doc);
  const row = index.engine.documents.latest(id);
  if (row?.seqNo === result.seqNo) remember(row, doc, source, routing);
  return result;
}

function put(index: ServedIndex, id: string, source: string, request: WriteRequest): WriteResult {
  const { action, routing, version, versionType } = request;
  return store(index, id, source, routing, (doc) => {
    checkSeqNo(index, id, request);
    const old = action === 'create' && index.engine.documents.latest(id);
    if (old) throw conflict(index, id, `document already exists (current version [${old.version}])`);
    return index.index.put(doc, { id, version, versionType });
  });
}

function prepareMerge(
  index: ServedIndex,
  old: StoredRow,
  update: Update,
  routing: string | undefined,
): () => WriteResult {
  const { id, version, seqNo } = old;
  const base = parseKeepingNumbers(sourceText(old));
  const merged = copyAndFreeze(patched(base, update.partial, index.name, id), base, index.name, id);
  if (merged === base && update.detectNoop) return () => ({ id, version, seqNo, result: 'noop' });
  return () =>
    store(index, id, stringify(merged), routing ?? routingOf(old), () => {
      // The engine's own update keeps what JSON cannot show, such as a Date or the time to live.
      const result = index.index.update(id, JSON.parse(stringify(update.partial)) as Data);
      return result.result === 'noop' ? index.index.put(old.doc, { id }) : result;
    });
}

function prepare(index: ServedIndex, request: WriteRequest): () => WriteResult {
  const { id = generateId(), source, update, version, versionType } = request;
  if (source !== undefined) return () => put(index, id, source, request);
  if (!update) return () => (checkSeqNo(index, id, request), index.index.delete(id, { version, versionType }));
  const old = index.engine.documents.latest(id);
  if (!old && update.upsert) return () => put(index, id, stringify(update.upsert), request);
  if (!old) throw index.error(404, 'document_missing_exception', `[${id}]: document missing`);
  checkSeqNo(index, id, request);
  return prepareMerge(index, old, update, request.routing);
}

/**
 * Does the reading that an update begins with, and returns the function that writes. The server refreshes after a
 * write that fails, but not after such a read.
 */
export function prepareWrite(index: ServedIndex, request: WriteRequest): () => WriteResult {
  const write = prepare(index, request);
  return () => {
    try {
      return index.engine.shared.notifier.hold(write);
    } catch (error) {
      if (!(error instanceof NeartimeError) || error.code !== 'version_conflict') throw error;
      throw conflict(index, error.id!, `the current version is not below the one provided [${request.version}]`);
    }
  };
}

export const statusOf = ({ result }: WriteResult): number =>
  result === 'created' ? 201 : result === 'not_found' ? 404 : 200;

/** The server's account of a write. It must be taken before the document is written again. */
export function describeWrite(index: ServedIndex, { update }: WriteRequest, written: WriteResult): Data {
  const { id, version, seqNo, result } = written;
  const place = { _seq_no: seqNo, _primary_term: PRIMARY_TERM };
  const row = update?.readSource && index.engine.documents.latest(id);
  const get = row && { ...place, found: true, _source: update.readSource!(row) };
  return { _index: index.name, _id: id, _version: version, result, _shards: index.shards(), ...place, get };
}
