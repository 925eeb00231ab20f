import type { Result } from './execute.js';
import type { Hit } from './types/result.js';
import { sameData } from '../values.js';

function sameHit(a: Hit<unknown>, b: Hit<unknown> | undefined): boolean {
  return a === b || (a.doc === b?.doc && a.id === b?.id && a.score === b.score && sameData(a.sort, b.sort));
}

/** `next`, with the parts of `last` that it repeats; `last` itself if it repeats them all. */
export function shareResult<R extends Result>(next: R, last: R): R {
  const sameLength = next.hits.length === last.hits.length;
  const sameHits = sameLength && next.hits.every((hit, i) => sameHit(hit, last.hits[i]));
  const sameDocs = sameHits || (sameLength && next.docs.every((doc, i) => doc === last.docs[i]));
  const sameAggregations = sameData(next.aggregations, last.aggregations);
  const samePaging = next.total === last.total && next.next === last.next && next.previous === last.previous;
  if (sameHits && sameAggregations && samePaging) return last;
  if (!sameDocs && (!sameAggregations || next.aggregations === last.aggregations)) return next;
  return Object.freeze({
    ...next,
    docs: sameDocs ? last.docs : next.docs,
    hits: sameHits ? last.hits : next.hits,
    aggregations: sameAggregations ? last.aggregations : next.aggregations,
  });
}
