import type { AggregationResults, Aggregations } from './aggregations.js';
import type { AnyDocument, LookupsOf } from './fields.js';
import type { LookedUp } from './lookups.js';
import type { Projection } from './source.js';
import type { Suggestion } from './suggest.js';

/** A piece of a field's text. It is plain text, whatever markup the document has. */
export interface Mark {
  /** The piece's characters. */
  readonly text: string;
  /** Whether the query found this piece. */
  readonly match: boolean;
  /** For a field with several values, which of them the piece is from. */
  readonly item?: number;
}

/** What a request can add to a hit. Each is absent unless it was asked for. */
export interface HitDetails {
  /** For each highlighted field with a match, its fragments with tags. They are not safe HTML by default. */
  readonly highlight?: Readonly<Record<string, readonly string[]>>;
  /** For each highlighted field, its whole text cut into pieces. */
  readonly marks?: Readonly<Record<string, readonly Mark[]>>;
  /** The values of `fields`, `docvalue_fields` and the `collapse` field. */
  readonly fields?: Readonly<Record<string, readonly unknown[]>>;
  /** The `_name` of each clause that matches. */
  readonly matched_queries?: readonly string[];
  /** The `inner_hits` of `nested` clauses and of `collapse`, by name. */
  readonly inner_hits?: Readonly<Record<string, InnerHits>>;
}

/** Which object of a `nested` field an inner hit is. */
export interface NestedIdentity {
  /** The `nested` field. */
  readonly field: string;
  /** The object's place in that field, from 0. */
  readonly offset: number;
  /** Leads on, if the object lies in a further `nested` field. */
  readonly _nested?: NestedIdentity;
}

/** A hit of `inner_hits` or `top_hits`, in the server's shape. */
export interface InnerHit<T = AnyDocument> extends HitDetails {
  /** The name of the index. */
  readonly _index: string;
  /** The id of the document. */
  readonly _id: string;
  /** For a nested object, its place in the document. */
  readonly _nested?: NestedIdentity;
  /** How well it matches; `null` when the hits are sorted by fields alone. */
  readonly _score: number | null;
  /** The document or the nested object. It is absent with `_source: false`. */
  readonly _source?: T;
  /** The values that it was sorted by. */
  readonly sort?: readonly (string | number | null)[];
}

/** The result of `inner_hits` or `top_hits`, in the server's shape. */
export interface InnerHits<T = AnyDocument> {
  /** The list, with its counts. */
  readonly hits: {
    /** The number of matches, including those that `size` left out. */
    readonly total: {
      /** The number. */
      readonly value: number;
      /** `'eq'` if it is exact. Only a server gives `'gte'`, for a lower bound. */
      readonly relation: 'eq' | 'gte';
    };
    /** The best score, or `null` if there are no scores. */
    readonly max_score: number | null;
    /** The hits, in order. */
    readonly hits: readonly InnerHit<T>[];
  };
}

/** One document in a result. */
export interface Hit<T = AnyDocument> extends HitDetails {
  /** The document's id, as a string. */
  readonly id: string;
  /** The document, or as much of it as the request's `_source` asks for. */
  readonly doc: T;
  /** `null` when the hits are sorted by fields alone. */
  readonly score: number | null;
  /** The values that it was sorted by, for `search_after`; `undefined` if the request has no `sort`. */
  readonly sort: readonly (string | number | null)[] | undefined;
}

/** What a search finds, frozen. `G` is the type of its aggregation results. */
export interface SearchResult<T = AnyDocument, G = unknown> {
  /** The documents of this page, in order. */
  readonly docs: readonly T[];
  /** The same documents, each with its id, score and sort values. */
  readonly hits: readonly Hit<T>[];
  /** The exact number of matches, on all pages. */
  readonly total: number;
  /** `undefined` if the request has no `aggs`. */
  readonly aggregations: G;
  /** The cursor of the following page; `undefined` on the last. */
  readonly next: string | undefined;
  /** The cursor of the page before; `undefined` on the first. */
  readonly previous: string | undefined;
  /** For each suggester of the request's `suggest`, the options for each piece of its text. */
  readonly suggest?: Readonly<Record<string, readonly Suggestion<T>[]>>;
}

type HitWithLookups<Doc, L> = Hit<Doc> & {
  /** The documents that each lookup leads to. */
  readonly lookups: LookedUp<L>;
};

type LookupHits<T, Doc> = [LookupsOf<T>] extends [never]
  ? unknown
  : {
      /** The documents of this page, each with its id, score and lookups. */
      readonly hits: readonly HitWithLookups<Doc, LookupsOf<T>>[];
    };

/** The result of a request with the aggregations `A` and the `_source` `S`. */
export type ResultFor<T, A = Aggregations<T>, S = unknown> = LookupHits<T, Projection<T, S>> &
  SearchResult<
    Projection<T, S>,
    Aggregations<T> extends A ? AggregationResults<T, A> | undefined : AggregationResults<T, A>
  >;
