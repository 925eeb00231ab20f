import type { Aggregation } from './aggregations.js';
import type { FieldValue } from './fields.js';
import type { InnerHits } from './result.js';
import type { Projection } from './source.js';

type Value<V> = {
  /** The figure. It is `null` if there are no values to compute it from. */
  readonly value: V;
  /** Set if the value is a date. */
  readonly value_as_string?: string;
};

type Stats = {
  /** How many values there are. */
  readonly count: number;
  /** The lowest value, or `null` if there is none. */
  readonly min: number | null;
  /** The highest value, or `null` if there is none. */
  readonly max: number | null;
  /** The mean, or `null` if there are no values. */
  readonly avg: number | null;
  /** The values added up. */
  readonly sum: number;
  /** `min` as text, if the values are dates. */
  readonly min_as_string?: string;
  /** `max` as text, if the values are dates. */
  readonly max_as_string?: string;
  /** `avg` as text, if the values are dates. */
  readonly avg_as_string?: string;
  /** `sum` as text, if the values are dates. */
  readonly sum_as_string?: string;
};

/** A figure is `null` if there are too few values for it. */
type Spread<Name extends string> = { readonly [K in `${Name}${'' | '_population' | '_sampling'}`]: number | null };

type ExtendedStats = Stats & Spread<'variance' | 'std_deviation'> & {
  /** The squares of the values, added up. */
  readonly sum_of_squares: number | null;
  /** The values that lie `sigma` deviations above and below the mean. */
  readonly std_deviation_bounds: Spread<'upper' | 'lower'>;
};

type PercentileList = readonly ({
  /** The percent. */
  readonly key: number;
} & Value<number | null>)[];

/** By percent, spelled as `'50.0'`. */
type PercentileObject = { readonly [percent: `${number}`]: number | null } & {
  readonly [percent: `${number}_as_string`]: string | undefined;
};

type RangeEdges = {
  /** The lower edge, which is included. */
  readonly from?: number;
  /** The upper edge, which is not included. */
  readonly to?: number;
  /** `from` as text, if it is a date. */
  readonly from_as_string?: string;
  /** `to` as text, if it is a date. */
  readonly to_as_string?: string;
};

/** `Yes` if the body's `keyed` is true, `No` if it is false, and `Default` if it has none. */
type IfKeyed<Body, Yes, No, Default = No> = Body extends { keyed: infer Keyed extends boolean }
  ? Keyed extends true ? Yes : No
  : Default;

// `D` is what a row is at this level: a document of type `T`, or one of its nested objects.
type Inside<T, A, D> = A extends { aggs: infer Below } | { aggregations: infer Below }
  ? AggregationResults<T, Below, D>
  : unknown;
type Bucket<T, A, D, Head = unknown> = Head & {
  /** How many documents the bucket holds. */
  readonly doc_count: number;
} & Inside<T, A, D>;
type Listed<B> = {
  /** The buckets, in order. */
  readonly buckets: readonly B[];
};
type Named<B, Name extends PropertyKey = string> = {
  /** The buckets, by name. */
  readonly buckets: { readonly [K in Name]: B };
};
type Body<A, Kind> = A[Kind & keyof A];

type RangeBuckets<Body, B> = IfKeyed<Body, Named<B>, Listed<B & {
  /** The range's own `key`, or one that is made from its edges. */
  readonly key: string;
}>>;
type HistogramBuckets<Body, B> = IfKeyed<Body, Named<B>, Listed<B>>;

type OtherName<Body> = Body extends { other_bucket: false }
  ? never
  : Body extends { other_bucket_key: infer Name extends string }
    ? Name
    : Body extends { other_bucket: true } ? '_other_' : never;

type FilterBuckets<Body, B> = Body extends { filters: infer Queries }
  ? Queries extends readonly unknown[]
    ? Listed<B>
    : Body extends { keyed: false }
      ? Listed<B & {
          /** The name of the bucket's query. */
          readonly key: string;
        }>
      : Named<B, keyof Queries | OtherName<Body>>
  : never;

/** Booleans and dates come as numbers, with their text in `key_as_string`. */
type TermKey<V> = unknown extends V ? string | number : V extends string | number ? V : number;

type TermsHead<T, Body> = Body extends { field: infer P }
  ? {
      /** The value that the bucket's documents share. A date or a boolean comes as a number. */
      readonly key: TermKey<FieldValue<T, P> | (Body extends { missing: infer M } ? M : never)>;
      /** The key as text, if it is a date or a boolean. */
      readonly key_as_string?: string;
    }
  : never;

type TermsCounts = {
  /** Always 0: counts are exact. */
  readonly doc_count_error_upper_bound: number;
  /** The counts of the buckets that `size` left out, added up. */
  readonly sum_other_doc_count: number;
};

/** In a composite key booleans stay as they are. */
type CompositeTerm<V> = unknown extends V ? string | number | boolean : V extends Date ? number : V;

type KeyPart<T, Source> = Source extends
  | { terms: infer Body }
  | { histogram: infer Body }
  | { date_histogram: infer Body }
  ? | (Body extends { missing_bucket: true } ? null : never)
    | (Body extends { format: string }
        ? string
        : Source extends { terms: { field: infer P } } ? CompositeTerm<FieldValue<T, P>> : number)
  : never;

