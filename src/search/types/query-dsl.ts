import type { AnyDocument, FieldPath, Scalar } from './fields.js';
import type { ScoreFunction } from './score-function.js';
import type { StructureClauses } from './structure-clauses.js';
import type { Common, Fuzziness, OnField, TextClauses } from './text-clauses.js';

type OneOrMore<V> = V | readonly V[];

type Pattern = Common & {
  readonly value: string;
  readonly case_insensitive?: boolean;
};

type Bounds = Common & {
  readonly gt?: Scalar | null;
  readonly gte?: Scalar | null;
  readonly lt?: Scalar | null;
  readonly lte?: Scalar | null;
  readonly from?: Scalar | null;
  readonly to?: Scalar | null;
  readonly include_lower?: boolean;
  readonly include_upper?: boolean;
  readonly format?: string;
  readonly time_zone?: string;
};

/** The later members let `boost` and `_name` pass where any string is a path. */
type Terms<T> =
  | OnField<T, readonly Scalar[]>
  | ({ readonly boost?: number } & OnField<T, readonly Scalar[] | number>)
  | ({ readonly boost?: number; readonly _name: string } & OnField<T, readonly Scalar[] | number | string>);

type Bool<T> = Common & {
  readonly must?: OneOrMore<Query<T>>;
  readonly filter?: OneOrMore<Query<T>>;
  readonly should?: OneOrMore<Query<T>>;
  readonly must_not?: OneOrMore<Query<T>>;
  readonly minimum_should_match?: number | string;
};

type FunctionScore<T> = Common &
  ScoreFunction<T> & {
    readonly query?: Query<T>;
    /** Each applies to the documents that its `filter` matches. */
    readonly functions?: readonly (ScoreFunction<T> & { readonly filter?: Query<T> })[];
    /** How the functions' values are joined. The default is `'multiply'`. */
    readonly score_mode?: 'multiply' | 'sum' | 'avg' | 'first' | 'max' | 'min';
    /** How the result is joined with the query's score. The default is `'multiply'`. */
    readonly boost_mode?: 'multiply' | 'replace' | 'sum' | 'avg' | 'max' | 'min';
    /** The most that the functions give together. */
    readonly max_boost?: number;
    readonly min_score?: number;
  };

/** One Elasticsearch query clause on documents of type `T`: exactly one of these keys. */
export interface Query<T = AnyDocument> extends TextClauses<T>, StructureClauses<T> {
  readonly match_all?: Common;
  readonly match_none?: Common;
  /** One exact value. */
  readonly term?: OnField<T, Scalar | (Omit<Pattern, 'value'> & { readonly value: Scalar })>;
  /** Any of the exact values. */
  readonly terms?: Terms<T>;
  /** Numbers, dates, strings or booleans within bounds. */
  readonly range?: OnField<T, Bounds>;
  /** Any value but `null` and `[]`. */
  readonly exists?: Common & { readonly field: FieldPath<T> };
  readonly ids?: Common & { readonly values: readonly (string | number)[] };
  readonly prefix?: OnField<T, string | Pattern>;
  /** A pattern in which `*` is any run of characters and `?` is one. */
  readonly wildcard?: OnField<T, string | Pattern>;
  /** A regular expression in Lucene's syntax, which must match a whole term. */
  readonly regexp?: OnField<T, string | (Pattern & { readonly flags?: string })>;
  /** Terms within a few edits. */
  readonly fuzzy?: OnField<
    T,
    string | (Common & Fuzziness & { readonly value: string; readonly transpositions?: boolean })
  >;
  /** What `filter` matches, all with the score `boost`. */
  readonly constant_score?: Common & { readonly filter: Query<T> };
  readonly bool?: Bool<T>;
  /** What any of the queries matches. A hit scores its best, plus `tie_breaker` times the others. */
  readonly dis_max?: Common & { readonly queries: readonly Query<T>[]; readonly tie_breaker?: number };
  /** What `positive` matches. A hit that also matches `negative` has its score multiplied by `negative_boost`. */
  readonly boosting?: Common & {
    readonly positive: Query<T>;
    readonly negative: Query<T>;
    readonly negative_boost: number;
  };
  /** What `query` matches, scored by functions of each document. */
  readonly function_score?: FunctionScore<T>;
}
