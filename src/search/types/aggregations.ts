import type { AnyDocument, FieldPath, Scalar } from './fields.js';
import type { InnerHitsOptions } from './hit-options.js';
import type { Query } from './query-dsl.js';
import type { GeoPoint } from './request.js';

export type { AggregationResults } from './aggregation-results.js';

type Direction = 'asc' | 'desc';
type Order = { readonly [criterion: string]: Direction };
type OnField<T> = {
  readonly field: FieldPath<T>;
  /** Accepted for the server's sake. */
  readonly value_type?: string;
};

type OnValues<T> = OnField<T> & {
  /** Stands in for the value of a document that has none. */
  readonly missing?: Scalar;
};

type Metric<T> = OnValues<T> & {
  /** A date format, for the `*_as_string` of the result. */
  readonly format?: string;
};

type Keyed = {
  /** Gives an object by key in place of an array. */
  readonly keyed?: boolean;
};

type Grouped<T> = OnValues<T> & {
  /** Leaves out buckets with fewer documents. */
  readonly min_doc_count?: number;
  /** By `_count`, `_key`, or a sub-aggregation such as `price` or `price.avg`. */
  readonly order?: Order | readonly Order[];
};

type Terms<T> = Grouped<T> & Metric<T> & {
  /** 10 by default; `Infinity` gives all. */
  readonly size?: number;
  /** Keeps only these values, or those that a regular expression matches whole. */
  readonly include?: string | readonly Scalar[];
  /** Drops these values, or those that a regular expression matches whole. */
  readonly exclude?: string | readonly Scalar[];
  /** This and the next four are accepted for the server's sake: counts are always exact. */
  readonly shard_size?: number;
  readonly shard_min_doc_count?: number;
  readonly show_term_doc_count_error?: boolean;
  readonly execution_hint?: string;
  readonly collect_mode?: string;
};

type Bounds<Bound> = { readonly min?: Bound; readonly max?: Bound };

type Histogram<T, Bound> = Grouped<T> & Keyed & {
  /** Shifts the edges of the buckets. */
  readonly offset?: number | string;
  /** Adds empty buckets as far as these values. */
  readonly extended_bounds?: Bounds<Bound>;
  /** Leaves out the buckets beyond these values. */
  readonly hard_bounds?: Bounds<Bound>;
};

type DateInterval = {
  /** One unit, such as `'day'` or `'month'`. */
  readonly calendar_interval?: string;
  /** A duration, such as `'90m'`. */
  readonly fixed_interval?: string;
  /** The older spelling of either. */
  readonly interval?: string;
  readonly offset?: number | string;
  readonly time_zone?: string;
  readonly format?: string;
};

type Ranges<Edge> = Keyed & {
  /** `from` is included, and `to` is not. */
  readonly ranges: readonly { readonly key?: string; readonly from?: Edge; readonly to?: Edge }[];
};

type ValueRanges<T> = Metric<T> & Ranges<number | string | Date> & { readonly time_zone?: string };

type DistanceRanges<T> = Ranges<number> & {
  readonly field: FieldPath<T>;
  readonly origin: GeoPoint;
  /** Of the ranges; metres by default. */
  readonly unit?: string;
  readonly distance_type?: 'arc' | 'plane';
};

type Filters<T> = {
  /** By name or in an array. The buckets come in the same form. */
  readonly filters: { readonly [name: string]: Query<T> } | readonly Query<T>[];
  /** Adds a bucket for the documents that match none. */
  readonly other_bucket?: boolean;
  /** The name of that bucket; `_other_` by default. */
  readonly other_bucket_key?: string;
  /** `false` gives named buckets as an array. */
  readonly keyed?: boolean;
};

type SourceOptions<T> = OnField<T> & {
  readonly order?: Direction;
  /** Gives the documents without a value the key `null`. */
  readonly missing_bucket?: boolean;
  readonly missing_order?: 'first' | 'last' | 'default';
};

type CompositeSource<T> = {
  readonly terms?: SourceOptions<T> & { readonly format?: string };
  readonly histogram?: SourceOptions<T> & { readonly interval: number; readonly offset?: number };
  readonly date_histogram?: SourceOptions<T> & DateInterval;
};

