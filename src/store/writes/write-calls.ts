import { Input, NO_OPTIONS } from '../../input.js';
import { bulk, lastSeqNo } from './bulk.js';
import { writeByQuery } from './by-query.js';
import type { Engine } from '../engine.js';
import { requirePatch } from './patch.js';
import type { BulkResult, WriteOptions, WriteResult } from '../types/writes.js';
import { visible } from '../ticks/when-visible.js';
import {
  type Conditions,
  NO_CONDITIONS,
  optionsOf,
  readConditions,
  readRefresh,
  readSignal,
  REFRESH_OPTIONS,
  type Verb,
  VERB_OPTIONS,
} from './write-options.js';

/** One kind of write call. */
interface WriteCall<R> {
  readonly options: readonly string[];
  /** `target` is the call's first argument: a document, an id, ops or a query. */
  run(engine: Engine, options: Input, target: unknown, patch: unknown): R;
  /** The write that `wait_for` waits for, or `undefined` if the call did nothing and so refreshes nothing. */
  seqNo(result: R, engine: Engine): number | undefined;
}

const conditionsOf = (options: Input): Conditions => (options === NO_OPTIONS ? NO_CONDITIONS : readConditions(options));

function single(verb: Verb, run: WriteCall<WriteResult>['run']): WriteCall<WriteResult> {
  return { options: [...REFRESH_OPTIONS, ...VERB_OPTIONS[verb]], run, seqNo: ({ seqNo }) => seqNo };
}

/** It waits even if nothing matched: the matches may have been deleted a moment ago, and still be searchable. */
function byQuery(run: WriteCall<object>['run']): WriteCall<object> {
  return { options: [...REFRESH_OPTIONS, 'realtime'], run, seqNo: (_, { documents }) => documents.nextSeqNo - 1 };
}

export const PUT = single('put', ({ writer }, options, doc) => writer.put(doc, conditionsOf(options)));
export const CREATE = single('create', ({ writer }, options, doc) => writer.put(doc, conditionsOf(options), true));
export const DELETE = single('delete', ({ writer }, options, id) => writer.delete(id, conditionsOf(options)));
export const UPDATE = single('update', ({ writer }, options, id, patch) =>
  writer.update(id, patch, conditionsOf(options)),
);

export const BULK: WriteCall<BulkResult> = {
  options: [...REFRESH_OPTIONS, 'atomic'],
  run: ({ writer, name }, options, ops) => bulk(writer, new Input(ops, name), options.at('atomic').boolean()),
  seqNo: (result) => (result.items.length ? lastSeqNo(result) : undefined),
};

export const DELETE_BY_QUERY = byQuery((engine, options, query) => {
  const remove = (id: string): WriteResult => engine.writer.delete(id, NO_CONDITIONS);
  const { changed, ...counts } = writeByQuery(engine, query, options, remove);
  return { ...counts, deleted: changed };
});

export const UPDATE_BY_QUERY = byQuery((engine, options, query, patch) => {
  requirePatch(patch, engine.name);
  const update = (id: string): WriteResult => engine.writer.update(id, patch, NO_CONDITIONS);
  const { changed, ...counts } = writeByQuery(engine, query, options, update);
  return { ...counts, updated: changed };
});

function apply<R>(engine: Engine, call: WriteCall<R>, options: Input, target: unknown, patch: unknown): R {
  engine.begin();
  try {
    return call.run(engine, options, target, patch);
  } finally {
    engine.end();
  }
}

const withForcedRefresh = <R>(result: R): R => Object.assign(result as object, { forcedRefresh: true }) as R;

function applyAndRefresh<R>(
  engine: Engine,
  call: WriteCall<R>,
  given: WriteOptions,
  target: unknown,
  patch: unknown,
): R | Promise<R> {
  const options = optionsOf(given, engine.name, call.options);
  const refresh = readRefresh(options);
  const signal = readSignal(options);
  const result = apply(engine, call, options, target, patch);
  const seqNo = call.seqNo(result, engine);
  if (refresh === 'wait_for') {
    const waited = visible(engine, seqNo ?? -1, signal, engine.documents.persistence);
    return waited.then((forced) => (forced ? withForcedRefresh(result) : result));
  }
  if (refresh === false || seqNo === undefined) return result;
  engine.refresher.refresh(true);
  return withForcedRefresh(result);
}

/** Runs a write call, and then does what its `refresh` option says. */
export function write<R>(
  engine: Engine,
  call: WriteCall<R>,
  options: WriteOptions | undefined,
  target: unknown,
  patch?: unknown,
): R | Promise<R> {
  engine.shared.clock.followGlobalTimers();
  try {
    if (options === undefined) return apply(engine, call, NO_OPTIONS, target, patch);
    return applyAndRefresh(engine, call, options, target, patch);
  } catch (error) {
    if (options?.refresh === 'wait_for') return Promise.reject(error);
    throw error;
  } finally {
    engine.settle();
  }
}
