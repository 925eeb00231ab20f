import { NeartimeError } from '../../errors.js';
import { Input } from '../../input.js';
import { copyRequest } from '../../search/request-key.js';
import { isRecord } from '../../values.js';
import { refuseAccidentalMatches } from '../../store/writes/accidental-matches.js';
import { copyAndFreeze } from '../../store/writes/copy-and-freeze.js';
import { requirePatch } from '../../store/writes/patch.js';
import type { Session } from '../session.js';
import type { Change } from '../state/change.js';
import type { ServerHit } from '../wire/search-response.js';
import { makeSearchable, readCall } from './remote-write-calls.js';
import { type Outcome, RemoteWrite } from './remote-write.js';

interface Counts {
  readonly total: number;
  readonly changed: number;
  readonly versionConflicts: number;
  readonly forcedRefresh?: true;
}

const isConflict = (error: unknown): boolean =>
  error instanceof NeartimeError && (error.code === 'version_conflict' || error.code === 'document_missing');

/**
 * Writes to each match in a snapshot of the server, guarded by the version found there. The server's own by-query
 * endpoints are not used: they cannot run a recipe, are not safe to repeat, and do not say which documents changed.
 */
export async function writeByQuery(
  session: Session,
  { verb, query, patch }: { verb: 'update' | 'delete'; query: unknown; patch?: unknown },
  options: unknown,
): Promise<Counts> {
  const { name, config, codec, writer, cache, notifier } = session;
  const { input, refresh, signal } = readCall(session, options);
  if (!isRecord(query)) input.with(query).expected('a query; { match_all: {} } takes everything');
  if (verb === 'update') requirePatch(patch, name);
  const ownPatch = isRecord(patch) ? copyAndFreeze(patch, undefined, name) : patch;
  const ownQuery = copyRequest(query);
  refuseAccidentalMatches(new Input(query, name, 'invalid_request', 'query'));
  const counts = { total: 0, changed: 0, versionConflicts: 0 };
  const changes: (Change | undefined)[] = [];
  /** Writes that follow this call must not be undone by it. */
  const later = new Set<string>();

  const submit = (hit: ServerHit): Promise<Outcome> => {
    const op = { verb, subject: hit.id, patch: ownPatch, conditions: { ifSeqNo: hit.seqNo } };
    const write = new RemoteWrite(op, false, config, codec);
    write.expected = hit;
    cache.addHit(hit, 0);
    return writer.submit(write);
  };
  const onPage = async (hits: readonly ServerHit[]): Promise<void> => {
    if (hits.some(({ seqNo }) => seqNo === undefined)) throw session.transport.unreadable('has no sequence numbers');
    const untouched = hits.filter(({ id }) => !later.has(id));
    counts.total += hits.length;
    counts.versionConflicts += hits.length - untouched.length;
    for (const outcome of await Promise.all(notifier.hold(() => untouched.map(submit)))) {
      if ('error' in outcome) {
        if (!isConflict(outcome.error)) throw outcome.error;
        counts.versionConflicts++;
      } else if (outcome.result.result !== 'noop') {
        counts.changed++;
        if (refresh) changes.push(outcome.change);
      }
    }
  };

  session.writtenSince.add(later);
  const work = session.afterEarlierWrites(async () => {
    try {
      await session.run(signal, (either) => session.forcedRefresh.showOwnWrites(either));
      await session.scan(ownQuery, signal, onPage);
    } finally {
      session.writtenSince.delete(later);
    }
  });
  const finish = async (either: AbortSignal): Promise<Counts> => {
    await work;
    return (await makeSearchable(session, changes, refresh, either)) ? { ...counts, forcedRefresh: true } : counts;
  };
  return session.run(signal, finish, refresh ? 'wait' : 'write');
}
