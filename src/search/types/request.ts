import type { Aggregations } from './aggregations.js';
import type { AnyDocument, FieldPath, Scalar } from './fields.js';
import type { Collapse, HitOptions } from './hit-options.js';
import type { Query } from './query-dsl.js';
import type { SourceFilter, SourceFilterFor } from './source.js';
import type { Suggester } from './suggest.js';

type Direction = 'asc' | 'desc';

/** A place on Earth: `{ lat, lon }`, `[lon, lat]`, `'lat,lon'`, a geohash, `'POINT (lon lat)'` or GeoJSON. */
export type GeoPoint =
  | {
      /** Degrees north, from -90 to 90. */
      readonly lat: number | string;
      /** Degrees east, from -180 to 180. */
      readonly lon: number | string;
    }
  | {
      /** Marks a GeoJSON point. */
      readonly type: 'Point';
      /** The longitude, and then the latitude. */
      readonly coordinates: readonly number[];
    }
  | readonly number[]
  | string;

/** Its paths are not checked. If they were, the compiler would no longer take a `Sort<T>` for a `Sort`. */
type NestedSort = {
  /** The `nested` field whose objects hold the values. */
  readonly path: string;
  /** Only the objects that match it count. */
  readonly filter?: Query;
  /** The most objects to look at in each document. */
  readonly max_children?: number;
  /** The same for a `nested` field inside this one. */
  readonly nested?: NestedSort;
};

type SortOptions = {
  /** The direction. The default is ascending, but descending for `_score`. */
  readonly order?: Direction;
  /** `'_last'` (the default), `'_first'`, or a value to stand in. */
  readonly missing?: Scalar;
  /** Which of several values counts. The default is the one that would come first. */
  readonly mode?: 'min' | 'max' | 'sum' | 'avg' | 'median';
  /** For a server: the type to assume where the field has no mapping. */
  readonly unmapped_type?: string;
  /** Sorts strings as people of this language do, such as `'sv'`. A server does not know it. */
  readonly locale?: string;
  /** With `locale`, puts `item 2` before `item 10`. */
  readonly numeric?: boolean;
  /** Needed for a field inside a `nested` one. */
  readonly nested?: NestedSort;
};

/** Besides these it has one field, with the point or points to measure from. */
type DistanceSort = Pick<SortOptions, 'order' | 'mode' | 'nested'> & {
  /** The unit of the distances in `hit.sort`, such as `'km'`; metres by default. */
  readonly unit?: string;
  /** `'arc'`, the default, follows the globe. `'plane'` is an approximation for short distances. */
  readonly distance_type?: 'arc' | 'plane';
  /** For a server: takes a field with no mapping as one with no points. */
  readonly ignore_unmapped?: boolean;
  readonly [field: string]: unknown;
};

type SortField<T> = FieldPath<T> | '_score' | '_doc';
type SortKey<T> =
  | SortField<T>
  | { readonly [P in SortField<T>]?: Direction | SortOptions }
  | {
      /** Sorts by the distance from a point. */
      readonly _geo_distance: DistanceSort;
    };

/** The `sort` of a request: one key or several. */
export type Sort<T = AnyDocument> = SortKey<T> | readonly SortKey<T>[];

/** An Elasticsearch search request on documents of type `T`, with the aggregations `A` and the `_source` `S`. */
export interface SearchRequest<T = AnyDocument, A = Aggregations<T>, S = SourceFilter> extends HitOptions<T, S> {
  /** What matches. Without it, everything does. */
  readonly query?: Query<T>;
  /** Narrows the hits but not the aggregations. */
  readonly post_filter?: Query<T>;
  /** The order, such as `['name', { year: 'desc' }]`. Without it, the best score is first. */
  readonly sort?: Sort<T>;
  /** How many hits to skip. */
  readonly from?: number;
  /** 10 by default; `Infinity` gives all. */
  readonly size?: number;
  /** Starts after the hit that has these `sort` values. */
  readonly search_after?: readonly (Scalar | null)[];
  /** The `next` or `previous` of a result. It takes the place of `from` and `search_after`. */
  readonly cursor?: string;
  /** Facets, histograms and metrics, by name. Their results are in `aggregations`. */
  readonly aggs?: A;
  /** Another spelling of `aggs`. */
  readonly aggregations?: A;
  /** Computes scores although the sort does not need them. */
  readonly track_scores?: boolean;
  /** Accepted for the server's sake: totals are always exact. */
  readonly track_total_hits?: boolean | number;
  /** Leaves out what scores less. */
  readonly min_score?: number;
  /** Lists one hit for each value of a field. */
  readonly collapse?: Collapse<T>;
  /** Suggesters by name. A string under the name `text` serves those that have no text of their own. */
  readonly suggest?: Readonly<Record<string, Suggester<T> | string>>;
  /** Accepted for the server's sake: a local search always runs to its end. */
  readonly timeout?: string;
  /** Accepted for the server's sake: a local search always runs to its end. */
  readonly terminate_after?: number;
  /** Accepted for the server's sake. */
  readonly stats?: readonly string[];
}

/** Lets `R` pass if its type says nothing about fields: `object`, `Record<string, unknown>` or a bare `Shape`. */
type Unchecked<R, Shape> = string extends keyof R ? R : [Shape] extends [R] ? R : never;

/**
 * Infers `A` from a value, and then checks the value against `Shape`. Checked against its own inferred type, a literal
 * would have no excess keys, and a misspelt field would pass. A generic `A` fits both branches, so wrappers compile.
 */
type Inferring<A, Shape> = [A] extends [never] ? A : Shape;

/** What a search takes: a request checked against `T`, or one of type `R` that was built at run time. */
export type RequestFor<T, A = Aggregations<T>, R = never, S = unknown> =
  | SearchRequest<T, Inferring<A, Aggregations<T>>, Inferring<S, SourceFilterFor<T, S>>>
  | (object & Unchecked<R, SearchRequest>);

/** A query checked against `T`, or one of type `R` that was built at run time. */
export type QueryFor<T, R = never> = Query<T> | (object & Unchecked<R, Query>);
