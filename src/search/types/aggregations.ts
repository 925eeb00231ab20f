import type { AnyDocument, FieldPath, FieldValue, Scalar } from './fields.js';
import type { Query } from './query-dsl.js';

type Order = { readonly [criterion: string]: 'asc' | 'desc' };

type OnValues<T> = {
  readonly field: FieldPath<T>;
  readonly missing?: Scalar;
};

type Metric<T> = OnValues<T> & {
  readonly format?: string;
};

type Grouped<T> = OnValues<T> & {
  readonly min_doc_count?: number;
  readonly order?: Order | readonly Order[];
};

type Histogram<T, Bound> = Grouped<T> & {
  readonly offset?: number | string;
  readonly extended_bounds?: { readonly min?: Bound; readonly max?: Bound };
};

type DateHistogram<T> = Histogram<T, number | string | Date> & {
  readonly calendar_interval?: string;
  readonly fixed_interval?: string;
  readonly time_zone?: string;
  readonly format?: string;
};

type Range = {
  readonly key?: string;
  readonly from?: number | string | Date;
  readonly to?: number | string | Date;
};

/** One aggregation: exactly one kind, and `aggs` below it if it makes buckets. */
export interface Aggregation<T = AnyDocument> {
  readonly terms?: Grouped<T> & Metric<T> & { readonly size?: number; readonly shard_size?: number };
  readonly range?: Metric<T> & { readonly ranges: readonly Range[] };
  readonly histogram?: Histogram<T, number> & { readonly interval: number };
  readonly date_histogram?: DateHistogram<T>;
  readonly filter?: Query<T>;
  readonly min?: Metric<T>;
  readonly max?: Metric<T>;
  readonly sum?: Metric<T>;
  readonly avg?: Metric<T>;
  readonly stats?: Metric<T>;
  readonly value_count?: OnValues<T>;
  readonly cardinality?: OnValues<T> & { readonly precision_threshold?: number };
  readonly aggs?: Aggregations<T>;
  readonly aggregations?: Aggregations<T>;
}

/** The `aggs` of a request: Elasticsearch aggregations by name. */
export interface Aggregations<T = AnyDocument> {
  readonly [name: string]: Aggregation<T>;
}

type Value<V> = {
  readonly value: V;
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

type RangeHead = {
  readonly key: string;
  readonly from?: number;
  readonly to?: number;
  readonly from_as_string?: string;
  readonly to_as_string?: string;
};

type Inside<T, A> = A extends { aggs: infer Below } | { aggregations: infer Below }
  ? AggregationResults<T, Below>
  : unknown;
type Bucket<T, A, Head> = Head & { readonly doc_count: number } & Inside<T, A>;
type Buckets<T, A, Head> = { readonly buckets: readonly Bucket<T, A, Head>[] };

/** Booleans and dates come as numbers, with their text in `key_as_string`. */
type TermKey<V> = unknown extends V ? string | number : V extends string | number ? V : number;

type TermsHead<T, Body> = Body extends { field: infer P }
  ? {
      readonly key: TermKey<FieldValue<T, P> | (Body extends { missing: infer M } ? M : never)>;
      readonly key_as_string?: string;
    }
  : never;

type TermsCounts = {
  readonly doc_count_error_upper_bound: number;
  readonly sum_other_doc_count: number;
};

type ResultByKind<T, A> = {
  terms: TermsCounts & Buckets<T, A, TermsHead<T, A['terms' & keyof A]>>;
  range: Buckets<T, A, RangeHead>;
  histogram: Buckets<T, A, { readonly key: number }>;
  date_histogram: Buckets<T, A, { readonly key: number; readonly key_as_string: string }>;
  filter: Bucket<T, A, unknown>;
  min: Value<number | null>;
  max: Value<number | null>;
  avg: Value<number | null>;
  sum: Value<number>;
  stats: Stats;
  value_count: Value<number>;
  cardinality: Value<number>;
};

/** The result of an aggregation whose kind is known only at run time. */
type AnyResult = Partial<Stats & TermsCounts & Value<number | null>> & {
  readonly doc_count?: number;
  readonly buckets?: readonly {
    readonly key: string | number;
    readonly doc_count: number;
    readonly [name: string]: unknown;
  }[];
};

/** The results of the aggregations `A`, inferred from the request. */
export type AggregationResults<T, A> = {
  readonly [Name in keyof A]: keyof Aggregation<T> extends keyof A[Name]
    ? AnyResult
    : ResultByKind<T, A[Name]>[keyof A[Name] & keyof ResultByKind<T, A[Name]>];
};
