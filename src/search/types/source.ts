import type { AnyDocument, FieldPath, Scalar } from './fields.js';

/** A field's path, or a pattern in which `*` stands for any characters. */
export type FieldPattern<T> = FieldPath<T> | `${string}*${string}`;

type Patterns<T> = FieldPattern<T> | readonly FieldPattern<T>[];

/** The `_source` of a request: whether hits have their documents, or which fields of them. */
export type SourceFilter<T = AnyDocument> =
  | boolean
  | Patterns<T>
  | {
      /** The paths or patterns to keep; all by default. */
      readonly includes?: Patterns<T>;
      /** The paths or patterns to drop, even if `includes` has them. */
      readonly excludes?: Patterns<T>;
    };

type Leaf = Scalar | null | undefined;
type PathsIn<S> = S extends readonly (infer P)[] ? P : S extends string ? S : never;
type Below<P, K> = P extends `${K & (string | number)}.${infer Rest}` ? Rest : never;
type Flat<T> = { [K in keyof T]: T[K] };

type DeepPartial<T> = T extends Leaf
  ? T
  : T extends readonly (infer E)[]
    ? readonly DeepPartial<E>[]
    : { [K in keyof T]?: DeepPartial<T[K]> };

/** Whether a value is sure to keep something. The server drops an object or array of which nothing is left. */
type Keeps<V, P> = [V] extends [object] ? (object extends Included<V, P> ? false : NotArray<V>) : false;
type NotArray<V> = [V] extends [readonly unknown[]] ? false : true;

/** The keys that longer paths go through: with `Sure`, those that are sure to stay, and otherwise the rest. */
type Reached<T, P, Sure> = {
  [K in keyof T]-?: K extends P ? never : ReachedKey<T[K], Below<P, K>, K, Sure>;
}[keyof T];
type ReachedKey<V, P, K, Sure> = [P] extends [never] ? never : Keeps<V, P> extends Sure ? K : never;

type Included<T, P> = T extends Leaf
  ? never
  : T extends readonly (infer E)[]
    ? readonly Included<E, P>[]
    : Flat<
        Pick<T, P & keyof T> & { [K in Reached<T, P, true>]: Included<T[K], Below<P, K>> } & {
          [K in Reached<T, P, false>]?: Included<T[K], Below<P, K>>;
        }
      >;

type Excluded<T, P> = T extends Leaf
  ? T
  : T extends readonly (infer E)[]
    ? readonly Excluded<E, P>[]
    : { [K in keyof T as Exclude<K, P>]: [Below<P, K>] extends [never] ? T[K] : Excluded<T[K], Below<P, K>> };

/** Whether the paths are known one by one: a literal or a tuple of literals, with no pattern. */
type Known<S> = S extends readonly unknown[]
  ? number extends S['length']
    ? false
    : Literal<S[number]>
  : Literal<S>;
type Literal<P> = string extends P ? false : [Extract<P, `${string}*${string}`>] extends [never] ? true : false;

type Including<T, S> = S extends undefined | readonly []
  ? T
  : Known<S> extends true
    ? Included<T, PathsIn<S>>
    : DeepPartial<T>;
type Excluding<T, S> = S extends undefined ? T : Known<S> extends true ? Excluded<T, PathsIn<S>> : DeepPartial<T>;
type At<S, K> = K extends keyof S ? S[K] : undefined;

type Filtered<T, S> = S extends true | undefined
  ? T
  : S extends false
    ? Record<never, never>
    : S extends string | readonly unknown[]
      ? Including<T, S>
      : Excluding<Including<T, At<S, 'includes'>>, At<S, 'excludes'>>;

/**
 * What the `_source` `S` leaves of a document of type `T`. With a pattern every field is optional. It is `T` itself
 * if the request's type does not say what its `_source` is.
 */
export type Projection<T, S> = SourceFilter extends S
  ? T
  : string extends keyof T
    ? T
    : // Known to be a document whatever `S` is, so that an `Index<T>` is still an `Index`.
      Extract<Filtered<T, S>, AnyDocument>;

type AllPaths<S> = S extends unknown ? PathsIn<S | At<S, 'includes'> | At<S, 'excludes'>> : never;

/** What the `_source` `S` must fit: the paths of `T`, unless its own paths were built at run time. */
export type SourceFilterFor<T, S> = unknown extends S
  ? SourceFilter
  : string extends AllPaths<S>
    ? SourceFilter
    : SourceFilter<T>;
