import type { FieldPath } from './fields.js';
import type { OnField } from './text-clauses.js';

type Point = { readonly lat: number; readonly lon: number } | readonly number[];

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
  | ({ readonly multi_value_mode: Mode | Uppercase<Mode> } & OnField<T, Curve | string>);

/** One function of a `function_score`: a `weight`, one of the other keys, or both. */
export interface ScoreFunction<T> {
  readonly weight?: number;
  /** `modifier(factor × value)`. */
  readonly field_value_factor?: {
    // The template makes the compiler compare members, so that a typed query can stand where any query may.
    readonly field: `${FieldPath<T>}`;
    readonly factor?: number;
    readonly modifier?: 'none' | `${'log' | 'ln'}${'' | '1p' | '2p'}` | 'square' | 'sqrt' | 'reciprocal';
    /** The value of a document that has none. */
    readonly missing?: number;
  };
  readonly gauss?: Decay<T>;
  readonly exp?: Decay<T>;
  readonly linear?: Decay<T>;
  /** From 0 up to 1. With a `seed`, a document gets the same number in every search. */
  readonly random_score?: { readonly seed?: number | string; readonly field?: FieldPath<T> | '_seq_no' };
}