type Composite<T> = {
  /** Each has one name, which is that of its part of the key. */
  readonly sources: readonly { readonly [name: string]: CompositeSource<T> | undefined }[];
  /** 10 by default. */
  readonly size?: number;
  /** The `after_key` of the page before. */
  readonly after?: { readonly [name: string]: Scalar | null };
};

type Percentiles<T> = Metric<T> & {
  /** By default 1, 5, 25, 50, 75, 95 and 99. */
  readonly percents?: readonly number[];
  /** `false` gives an array in place of an object by percent. */
  readonly keyed?: boolean;
  /** This and `hdr` are accepted for the server's sake: percentiles are always exact. */
  readonly tdigest?: { readonly compression?: number };
  readonly hdr?: { readonly number_of_significant_value_digits?: number };
};

type OnPath = {
  /** `_count`, or a sibling aggregation such as `price` or `price.avg`. */
  readonly buckets_path: string | readonly string[];
};

type OnGaps = {
  /** What to make of an empty bucket; `skip` by default. */
  readonly gap_policy?: 'skip' | 'insert_zeros' | 'keep_values';
};

type BucketSortKey = string | { readonly [path: string]: Direction | { readonly order?: Direction } | undefined };

type BucketSort = OnGaps & {
  readonly sort?: BucketSortKey | readonly BucketSortKey[];
  readonly from?: number;
  readonly size?: number;
};

/** One aggregation: exactly one kind, and `aggs` below it if it makes buckets. */
export interface Aggregation<T = AnyDocument> {
  /** A bucket for each value, the largest first. */
  readonly terms?: Terms<T>;
  /** A bucket for each range of numbers or dates. */
  readonly range?: ValueRanges<T>;
  /** A bucket for each range of dates. */
  readonly date_range?: ValueRanges<T>;
  /** A bucket for each range of distances from a point. */
  readonly geo_distance?: DistanceRanges<T>;
  /** Buckets of one width. */
  readonly histogram?: Histogram<T, number> & { readonly interval: number };
  /** Buckets of one length of time. */
  readonly date_histogram?: Histogram<T, number | string | Date> & DateInterval;
  /** A bucket for each combination of several fields' values, a page at a time. */
  readonly composite?: Composite<T>;
  /** One bucket, of the documents that match. */
  readonly filter?: Query<T>;
  /** A bucket for each of several queries. */
  readonly filters?: Filters<T>;
  /** One bucket, of the documents that lack a field. */
  readonly missing?: OnValues<T>;
  /** One bucket of all documents, whatever the query is. */
  readonly global?: { readonly [none: string]: never };
  /** One bucket, of the objects in a `nested` field. */
  readonly nested?: { readonly path: FieldPath<T> };
  /** One bucket, of the documents that hold the nested objects, or of the objects at an outer `path` that do. */
  readonly reverse_nested?: { readonly path?: FieldPath<T> };
  readonly min?: Metric<T>;
  readonly max?: Metric<T>;
  readonly sum?: Metric<T>;
  readonly avg?: Metric<T>;
  /** `count`, `min`, `max`, `avg` and `sum` at once. */
  readonly stats?: Metric<T>;
  /** `stats` with variance and standard deviation. Its bounds lie `sigma` deviations from the average. */
  readonly extended_stats?: Metric<T> & { readonly sigma?: number };
  /** The values below which given shares of all values lie. */
  readonly percentiles?: Percentiles<T>;
  /** How many values there are. */
  readonly value_count?: Metric<T>;
  /** How many distinct values there are, exactly. */
  readonly cardinality?: OnValues<T> & { readonly precision_threshold?: number; readonly execution_hint?: string };
  /** The first documents of a bucket. */
  readonly top_hits?: InnerHitsOptions<T>;
  /** Below a histogram: the running total of a figure. */
  readonly cumulative_sum?: OnPath;
  /** Below a histogram: the change of a figure since the bucket before, and with `unit` its rate. */
  readonly derivative?: OnPath & OnGaps & { readonly unit?: string };
  /** Reorders and cuts the buckets that its parent shows. */
  readonly bucket_sort?: BucketSort;
  /** Any data. It comes back in the result. */
  readonly meta?: { readonly [key: string]: unknown };
  readonly aggs?: Aggregations<T>;
  readonly aggregations?: Aggregations<T>;
}

/** The `aggs` of a request: Elasticsearch aggregations by name. */
export interface Aggregations<T = AnyDocument> {
  readonly [name: string]: Aggregation<T>;
}