type KeysOfEach<U> = U extends unknown ? keyof U : never;
type AtEach<U, K> = U extends unknown ? U[K & keyof U] : never;

type CompositeKey<T, Body> = Body extends { sources: readonly (infer Source)[] }
  ? { readonly [Name in KeysOfEach<Source>]: KeyPart<T, AtEach<Source, Name>> }
  : never;

type ObjectAt<T, Body> = Body extends { path: infer P } ? FieldValue<T, P> : T;
type HitSource<T, Body, D> = Body extends { _source: infer S } ? ([T] extends [D] ? Projection<T, S> : Partial<D>) : D;

/**
 * The result type for each kind of aggregation.
 *
 * @hidden
 */
type ResultByKind<T, A, D> = {
  terms: TermsCounts & Listed<Bucket<T, A, D, TermsHead<T, Body<A, 'terms'>>>>;
  range: RangeBuckets<Body<A, 'range'>, Bucket<T, A, D, RangeEdges>>;
  date_range: RangeBuckets<Body<A, 'date_range'>, Bucket<T, A, D, RangeEdges>>;
  geo_distance: RangeBuckets<Body<A, 'geo_distance'>, Bucket<T, A, D, Pick<RangeEdges, 'from' | 'to'>>>;
  histogram: HistogramBuckets<Body<A, 'histogram'>, Bucket<T, A, D, {
    /** The bucket's lower edge. */
    readonly key: number;
  }>>;
  date_histogram: HistogramBuckets<
    Body<A, 'date_histogram'>,
    Bucket<T, A, D, {
      /** The bucket's start, in epoch milliseconds. */
      readonly key: number;
      /** The bucket's start as text, in the request's `format` and `time_zone`. */
      readonly key_as_string: string;
    }>
  >;
  composite: Listed<Bucket<T, A, D, {
    /** The bucket's value for each source, by the source's name. */
    readonly key: CompositeKey<T, Body<A, 'composite'>>;
  }>> & {
    /** The `after` of the next page. It is absent if this page is empty. */
    readonly after_key?: CompositeKey<T, Body<A, 'composite'>>;
  };
  filter: Bucket<T, A, D>;
  filters: FilterBuckets<Body<A, 'filters'>, Bucket<T, A, D>>;
  missing: Bucket<T, A, D>;
  global: Bucket<T, A, D>;
  nested: Bucket<T, A, ObjectAt<T, Body<A, 'nested'>>>;
  reverse_nested: Bucket<T, A, ObjectAt<T, Body<A, 'reverse_nested'>>>;
  min: Value<number | null>;
  max: Value<number | null>;
  avg: Value<number | null>;
  sum: Value<number>;
  stats: Stats;
  extended_stats: ExtendedStats;
  percentiles: {
    /** The value at each percent. */
    readonly values: IfKeyed<Body<A, 'percentiles'>, PercentileObject, PercentileList, PercentileObject>;
  };
  value_count: Value<number>;
  cardinality: Value<number>;
  top_hits: InnerHits<HitSource<T, Body<A, 'top_hits'>, D>>;
  cumulative_sum: {
    /** The total of this bucket and those before it. */
    readonly value: number;
  };
  /** The first bucket has none. */
  derivative: {
    /** The change since the bucket before, or `null` at a gap. */
    readonly value: number | null;
    /** The change per `unit`, if the request gives one. */
    readonly normalized_value?: number | null;
  } | undefined;
  bucket_sort: undefined;
};

/** The result of an aggregation whose kind is known only at run time. */
type AnyResult<D> = Partial<ExtendedStats & TermsCounts & Value<number | null> & InnerHits<D>> & {
  /** Of a single bucket: how many documents it holds. */
  readonly doc_count?: number;
  /** Of an aggregation that makes several buckets: those buckets. */
  readonly buckets?: readonly {
    /** The value that the bucket stands for. */
    readonly key: string | number;
    /** How many documents the bucket holds. */
    readonly doc_count: number;
    readonly [name: string]: unknown;
  }[];
  /** Of `percentiles`: the value at each percent. */
  readonly values?: PercentileObject;
  /** Of `composite`: the `after` of the next page. */
  readonly after_key?: { readonly [name: string]: string | number | boolean | null };
  /** The `meta` of the request. */
  readonly meta?: { readonly [key: string]: unknown };
};

type WithMeta<R, A> = 'meta' extends keyof A ? (R extends object ? R & Readonly<Pick<A, 'meta'>> : R) : R;

/**
 * The results of the aggregations `A`, inferred from the request. Below a `nested` aggregation, `D` is the type of the
 * nested objects.
 */
export type AggregationResults<T, A, D = T> = {
  readonly [Name in keyof A]: keyof Aggregation<T> extends keyof A[Name]
    ? AnyResult<D>
    : WithMeta<ResultByKind<T, A[Name], D>[keyof A[Name] & keyof ResultByKind<T, A[Name], D>], A[Name]>;
};
