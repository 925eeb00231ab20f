import { disposable } from '../../disposable.js';
import { aggregate, execute, present, type Result } from '../../search/execute.js';
import { collect } from '../../search/hits/collect.js';
import { Input } from '../../input.js';
import type { Plan } from '../../search/plan.js';
import type { Engine } from '../engine.js';
import { toId } from '../writes/ids.js';
import type { Lease } from './snapshot-leases.js';
import type { Snapshot } from '../types/reads.js';
import { optionsOf } from '../writes/write-options.js';

function lease(engine: Engine, options: unknown): Lease {
  const keepAlive = optionsOf(options, engine.name, ['keepAlive']).at('keepAlive');
  engine.join?.beforeSnapshot();
  return engine.snapshots.lease(engine.view(false), keepAlive.given ? keepAlive.duration(1) : Infinity);
}

export function snapshot<T>(engine: Engine, options: unknown): Snapshot<T> {
  const { use, close } = lease(engine, options);
  const search = (request: unknown): Result => execute(engine.compile(request), use());
  return disposable({
    get: (id: unknown) => search({ query: { ids: { values: [toId(id, engine.name)] } } }).docs[0] as T | undefined,
    search: search as Snapshot<T>['search'],
    count: (query?: unknown) => search({ query, size: 0 }).total,
    close,
  });
}

/** Ranks the matches once, so that every further page costs only its own size. */
function* pages(plan: Plan, { use, close }: Lease): Generator<Result, void> {
  try {
    const ranked = collect(plan, use(), Infinity);
    const aggregations = aggregate(plan, use());
    for (let from = plan.from; from < ranked.entries.length; from += plan.size) {
      yield present({ ...plan, from }, use(), ranked, aggregations);
    }
  } finally {
    close();
  }
}

export function scroll(engine: Engine, request: unknown, options: unknown): IterableIterator<Result> {
  const plan = engine.compile(request);
  if (!plan.size) new Input(request, engine.name).at('size').expected('a page size of 1 or more');
  const held = lease(engine, options);
  const iterator = pages(plan, held);
  const finish = iterator.return.bind(iterator);
  // A generator that has not started skips its `finally`.
  iterator.return = () => (held.close(), finish());
  return iterator;
}
