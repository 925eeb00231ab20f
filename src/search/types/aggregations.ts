import type { AnyDocument, FieldPath, Scalar } from './fields.js';
import type { InnerHitsOptions } from './hit-options.js';
import type { Query } from './query-dsl.js';
import type { GeoPoint } from './request.js';

export type { AggregationResults } from './aggregation-results.js';

type Direction = 'asc' | 'desc';
type Order = { readonly [criterion: string]: Direction };
type OnField<T> = {
  /** The field whose values are aggregated. */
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
  /** Accepted for the server's sake: counts are always exact. */
  readonly shard_size?: number;
  /** Accepted for the server's sake. */
  readonly shard_min_doc_count?: number;
  /** Accepted for the server's sake. */
  readonly show_term_doc_count_error?: boolean;
  /** Accepted for the server's sake. */
  readonly execution_hint?: string;
  /** Accepted for the server's sake. */
  readonly collect_mode?: string;
};

type Bounds<Bound> = {
  /** The low end. */
  readonly min?: Bound;
  /** The high end. */
  readonly max?: Bound;
};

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
  /** Shifts the edges of the buckets by a duration, such as `'+6h'`. */
  readonly offset?: number | string;
  /** An offset or an IANA name, in which days and months begin. The default is UTC. */
  readonly time_zone?: string;
  /** A date format for the keys. */
  readonly format?: string;
};

type Ranges<Edge> = Keyed & {
  /** `from` is included, and `to` is not. */
  readonly ranges: readonly {
    /** A name for the bucket. */
    readonly key?: string;
    /** The lower edge, which is included. */
    readonly from?: Edge;
    /** The upper edge, which is not included. */
    readonly to?: Edge;
  }[];
};

type ValueRanges<T> = Metric<T> & Ranges<number | string | Date> & {
  /** The zone of dates that name none, and of rounding. The default is UTC. */
  readonly time_zone?: string;
};

type DistanceRanges<T> = Ranges<number> & {
  /** The field that holds the points. */
  readonly field: FieldPath<T>;
  /** The point to measure from. */
  readonly origin: GeoPoint;
  /** Of the ranges; metres by default. */
  readonly unit?: string;
  /** `'arc'`, the default, follows the globe. `'plane'` is an approximation for short distances. */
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
  /** The order of this part of the key; ascending by default. */
  readonly order?: Direction;
  /** Gives the documents without a value the key `null`. */
  readonly missing_bucket?: boolean;
  /** Where the key `null` goes. */
  readonly missing_order?: 'first' | 'last' | 'default';
};

type CompositeSource<T> = {
  /** A field's values. */
  readonly terms?: SourceOptions<T> & {
    /** A date format for the keys. */
    readonly format?: string;
  };
  /** A field's numbers, in steps of one width. */
  readonly histogram?: SourceOptions<T> & {
    /** The width of a step. */
    readonly interval: number;
    /** Shifts the edges of the steps. */
    readonly offset?: number;
  };
  /** A field's dates, in steps of one length of time. */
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
  /** Accepted for the server's sake: percentiles are always exact. */
  readonly tdigest?: {
    /** Has an effect on a server alone. */
    readonly compression?: number;
  };
  /** Accepted for the server's sake: percentiles are always exact. */
  readonly hdr?: {
    /** Has an effect on a server alone. */
    readonly number_of_significant_value_digits?: number;
  };
};

type OnPath = {
  /** `_count`, or a sibling aggregation such as `price` or `price.avg`. */
  readonly buckets_path: string | readonly string[];
};

type OnGaps = {
  /** What to make of an empty bucket; `skip` by default. */
  readonly gap_policy?: 'skip' | 'insert_zeros' | 'keep_values';
};

type BucketSortKey = string | { readonly [path: string]: Direction | {
  /** The direction; ascending by default. */
  readonly order?: Direction;
} | undefined };

type BucketSort = OnGaps & {
  /** `_key`, `_count`, or paths such as `price.avg`. Without it the order stays. */
  readonly sort?: BucketSortKey | readonly BucketSortKey[];
  /** How many buckets to skip. */
  readonly from?: number;
  /** The most buckets to keep. */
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
  readonly histogram?: Histogram<T, number> & {
    /** The width of a bucket. */
    readonly interval: number;
  };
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
  readonly nested?: {
    /** The `nested` field. */
    readonly path: FieldPath<T>;
  };
  /** One bucket, of the documents that hold the nested objects, or of the objects at an outer `path` that do. */
  readonly reverse_nested?: {
    /** The outer `nested` field to stop at. */
    readonly path?: FieldPath<T>;
  };
  /** The lowest value. */
  readonly min?: Metric<T>;
  /** The highest value. */
  readonly max?: Metric<T>;
  /** The values added up. */
  readonly sum?: Metric<T>;
  /** The mean of the values. */
  readonly avg?: Metric<T>;
  /** `count`, `min`, `max`, `avg` and `sum` at once. */
  readonly stats?: Metric<T>;
  /** `stats` with variance and standard deviation. Its bounds lie `sigma` deviations from the average. */
  readonly extended_stats?: Metric<T> & {
    /** How many deviations the bounds lie from the mean; 2 by default. */
    readonly sigma?: number;
  };
  /** The values below which given shares of all values lie. */
  readonly percentiles?: Percentiles<T>;
  /** How many values there are. */
  readonly value_count?: Metric<T>;
  /** How many distinct values there are, exactly. */
  readonly cardinality?: OnValues<T> & {
    /** Accepted for the server's sake: the count is always exact. */
    readonly precision_threshold?: number;
    /** Accepted for the server's sake. */
    readonly execution_hint?: string;
  };
  /** The first documents of a bucket. */
  readonly top_hits?: InnerHitsOptions<T>;
  /** Below a histogram: the running total of a figure. */
  readonly cumulative_sum?: OnPath;
  /** Below a histogram: the change of a figure since the bucket before, and with `unit` its rate. */
  readonly derivative?: OnPath & OnGaps & {
    /** A length of time, such as `'day'`, for the rate in `normalized_value`. */
    readonly unit?: string;
  };
  /** Reorders and cuts the buckets that its parent shows. */
  readonly bucket_sort?: BucketSort;
  /** Any data. It comes back in the result. */
  readonly meta?: { readonly [key: string]: unknown };
  /** Aggregations to compute inside each bucket. */
  readonly aggs?: Aggregations<T>;
  /** Another spelling of `aggs`. */
  readonly aggregations?: Aggregations<T>;
}

/** The `aggs` of a request: Elasticsearch aggregations by name. */
export interface Aggregations<T = AnyDocument> {
  readonly [name: string]: Aggregation<T>;
}
