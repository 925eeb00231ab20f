import type { Context } from './context.js';
import type { Input } from '../input.js';
import type { FetchStep, HitKey } from './feature.js';
import type { Plan } from './plan.js';
import type { Query } from './queries/query.js';

/** The steps for the keys of `options` that shape each hit, such as `_source` and `highlight`. */
export function compileHitKeys(options: Input, context: Context, query: Query): ReturnType<HitKey>[] {
  const { features } = context.mapping;
  const given = features.names('hitKeys').filter((key) => options.at(key).given);
  return given.map((key) => features.find('hitKeys', key, options.at(key))!(options.at(key), context, query));
}

/** The fetch phase that runs the steps on each hit of a page. */
export function fetchHits(steps: readonly FetchStep[]): NonNullable<Plan['fetch']> {
  return (result, page, view) => {
    const hits = result.hits.map((plain, i) => {
      const hit = { ...plain };
      for (const step of steps) Object.assign(hit, step(page[i].row, hit, view));
      return Object.freeze(hit);
    });
    return Object.freeze({ ...result, docs: Object.freeze(hits.map(({ doc }) => doc)), hits: Object.freeze(hits) });
  };
}
