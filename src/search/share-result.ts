import type { Result } from './execute.js';
import { sharedWeakMap } from '../shared-weak-map.js';
import type { Hit } from './types/result.js';
import { sameData } from '../values.js';

/** The parts of documents that `_source` has made. They go by their content, and whole documents by identity. */
export const projections = /* @__PURE__ */ sharedWeakMap<object, true>('projections');

function sameDoc(a: unknown, b: unknown): boolean {
  return a === b || (projections.has(a as object) && projections.has(b as object) && sameData(a, b));
}

/** The items of `next`, each replaced by its twin if it has one; `last` itself if that gives the same. */
function shareItems<V>(next: readonly V[], last: readonly V[], twinOf: (item: V, i: number) => V): readonly V[] {
  const items = next.map(twinOf);
  const equals = (other: readonly V[]): boolean =>
    items.length === other.length && items.every((v, i) => v === other[i]);
  return equals(last) ? last : equals(next) ? next : Object.freeze(items);
}

/** `next`, with the parts of `last` that it repeats; `last` itself if it repeats them all. */
export function shareResult<R extends Result>(next: R, last: R): R {
  let byId: Map<string, Hit<unknown>> | undefined;
  const hits = shareItems(next.hits, last.hits, (hit, i) => {
    const old =
      last.hits[i]?.id === hit.id ? last.hits[i] : (byId ??= new Map(last.hits.map((h) => [h.id, h]))).get(hit.id);
    if (!old || old === hit || !sameDoc(hit.doc, old.doc)) return hit;
    const shared = hit.doc === old.doc ? hit : Object.freeze({ ...hit, doc: old.doc });
    return sameData(shared, old) ? old : shared;
  });
  const parts = {
    hits,
    docs: shareItems(next.docs, last.docs, (_, i) => hits[i].doc),
    aggregations: (sameData(next.aggregations, last.aggregations) ? last : next).aggregations,
    ...(next.suggest && { suggest: (sameData(next.suggest, last.suggest) ? last : next).suggest }),
  };
  const has = (result: R): boolean =>
    (['hits', 'docs', 'aggregations', 'suggest'] as const).every((key) => result[key] === parts[key]);
  if (has(last) && next.total === last.total && next.next === last.next && next.previous === last.previous) return last;
  return has(next) ? next : Object.freeze({ ...next, ...parts });
}
