import type { AggregationKind } from './aggregation.js';
import { composite } from './buckets/composite.js';
import { geoDistance } from './buckets/distance-buckets.js';
import { filter, missing } from './buckets/filter.js';
import { filters } from './buckets/filters.js';
import { global } from './buckets/global.js';
import { histogram } from './buckets/histograms.js';
import { nested, reverseNested } from './buckets/nested-buckets.js';
import { range } from './buckets/range-buckets.js';
import { terms } from './buckets/terms.js';
import { cardinality, valueCount } from './metrics/counts.js';
import { percentiles } from './metrics/percentiles.js';
import { stats } from './metrics/stats.js';
import { topHits } from './metrics/top-hits.js';
import { bucketSort } from './pipelines/bucket-sort.js';
import { cumulativeSum } from './pipelines/cumulative-sum.js';
import { derivative } from './pipelines/derivative.js';
import type { PipelineKind } from './pipelines/pipeline.js';

/** The aggregations that read rows. A new one is added here. */
export const KINDS: Readonly<Record<string, AggregationKind>> = {
  terms,
  range,
  date_range: range,
  geo_distance: geoDistance,
  histogram,
  date_histogram: histogram,
  composite,
  filter,
  filters,
  missing,
  global,
  nested,
  reverse_nested: reverseNested,
  min: stats,
  max: stats,
  sum: stats,
  avg: stats,
  stats,
  extended_stats: stats,
  percentiles,
  value_count: valueCount,
  cardinality,
  top_hits: topHits,
};

/** The aggregations that read the buckets of their parent. */
export const PIPELINE_KINDS: Readonly<Record<string, PipelineKind>> = {
  cumulative_sum: cumulativeSum,
  derivative,
  bucket_sort: bucketSort,
};
