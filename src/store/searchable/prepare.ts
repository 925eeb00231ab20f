import { NeartimeError } from '../../errors.js';
import { execute } from '../../search/execute.js';
import type { Engine } from '../engine.js';
import { optionsOf, readSignal } from '../writes/write-options.js';

/** Builds in slices the field indices that a request reads. An abort ends the wait; others may need the work. */
export async function prepare(engine: Engine, request: unknown, options: unknown): Promise<void> {
  const signal = readSignal(optionsOf(options, engine.name, ['signal']));
  const aborted = (): NeartimeError =>
    new NeartimeError('aborted', 'prepare was aborted', { index: engine.name, cause: signal!.reason });
  if (signal?.aborted) throw aborted();
  const plan = engine.compile(request);
  const { segments } = engine.refresher;
  const { template } = segments;
  const { warmers, expanders } = plan.context;

  async function build(): Promise<void> {
    // A search of the empty template leaves there one of each field index that it asks for.
    execute(plan, { generation: 0, segments: [template], lastLength: 0 });
    for (const warm of warmers) warm(template);
    let abort!: () => void;
    await new Promise<void>((resolve, reject) => {
      abort = () => reject(aborted());
      signal?.addEventListener('abort', abort);
      engine.prepareRefresh().then(resolve, reject);
    }).finally(() => signal?.removeEventListener('abort', abort));
  }

  await build();
  if (!expanders.length) return;
  if (signal?.aborted) throw aborted();
  // Only now that the documents' paths are indexed can a field pattern name its fields.
  for (const expand of expanders) expand(segments.next);
  await build();
}
