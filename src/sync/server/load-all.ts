import { Input } from '../../input.js';
import type { Engine } from '../../store/engine.js';
import { pause } from '../../store/ticks/pause.js';
import { intendedId } from '../../store/writes/bulk.js';
import type { SyncOptions } from '../contract/backend-options.js';
import type { LayeredDocuments } from '../layered-documents.js';
import { bodyOf, isObservable, isResponse, valuesOf } from './call-results.js';
import type { ServerState } from './server-state.js';

/** Documents between two pauses. */
export const SLICE = 1000;
/** One load reports no more bad documents than this. */
const MAX_REPORTS = 20;

/** What a load needs of its synced index. */
export interface LoadParts {
  readonly engine: Engine;
  readonly layers: LayeredDocuments;
  readonly server: ServerState;
  readonly load: SyncOptions['load'];
  /** With storage, resolves once what it held has been taken in. */
  readonly restoring: Promise<void> | undefined;
  /** Runs a task that changes rows, and tells subscribers. */
  change(task: () => void): void;
}

/** Takes every document that `load` gives, in slices, and only then removes what it lacked. An abort just ends it. */
export async function loadAll(parts: LoadParts, signal: AbortSignal): Promise<void> {
  const { engine, layers, server, change } = parts;
  let source: unknown = parts.load({ signal });
  if (!isObservable(source)) source = await source;
  if (isObservable(source)) source = await valuesOf(source, signal);
  if (isResponse(source)) source = await bodyOf(source);
  const has = (symbol: symbol): boolean => typeof source === 'object' && symbol in Object(source);
  if (!has(Symbol.iterator) && !has(Symbol.asyncIterator)) {
    new Input(source, engine.name, 'invalid_document', 'load').expected('an array or other iterable of documents');
  }
  if (parts.restoring) await parts.restoring;

  const seen = new Set<string | undefined>();
  const faults: unknown[] = [];
  let good = 0;
  let steps = 0;
  const take = (input: unknown): void => {
    try {
      seen.add(server.takeLoaded(input));
      good++;
    } catch (error) {
      // The row that a bad document would have replaced stays.
      seen.add(intendedId(engine.writer.ids, { put: input }));
      if (faults.length < MAX_REPORTS) engine.events.report(faults[faults.push(error) - 1]);
    }
  };
  const takeAll = async (items: Iterable<unknown>): Promise<void> => {
    for (const item of items) {
      if (signal.aborted) return;
      if (Array.isArray(item)) await takeAll(item);
      else change(() => take(item));
      if (++steps % SLICE === 0) await pause();
    }
  };
  if (!has(Symbol.asyncIterator)) await takeAll(source as Iterable<unknown>);
  else {
    for await (const item of source as AsyncIterable<unknown>) {
      await takeAll([item]);
      if (signal.aborted) return;
    }
  }
  // A list of which nothing can be read is the wrong list, and no reason to empty the index.
  if (faults.length && !good) throw faults[0];

  for (const id of layers.ids()) {
    if (signal.aborted) return;
    if (!seen.has(id)) change(() => server.takeAbsent(id));
    if (++steps % SLICE === 0) await pause();
  }
}
