import type { AnyDocument, FieldPath, LOOKUPS, LookupsOf } from './fields.js';

/** How the documents of an index lead to those of another. */
export type Lookup<T = AnyDocument> = {
  /** The other index, or its name. A name may be the index's own, or that of one which is created later. */
  readonly index: {
    /** The name of the other index. */
    readonly name: string;
  } | string;
} & (
  | {
      /** The field in which this document holds the other's id, or an array of ids. */
      readonly field: FieldPath<T>;
      readonly by?: undefined;
    }
  | {
      /** The field in which the other documents hold this one's id. */
      readonly by: string;
      readonly field?: undefined;
    }
);

/**
 * The document type `T` of an index whose lookups give `L`. It types their paths and `hit.lookups`, and adds nothing
 * to the documents.
 *
 * @example store.createIndex<WithLookups<Issue, { assignee: User; comments: Comment[] }>>('issues', { lookups });
 */
export type WithLookups<T, L> = T & { readonly [LOOKUPS]?: L };

/** `T`, with lookups of any name unless it says what they are. */
export type WithAnyLookups<T> = [LookupsOf<T>] extends [never] ? WithLookups<T, AnyDocument> : T;

/** The `lookups` of a hit. A single id may have no target, and an array leaves out those that have none. */
export type LookedUp<L> = string extends keyof L
  ? Readonly<L>
  : { readonly [Name in keyof L]-?: L[Name] extends readonly (infer Doc)[] ? readonly Doc[] : L[Name] | undefined };
