/** A document of which nothing is known. Any field path goes with it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- with `unknown`, no interface would be assignable
export type AnyDocument = Record<string, any>;

/** A value that a query can compare. */
export type Scalar = string | number | boolean | Date;

type Method = (...args: never[]) => unknown;
type Item<V> = V extends readonly (infer E)[] ? (E extends readonly (infer F)[] ? F : E) : V;

/** Whether `V` is one of the types in the union `Above`. */
type Recurs<V, Above> = Above extends unknown ? ([V, Above] extends [Above, V] ? true : never) : never;

type Deeper = [never, 0, 1, 2];

/**
 * Any path is accepted below a string (a multi-field), below the depth, and below a type that recurs. Types that refer
 * to each other would otherwise have so many paths that the compiler takes minutes.
 */
type PathsBelow<V, Depth extends number, Above> = V extends string
  ? string
  : V extends Scalar | null | undefined
    ? never
    : Depth extends 0
      ? string
      : true extends Recurs<V, Above>
        ? string
        : Paths<V, Deeper[Depth], Above>;

type PathsAt<V, Key extends string, Depth extends number, Above> = unknown extends V
  ? Key | `${Key}.${string}`
  : [V] extends [Method]
    ? never
    : Key | `${Key}.${PathsBelow<V, Depth, Above>}`;

type Paths<T, Depth extends number, Above = never> = T extends unknown
  ? string extends keyof T
    ? string
    : { [K in keyof T & (string | number)]-?: PathsAt<Item<T[K]>, `${K}`, Depth, Above | T> }[keyof T &
        (string | number)]
  : never;

/** The key under which `WithLookups` notes the types of an index's lookups. No document has it. */
export declare const LOOKUPS: unique symbol;

/** The types of the lookups that `T` notes, or `never`. */
export type LookupsOf<T> = unknown extends T
  ? never
  : typeof LOOKUPS extends keyof T
    ? NonNullable<T[typeof LOOKUPS]>
    : never;

/** The dotted paths of a document type. A string field may also be followed by the name of a multi-field. */
export type FieldPath<T> = unknown extends T ? string : Paths<T, 3> | Paths<LookupsOf<T>, 3> | '_id';

/** The type of the values at a path; a multi-field has its parent's. */
export type FieldValue<T, P> = unknown extends T
  ? unknown
  : T extends Scalar
    ? T
    : P extends keyof T
      ? NonNullable<Item<T[P]>>
      : P extends `${infer Key extends keyof T & string}.${infer Rest}`
        ? FieldValue<NonNullable<Item<T[Key]>>, Rest>
        : P extends '_id'
          ? string
          : [LookupsOf<T>] extends [never]
            ? never
            : FieldValue<LookupsOf<T>, P>;
