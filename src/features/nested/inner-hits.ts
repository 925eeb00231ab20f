import { memoize } from '../../algorithms/memoize.js';
import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import type { FetchStep, NestedScope } from '../../search/feature.js';
import type { Query } from '../../search/queries/query.js';
import type { Hit, HitDetails } from '../../search/types/result.js';
import type { Row, View } from '../../search/view.js';
import { compileHitList, withInnerHits } from '../hit-list.js';
import { forEachMatch } from '../visible-matches.js';

/** Lists in each hit the objects that match `query`. `innerSteps` then add to each of those. */
export function innerHitsStep(
  options: Input,
  scope: NestedScope,
  query: Query,
  innerSteps: readonly FetchStep[],
  context: Context,
): FetchStep {
  const list = compileHitList(options, context, query);
  const name = options.at('name').given ? options.at('name') : options.at('name').with(scope.path);
  name.string();
  const scoring = list.showsScore && query.score === undefined;
  // These scores move with every object in the index, whether or not the request's own hits are scored.
  if (scoring) context.needsIndex = true;
  const scoresIn = memoize((view: View) => {
    const scores = new Map<Row, number>();
    forEachMatch(query, scope.viewOf(view), scoring, (object, score) => scores.set(object, score));
    return scores;
  });

  return (row, hit, view) => {
    const scores = context.needsIndex ? scoresIn(view) : undefined;
    const matches = scope.rowsOf(row).filter((object) => (scores ? scores.has(object) : query.test(object)));
    const entries = matches.map((object) =>
      list.ranking.entry(object, scoring ? scores!.get(object)! : Math.fround(query.score ?? 0)),
    );
    const detailsOf = (object: Row): HitDetails => {
      const details = {} as Hit<unknown>;
      for (const step of innerSteps) Object.assign(details, step(object, details, view));
      return details;
    };
    // The objects of one row tie on `order`, and the sort is stable.
    return withInnerHits(hit, name, list.present(entries.sort(list.ranking.compare), entries.length, detailsOf));
  };
}
