import type { Aggregations } from './aggregations.js';
import type { AnyDocument, FieldPath, Scalar } from './fields.js';
import type { Query } from './query-dsl.js';

type Direction = 'asc' | 'desc';

type SortOptions = {
  readonly order?: Direction;
  /** `'_last'` (the default), `'_first'`, or a value to stand in. */
  readonly missing?: Scalar;
  readonly mode?: 'min' | 'max' | 'sum' | 'avg' | 'median';
  readonly unmapped_type?: string;
};

type SortField<T> = FieldPath<T> | '_score' | '_doc';
type SortKey<T> = SortField<T> | { readonly [P in SortField<T>]?: Direction | SortOptions };

/** The `sort` of a request: one key or several. */
export type Sort<T = AnyDocument> = SortKey<T> | readonly SortKey<T>[];

/** An Elasticsearch search request on documents of type `T`, with the aggregations `A`. */
export interface SearchRequest<T = AnyDocument, A = Aggregations<T>> {
  readonly query?: Query<T>;
  /** Narrows the hits but not the aggregations. */
  readonly post_filter?: Query<T>;
  readonly sort?: Sort<T>;
  readonly from?: number;
  /** 10 by default; `Infinity` gives all. */
  readonly size?: number;
  readonly search_after?: readonly (Scalar | null)[];
  /** The `next` or `previous` of a result. It takes the place of `from` and `search_after`. */
  readonly cursor?: string;
  readonly aggs?: A;
  readonly aggregations?: A;
  readonly track_scores?: boolean;
  /** Accepted for the server's sake: totals are always exact. */
  readonly track_total_hits?: boolean | number;
}

/** Lets `R` pass if its type says nothing about fields: `object`, `Record<string, unknown>` or a bare `Shape`. */
type Unchecked<R, Shape> = string extends keyof R ? R : [Shape] extends [R] ? R : never;

/**
 * Infers `A` from a value, and then checks the value against `Shape`. Checked against its own inferred type, a literal
 * would have no excess keys, and a misspelt field would pass. A generic `A` fits both branches, so wrappers compile.
 */
type Inferring<A, Shape> = [A] extends [never] ? A : Shape;

/** What a search takes: a request checked against `T`, or one of type `R` that was built at run time. */
export type RequestFor<T, A = Aggregations<T>, R = never> =
  | SearchRequest<T, Inferring<A, Aggregations<T>>>
  | (object & Unchecked<R, SearchRequest>);

/** A query checked against `T`, or one of type `R` that was built at run time. */
export type QueryFor<T, R = never> = Query<T> | (object & Unchecked<R, Query>);
