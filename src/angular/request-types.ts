import type { Aggregations } from '../search/types/aggregations.js';
import type { Scalar } from '../search/types/fields.js';
import type { SearchRequest } from '../search/types/request.js';

/** What a request function may return. */
export type AnyRequest = object | undefined;

/** Maps every key that `Shape` lacks to `never`. An inferred type is otherwise not checked for excess keys. */
type NoExcess<A, Shape> = A extends Scalar | null | undefined
  ? A
  : A extends readonly unknown[]
    ? { readonly [I in keyof A]: NoExcess<A[I], Shape extends readonly (infer E)[] ? E : never> }
    : {
        readonly [K in keyof A]: string extends K
          ? A[K]
          : [Below<Shape, K>] extends [never]
            ? never
            : NoExcess<A[K], Below<Shape, K>>;
      };

type Below<Shape, K> = Shape extends Scalar | readonly unknown[] ? never : K extends keyof Shape ? Shape[K] : never;

/** A request whose type says nothing about fields, or is already the declared one, passes as it is. */
type CheckedRequest<T, R> = R extends undefined
  ? R
  : string extends keyof R
    ? R
    : keyof SearchRequest extends keyof R
      ? SearchRequest<T> | (SearchRequest extends R ? R : never)
      : SearchRequest extends R
        ? R
        : R extends SearchRequest<T>
          ? NoExcess<R, SearchRequest<T>>
          : SearchRequest<T>;

/**
 * A function that returns the request `R`, checked against `T`. TypeScript does not look for excess keys in what a
 * function returns, so without `NoExcess` a misspelt key beside a right one would pass.
 *
 * `R` must default to `SearchRequest<T>`. The function's body is typed against that default, which gives editors
 * their completions, and keeps a literal such as `'asc'` inside a conditional from widening to `string`.
 */
export type RequestFunction<T, R> = (() => R) & NoInfer<() => CheckedRequest<T, R>>;

/** The aggregations that the request `R` asks for. */
export type AggregationsOf<T, R> = [R] extends [{ aggs: infer A } | { aggregations: infer A }]
  ? A
  : string extends keyof R
    ? Aggregations<T>
    : keyof SearchRequest extends keyof R
      ? NonNullable<R['aggs' & keyof R]>
      : Aggregations<T>;

/** The `_source` that the request `R` asks for, if its type tells. */
export type SourceOf<R> = [R] extends [{ _source: infer S }] ? S : unknown;
