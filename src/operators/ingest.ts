import { NeartimeError } from '../errors.js';
import { pause } from '../store/ticks/pause.js';
import { engineOf } from '../store/index-front.js';
import type { Index } from '../store/types/index-api.js';
import { optionsOf, readSignal } from '../store/writes/write-options.js';
import { syncInternalsOf } from '../sync/contract/sync-internals.js';
import type { SyncedIndex } from '../sync/contract/synced-index.js';

/** Documents between two pauses. */
const SLICE = 1000;
/** With storage, the source is not read further ahead of it than this many documents. */
const UNSAVED = 20 * SLICE;

/** How far `ingest` has got. */
export interface IngestProgress {
  /** Documents written so far. */
  readonly count: number;
}

/** Options for `ingest`. */
export interface IngestOptions {
  /** Called after each slice, and at the end. */
  readonly onProgress?: (progress: IngestProgress) => void;
  /** Stops the load. What was written stays. */
  readonly signal?: AbortSignal;
}

/**
 * Puts every document of an iterable or async iterable into the index, pausing between slices so that the event
 * loop keeps turning. It stops at the first document that fails. Searches follow at refreshes, as with any write.
 * On a synced index it waits for the server after each slice, and a failure stops it at the end of that slice.
 *
 * @example
 * await ingest(cities, rows, { onProgress: ({ count }) => show(count) });
 * await cities.waitFor();
 */
export async function ingest<T, I>(
  index: Index<T, I> | SyncedIndex<T, I>,
  source: Iterable<NoInfer<I>> | AsyncIterable<NoInfer<I>>,
  options?: IngestOptions,
): Promise<IngestProgress> {
  const engine = engineOf(index);
  const { name, documents } = engine;
  const { clears } = documents;
  const given = optionsOf(options, name, ['onProgress', 'signal']);
  const onProgress = given.at('onProgress').callback<IngestOptions['onProgress']>();
  const signal = readSignal(given);
  const isAsync = Symbol.asyncIterator in Object(source);
  if (!isAsync && !(Symbol.iterator in Object(source))) given.with(source).expected('an iterable of documents');
  let count = 0;
  /** On a synced index, the writes of this slice. The server answers them all before the next begins. */
  const answers: unknown[] | undefined = syncInternalsOf(engine) && [];

  const aborted = (): NeartimeError =>
    new NeartimeError('aborted', `ingest was aborted; the first ${count} documents stay`, {
      index: name,
      cause: signal!.reason,
    });
  const put = (doc: I): boolean => {
    if (signal?.aborted) throw aborted();
    if (documents.clears !== clears) {
      throw new NeartimeError('aborted', 'the index was cleared during ingest; start it again', { index: name });
    }
    const written = (index as Index<T, I>).put(doc);
    answers?.push(written);
    return ++count % SLICE === 0;
  };
  const endSlice = async (): Promise<void> => {
    if (answers) await Promise.all(answers.splice(0));
    onProgress?.({ count });
    if (count % UNSAVED === 0) await index.flush();
    await pause();
  };
  const load = async (): Promise<IngestProgress> => {
    await index.ready;
    if (signal?.aborted) throw aborted();
    if (isAsync) {
      for await (const doc of source) if (put(doc)) await endSlice();
    } else for (const doc of source as Iterable<I>) if (put(doc)) await endSlice();
    if (answers) await Promise.all(answers);
    if (count % SLICE || !count) onProgress?.({ count });
    return { count };
  };

  // An abort must not wait for a source that has gone quiet.
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(aborted());
    signal?.addEventListener('abort', abort);
    load()
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', abort));
  });
}
