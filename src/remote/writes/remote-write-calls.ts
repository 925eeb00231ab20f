import { NeartimeError } from '../../errors.js';
import type { Input } from '../../input.js';
import type { Data } from '../../values.js';
import { failureOf, intendedId, readOp } from '../../store/writes/bulk.js';
import type { BulkFailure, BulkResult, WriteResult } from '../../store/types/writes.js';
import { optionsOf, readConditions, readRefresh, readSignal } from '../../store/writes/write-options.js';
import { REFRESH_OPTIONS, VERB_OPTIONS } from '../../store/writes/write-options.js';
import type { Session } from '../session.js';
import type { Change } from '../state/change.js';
import { type Op, type Outcome, type RefreshMode, RemoteWrite } from './remote-write.js';

const LOCAL_OPTIONS = ['ttl', 'atomic', 'realtime'];

export interface CallOptions {
  readonly input: Input;
  readonly refresh: RefreshMode;
  readonly signal: AbortSignal | undefined;
}

export function readCall(session: Session, options: unknown, more: readonly string[] = []): CallOptions {
  session.requireOpen();
  const input = optionsOf(options, session.name, [...REFRESH_OPTIONS, ...more, ...LOCAL_OPTIONS]);
  refuseLocalOptions(input);
  const refresh = readRefresh(input);
  return { input, refresh: refresh === '' || refresh, signal: readSignal(input) };
}

function refuseLocalOptions(options: Input): void {
  for (const key of LOCAL_OPTIONS) {
    if (options.at(key).given) options.at(key).fail('only a local index has this option; leave it out');
  }
}

/** Does what is left to do of a `refresh` option once the writes have ended. Returns whether that took a refresh. */
export async function makeSearchable(
  session: Session,
  changes: readonly (Change | undefined)[],
  refresh: RefreshMode,
  signal: AbortSignal,
): Promise<boolean> {
  const unshown = refresh ? changes.filter((change): change is Change => change?.shownAt === Infinity) : [];
  if (!unshown.length) return false;
  const forces = refresh === true && unshown.some(({ refreshed }) => !refreshed);
  try {
    await (forces ? session.forcedRefresh.force(signal) : session.visibility.wait(unshown, signal));
  } catch (cause) {
    if (signal.aborted) throw cause;
    const message = `written, but not known to be searchable: ${(cause as Error).message}`;
    throw new NeartimeError('remote', message, { cause });
  }
  return forces;
}

function submit(session: Session, write: RemoteWrite): Promise<Outcome> {
  for (const written of session.writtenSince) written.add(write.id);
  const cached = session.cache.get(write.id);
  if (cached?.seqNo === write.conditions.ifSeqNo) write.expected = cached;
  return session.writer.submit(write);
}

export async function writeOne(session: Session, op: Omit<Op, 'conditions'>, options: unknown): Promise<WriteResult> {
  const { input, refresh, signal } = readCall(session, options, VERB_OPTIONS[op.verb]);
  session.writer.requireRoom();
  const write = new RemoteWrite({ ...op, conditions: readConditions(input) }, refresh, session.config, session.codec);
  const pending = session.notifier.hold(() => submit(session, write));
  const finish = async (either: AbortSignal): Promise<WriteResult> => {
    const outcome = await pending;
    if ('error' in outcome) throw outcome.error;
    const forced = await makeSearchable(session, [outcome.change], refresh, either);
    return forced ? { ...outcome.result, forcedRefresh: true } : outcome.result;
  };
  return session.run(signal, finish, refresh ? 'wait' : 'write');
}

function opOf(input: Input): Op {
  const [verb, conditions] = readOp(input);
  refuseLocalOptions(input);
  return { verb, subject: input.at(verb).value, patch: input.at('with').value, conditions };
}

export async function writeMany(session: Session, ops: Input, options: unknown): Promise<BulkResult> {
  const { refresh, signal } = readCall(session, options);
  const inputs = Array.isArray(ops.value) ? ops.items() : ops.expected('an array of ops');
  if (inputs.length) session.writer.requireRoom();
  const ids: (string | undefined)[] = [];
  const submitOp = (input: Input, i: number): Promise<Outcome> | Outcome => {
    try {
      const write = new RemoteWrite(opOf(input), refresh, session.config, session.codec);
      ids[i] = write.id;
      return submit(session, write);
    } catch (error) {
      ids[i] = intendedId(session.config.ids, input.value as Data);
      return { error };
    }
  };
  const pending = session.notifier.hold(() => inputs.map(submitOp));
  const finish = async (either: AbortSignal): Promise<BulkResult> => {
    const outcomes = await Promise.all(pending);
    const changes = outcomes.map((outcome) => ('result' in outcome ? outcome.change : undefined));
    let forced = await makeSearchable(session, changes, refresh, either);
    const items = outcomes.map((outcome, i): WriteResult | BulkFailure => {
      if ('error' in outcome) return failureOf(outcome.error, ids[i], session.name);
      const { forcedRefresh, ...result } = outcome.result;
      forced ||= !!forcedRefresh;
      return result;
    });
    const result = { errors: items.some((item) => 'error' in item), items };
    return forced ? { ...result, forcedRefresh: true } : result;
  };
  return session.run(signal, finish, refresh ? 'wait' : 'write');
}
