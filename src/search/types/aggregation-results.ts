import type { Aggregation } from './aggregations.js';
import type { FieldValue } from './fields.js';
import type { InnerHits } from './result.js';
import type { Projection } from './source.js';

type Value<V> = {
  readonly value: V;
  /** Set if the value is a date. */
  readonly value_as_string?: string;
};

type Stats = {
  readonly count: number;
  readonly min: number | null;
  readonly max: number | null;
  readonly avg: number | null;
  readonly sum: number;
  readonly min_as_string?: string;
  readonly max_as_string?: string;
  readonly avg_as_string?: string;
  readonly sum_as_string?: string;
};

/** A figure is `null` if there are too few values for it. */
type Spread<Name extends string> = { readonly [K in `${Name}${'' | '_population' | '_sampling'}`]: number | null };

type ExtendedStats = Stats & Spread<'variance' | 'std_deviation'> & {
  readonly sum_of_squares: number | null;
  readonly std_deviation_bounds: Spread<'upper' | 'lower'>;
};

type PercentileList = readonly ({ readonly key: number } & Value<number | null>)[];

/** By percent, spelled as `'50.0'`. */
type PercentileObject = { readonly [percent: `${number}`]: number | null } & {
  readonly [percent: `${number}_as_string`]: string | undefined;
};

type RangeEdges = {
  readonly from?: number;
  readonly to?: number;
  readonly from_as_string?: string;
  readonly to_as_string?: string;
};

/** `Yes` if the body's `keyed` is true, `No` if it is false, and `Default` if it has none. */
type IfKeyed<Body, Yes, No, Default = No> = Body extends { keyed: infer Keyed extends boolean }
  ? Keyed extends true ? Yes : No
  : Default;

// `D` is what a row is at this level: a document of type `T`, or one of its nested objects.
type Inside<T, A, D> = A extends { aggs: infer Below } | { aggregations: infer Below } ? Results<T, Below, D> : unknown;
type Bucket<T, A, D, Head = unknown> = Head & { readonly doc_count: number } & Inside<T, A, D>;
type Listed<B> = { readonly buckets: readonly B[] };
type Named<B, Name extends PropertyKey = string> = { readonly buckets: { readonly [K in Name]: B } };
type Body<A, Kind> = A[Kind & keyof A];

type RangeBuckets<Body, B> = IfKeyed<Body, Named<B>, Listed<B & { readonly key: string }>>;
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
      ? Listed<B & { readonly key: string }>
      : Named<B, keyof Queries | OtherName<Body>>
  : never;

/** Booleans and dates come as numbers, with their text in `key_as_string`. */
type TermKey<V> = unknown extends V ? string | number : V extends string | number ? V : number;

type TermsHead<T, Body> = Body extends { field: infer P }
  ? {
      readonly key: TermKey<FieldValue<T, P> | (Body extends { missing: infer M } ? M : never)>;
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

type ResultByKind<T, A, D> = {
  terms: TermsCounts & Listed<Bucket<T, A, D, TermsHead<T, Body<A, 'terms'>>>>;
  range: RangeBuckets<Body<A, 'range'>, Bucket<T, A, D, RangeEdges>>;
  date_range: RangeBuckets<Body<A, 'date_range'>, Bucket<T, A, D, RangeEdges>>;
  geo_distance: RangeBuckets<Body<A, 'geo_distance'>, Bucket<T, A, D, Pick<RangeEdges, 'from' | 'to'>>>;
  histogram: HistogramBuckets<Body<A, 'histogram'>, Bucket<T, A, D, { readonly key: number }>>;
  date_histogram: HistogramBuckets<
    Body<A, 'date_histogram'>,
    Bucket<T, A, D, { readonly key: number; readonly key_as_string: string }>
  >;
  composite: Listed<Bucket<T, A, D, { readonly key: CompositeKey<T, Body<A, 'composite'>> }>> & {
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
  percentiles: { readonly values: IfKeyed<Body<A, 'percentiles'>, PercentileObject, PercentileList, PercentileObject> };
  value_count: Value<number>;
  cardinality: Value<number>;
  top_hits: InnerHits<HitSource<T, Body<A, 'top_hits'>, D>>;
  cumulative_sum: { readonly value: number };
  /** The first bucket has none. */
  derivative: { readonly value: number | null; readonly normalized_value?: number | null } | undefined;
  bucket_sort: undefined;
};

/** The result of an aggregation whose kind is known only at run time. */
type AnyResult<D> = Partial<ExtendedStats & TermsCounts & Value<number | null> & InnerHits<D>> & {
  readonly doc_count?: number;
  readonly buckets?: readonly {
    readonly key: string | number;
    readonly doc_count: number;
    readonly [name: string]: unknown;
  }[];
  readonly values?: PercentileObject;
  readonly after_key?: { readonly [name: string]: string | number | boolean | null };
  readonly meta?: { readonly [key: string]: unknown };
};

type WithMeta<R, A> = 'meta' extends keyof A ? (R extends object ? R & Readonly<Pick<A, 'meta'>> : R) : R;

type Results<T, A, D> = {
  readonly [Name in keyof A]: keyof Aggregation<T> extends keyof A[Name]
    ? AnyResult<D>
    : WithMeta<ResultByKind<T, A[Name], D>[keyof A[Name] & keyof ResultByKind<T, A[Name], D>], A[Name]>;
};

/** The results of the aggregations `A`, inferred from the request. */
export type AggregationResults<T, A> = Results<T, A, T>;
