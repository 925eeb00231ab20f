import type { FeatureDefinition } from '../../search/feature.js';
import { visibleLength } from '../../search/view.js';
import { DATE_MATH } from '../date-math/index.js';
import { budget } from './aggregation.js';
import { compileAggregations } from './kinds.js';
import { Root } from './root.js';

export const AGGREGATIONS: FeatureDefinition = {
  name: 'aggregations',
  includes: [DATE_MATH],
  aggregations(request, context) {
    const aggregations = compileAggregations(request, context)!;
    const seesAllRows = aggregations.indexWide.length > 0;
    return {
      seesAllRows,
      start(query, view, live) {
        const root = new Root(aggregations, live, context.needsIndex ? view : undefined);
        const match = query.prepare(view, 0);
        for (const segment of view.segments) {
          const { rows, died } = segment;
          const length = visibleLength(view, segment);
          for (const position of match(segment).positions) {
            if (position < length && died[position] > view.generation) root.add(rows[position], 1);
          }
          if (!seesAllRows) continue;
          for (let at = 0; at < length; at++) if (died[at] > view.generation) root.addIndexWide(rows[at], 1);
        }
        return {
          change(row, sign, matches) {
            if (seesAllRows) root.addIndexWide(row, sign);
            if (matches) root.add(row, sign);
          },
          result: () => root.result(budget()),
        };
      },
    };
  },
};
