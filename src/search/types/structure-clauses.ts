import type { FieldPath } from './fields.js';
import type { InnerHitsOptions } from './hit-options.js';
import type { Query } from './query-dsl.js';
import type { GeoPoint } from './request.js';
import type { ClauseOptions } from './text-clauses.js';

type Common = ClauseOptions & {
  /** Matches nothing, instead of failing, if the field is not mapped for this clause. */
  readonly ignore_unmapped?: boolean;
};

type GeoOptions = Common & {
  /** `'coerce'` brings a point that is off the map back onto it. */
  readonly validation_method?: 'strict' | 'coerce' | 'ignore_malformed' | 'STRICT' | 'COERCE' | 'IGNORE_MALFORMED';
};

type Box = { readonly [Corner in `${'top' | 'bottom'}_${'left' | 'right'}`]?: GeoPoint } & {
  readonly [Side in 'top' | 'bottom' | 'left' | 'right']?: number;
} & {
  /** `'BBOX (left, right, top, bottom)'`. */
  readonly wkt?: string;
};

/** The second member lets the options pass where any string is a path. */
type OnField<T, V, Options> = Options &
  ({ readonly [P in FieldPath<T>]?: V } | { readonly [P in FieldPath<T>]?: V | string | number | boolean });

/** The clauses for fields whose values have parts: `nested` objects and `geo_point`s. */
export interface StructureClauses<T> {
  /** Matches a document if one and the same object at `path` matches `query`. */
  readonly nested?: Common & {
    /** The field that holds the objects. */
    readonly path: FieldPath<T>;
    /** What one object must match. It names fields by their whole paths. */
    readonly query: Query<T>;
    /** How the scores of the matching objects make the document's. The default is `'avg'`. */
    readonly score_mode?: 'avg' | 'max' | 'min' | 'sum' | 'none';
    /** Lists the matching objects in `hit.inner_hits`. */
    readonly inner_hits?: InnerHitsOptions;
  };
  /** Matches points within `distance`, such as `'5km'`, of the one given for the field. */
  readonly geo_distance?: OnField<
    T,
    GeoPoint,
    GeoOptions & {
      /** The radius, in metres or with a unit. */
      readonly distance: string | number;
      /** `'arc'`, the default, follows the globe. `'plane'` approximates it. */
      readonly distance_type?: 'arc' | 'plane';
    }
  >;
  /** Matches points in a rectangle, which may cross the date line. */
  readonly geo_bounding_box?: OnField<T, Box, GeoOptions>;
}
