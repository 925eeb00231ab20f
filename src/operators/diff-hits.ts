import { defer, map, type OperatorFunction } from 'rxjs';
import type { AnyDocument } from '../search/types/fields.js';
import type { Hit, SearchResult } from '../search/types/result.js';

/** How the hits of a result differ from those of the one before. */
export interface HitsDiff<T = AnyDocument> {
  /** Hits that the result before did not have. */
  readonly entered: readonly Hit<T>[];
  /** Hits that stayed, with another document. */
  readonly changed: readonly Hit<T>[];
  /** As they last were. */
  readonly left: readonly Hit<T>[];
}

/**
 * Turns each result into what entered, changed and left since the one before. At first every hit has entered.
 *
 * @example
 * alarms.search$(request).pipe(diffHits()).subscribe(({ entered }) => entered.forEach(ring));
 */
export function diffHits<T>(): OperatorFunction<Pick<SearchResult<T>, 'hits'>, HitsDiff<T>> {
  return (source) =>
    defer(() => {
      let last = new Map<string, Hit<T>>();
      return source.pipe(
        map(({ hits }) => {
          const before = last;
          const now = (last = new Map(hits.map((hit) => [hit.id, hit])));
          return {
            entered: hits.filter(({ id }) => !before.has(id)),
            changed: hits.filter(({ id, doc }) => before.has(id) && before.get(id)!.doc !== doc),
            left: [...before.values()].filter(({ id }) => !now.has(id)),
          };
        }),
      );
    });
}
