import type { AnyDocument, FieldPath } from './fields.js';

type OnField<T, V> = { readonly [P in FieldPath<T>]?: V };
type Point = {
  /** Degrees north. */
  readonly lat: number;
  /** Degrees east. */
  readonly lon: number;
} | readonly number[];

type Curve = {
  /** A number, a date (by default now) or a point. */
  readonly origin?: number | string | Date | Point;
  /** How far beyond `offset` the score has fallen to `decay`: a number, a duration (`'7d'`) or a distance (`'2km'`). */
  readonly scale: number | string;
  /** How far from the origin the score stays 1. */
  readonly offset?: number | string;
  /** The default is 0.5. */
  readonly decay?: number;
};

type Mode = 'min' | 'max' | 'avg' | 'sum';

/** The second member lets `multi_value_mode` pass where any string is a path. */
type Decay<T> =
  | OnField<T, Curve>
  | ({
      /** Which distance counts if the field has several values; the least by default. */
      readonly multi_value_mode: Mode | Uppercase<Mode>;
    } & OnField<T, Curve | string>);

/** One function of a `function_score`: a `weight`, one of the other keys, or both. */
export interface ScoreFunction<T = AnyDocument> {
  /** Multiplies the function's value. Alone, it is the value. */
  readonly weight?: number;
  /** `modifier(factor × value)`. */
  readonly field_value_factor?: {
    // The template makes the compiler compare members, so that a typed query can stand where any query may.
    /** The field that holds the number. */
    readonly field: `${FieldPath<T>}`;
    /** Multiplies the number; 1 by default. */
    readonly factor?: number;
    /** What is applied to the product. `log` has base 10, and `1p` and `2p` first add 1 or 2. */
    readonly modifier?: 'none' | `${'log' | 'ln'}${'' | '1p' | '2p'}` | 'square' | 'sqrt' | 'reciprocal';
    /** The value of a document that has none. */
    readonly missing?: number;
  };
  /** Falls off in a bell curve with a field's distance from an origin. */
  readonly gauss?: Decay<T>;
  /** Falls off exponentially with a field's distance from an origin. */
  readonly exp?: Decay<T>;
  /** Falls off in a straight line, down to 0, with a field's distance from an origin. */
  readonly linear?: Decay<T>;
  /** From 0 up to 1. With a `seed`, a document gets the same number in every search. */
  readonly random_score?: {
    /** Fixes the numbers. */
    readonly seed?: number | string;
    /** The field from which a document's number is made, in place of its id. */
    readonly field?: FieldPath<T> | '_seq_no';
  };
}
