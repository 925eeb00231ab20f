import type { FeatureDefinition } from '../../search/feature.js';
import { DATE_MATH } from '../date-math/index.js';
import { compileAggregations } from './compile-aggregations.js';
import { RootAggregator } from './root-aggregator.js';

export const AGGREGATIONS: FeatureDefinition = {
  name: 'aggregations',
  includes: [DATE_MATH],
  aggregations(request, context, query) {
    const aggregations = compileAggregations(request, { context, query, parentKind: undefined, scope: undefined })!;
    return {
      seesAllRows: aggregations.indexWide.length > 0,
      start: (matching, view, live) => new RootAggregator(aggregations, matching, view, live),
    };
  },
};
