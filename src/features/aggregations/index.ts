import type { FeatureDefinition } from '../../search/feature.js';
import { DATE_MATH } from '../date-math/index.js';
import { compileAggregations } from './compile-aggregations.js';
import { RootAggregator } from './root-aggregator.js';

export const AGGREGATIONS: FeatureDefinition = {
  name: 'aggregations',
  includes: [DATE_MATH],
  aggregations(request, context) {
    const aggregations = compileAggregations(request, context, undefined)!;
    return {
      seesAllRows: aggregations.indexWide.length > 0,
      start: (query, view, live) => new RootAggregator(aggregations, query, view, live),
    };
  },
};
