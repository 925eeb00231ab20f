import type { NestedScope } from '../../search/feature.js';
import { compileQuery, withParameters } from '../../search/queries/clause.js';
import { scoreAt, scored } from '../../search/queries/matches.js';
import { MATCH_NONE, type Query } from '../../search/queries/query.js';
import { innerHitsStep } from './inner-hits.js';
import { isOtherwiseMapped, nestedScope } from './nested-scope.js';
import { nestedSegmentOf } from './nested-segment.js';

const SCORE_MODES = ['avg', 'sum', 'max', 'min', 'none'] as const;
type ScoreMode = (typeof SCORE_MODES)[number];

/** Matches the rows that have an object which matches `inner`. */
function toParents(scope: NestedScope, inner: Query, mode: ScoreMode): Query {
  const join = mode === 'max' ? Math.max : mode === 'min' ? Math.min : (a: number, b: number) => a + b;
  return {
    test: (row) => scope.rowsOf(row).some((object) => inner.test(object)),
    prepare(view, boost) {
      const match = inner.prepare(scope.viewOf(view), mode === 'none' ? 0 : boost);
      return (segment) => {
        const objects = nestedSegmentOf(segment, scope);
        const matches = match(objects);
        const counts = new Int32Array(segment.rows.length);
        const totals = new Float64Array(boost && segment.rows.length);
        const positions: number[] = [];
        for (let i = 0; i < matches.positions.length; i++) {
          const at = objects.parents[matches.positions[i]];
          const first = !counts[at]++;
          if (first) positions.push(at);
          if (boost) totals[at] = first ? scoreAt(matches, i) : join(totals[at], scoreAt(matches, i));
        }
        const scoreOf = (at: number): number => (mode === 'avg' ? totals[at] / counts[at] : totals[at]);
        return scored(positions, boost ? positions.map(scoreOf) : undefined);
      };
    },
    score: mode === 'none' || inner.score === 0 ? 0 : mode === 'sum' ? undefined : inner.score,
    anchor: undefined,
    parts: [inner],
  };
}

export const nestedClause = /* @__PURE__ */ withParameters(
  ['path', 'query', 'score_mode', 'inner_hits', 'ignore_unmapped'],
  (body, context) => {
    const path = body.at('path');
    if (body.at('ignore_unmapped').boolean() && isOtherwiseMapped(path.string(), context.mapping)) return MATCH_NONE;
    const scope = nestedScope(path, context);
    const { fetchSteps } = context;
    const stepsBefore = fetchSteps.length;
    const inner = compileQuery(body.at('query'), context);
    // What the clauses inside add to a hit belongs to the inner hits.
    const innerSteps = fetchSteps.splice(stepsBefore);
    // A clause that only excludes has no matching objects to show, and the server lists none.
    if (body.at('inner_hits').given && !body.path.includes('.must_not')) {
      fetchSteps.push(innerHitsStep(body.at('inner_hits'), scope, inner, innerSteps, context));
    }
    return toParents(scope, inner, body.at('score_mode').choice(SCORE_MODES, 'avg'));
  },
);
