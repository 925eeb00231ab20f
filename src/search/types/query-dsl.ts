import type { AnyDocument, FieldPath, Scalar } from './fields.js';
import type { ScoreFunction } from './score-function.js';
import type { StructureClauses } from './structure-clauses.js';
import type { ClauseOptions, TextClauses } from './text-clauses.js';

type OnField<T, V> = { readonly [P in FieldPath<T>]?: V };
type OneOrMore<V> = V | readonly V[];

type Pattern = ClauseOptions & {
  /** The prefix or pattern. It is not analysed. */
  readonly value: string;
  /** Ignores the case of the letters A to Z. */
  readonly case_insensitive?: boolean;
};

type Bounds = ClauseOptions & {
  /** Greater than this. */
  readonly gt?: Scalar | null;
  /** Greater than or equal to this. A date may be date math, such as `'now-1h'`. */
  readonly gte?: Scalar | null;
  /** Less than this. */
  readonly lt?: Scalar | null;
  /** Less than or equal to this. */
  readonly lte?: Scalar | null;
  /** The older spelling of the lower bound. */
  readonly from?: Scalar | null;
  /** The older spelling of the upper bound. */
  readonly to?: Scalar | null;
  /** Whether `from` itself matches; it does by default. */
  readonly include_lower?: boolean;
  /** Whether `to` itself matches; it does by default. */
  readonly include_upper?: boolean;
  /** The date format in which the bounds are written. */
  readonly format?: string;
  /** The zone of bounds that name none, and of rounding. The default is UTC. */
  readonly time_zone?: string;
};

/** The later members let `boost` and `_name` pass where any string is a path. */
type Terms<T> =
  | OnField<T, readonly Scalar[]>
  | ({
      /** Multiplies the clause's scores. */
      readonly boost?: number;
    } & OnField<T, readonly Scalar[] | number>)
  | ({
      /** Multiplies the clause's scores. */
      readonly boost?: number;
      /** Is listed in `matched_queries` of each hit that the clause matches. */
      readonly _name: string;
    } & OnField<T, readonly Scalar[] | number | string>);

type Bool<T> = ClauseOptions & {
  /** Clauses that must all match, and that add to the score. */
  readonly must?: OneOrMore<Query<T>>;
  /** Clauses that must all match, and that do not score. */
  readonly filter?: OneOrMore<Query<T>>;
  /** Clauses that add to the score. One of them must match if there is no `must` or `filter`. */
  readonly should?: OneOrMore<Query<T>>;
  /** Clauses that must not match. */
  readonly must_not?: OneOrMore<Query<T>>;
  /** How many `should` clauses must match, such as `2`, `-1` or `'75%'`. */
  readonly minimum_should_match?: number | string;
};

type FunctionScore<T> = ClauseOptions &
  ScoreFunction<T> & {
    /** What must match. By default everything does. */
    readonly query?: Query<T>;
    /** Each applies to the documents that its `filter` matches. */
    readonly functions?: readonly (ScoreFunction<T> & {
      /** The documents that this function applies to; all by default. */
      readonly filter?: Query<T>;
    })[];
    /** How the functions' values are joined. The default is `'multiply'`. */
    readonly score_mode?: 'multiply' | 'sum' | 'avg' | 'first' | 'max' | 'min';
    /** How the result is joined with the query's score. The default is `'multiply'`. */
    readonly boost_mode?: 'multiply' | 'replace' | 'sum' | 'avg' | 'max' | 'min';
    /** The most that the functions give together. */
    readonly max_boost?: number;
    /** Leaves out what scores less in the end. */
    readonly min_score?: number;
  };

/** One Elasticsearch query clause on documents of type `T`: exactly one of these keys. */
export interface Query<T = AnyDocument> extends TextClauses<T>, StructureClauses<T> {
  /** Every document. */
  readonly match_all?: ClauseOptions;
  /** No document. */
  readonly match_none?: ClauseOptions;
  /** One exact value. */
  readonly term?: OnField<T, Scalar | (Omit<Pattern, 'value'> & {
    /** The value to look for. It is not analysed. */
    readonly value: Scalar;
  })>;
  /** Any of the exact values. */
  readonly terms?: Terms<T>;
  /** Numbers, dates, strings or booleans within bounds. */
  readonly range?: OnField<T, Bounds>;
  /** Any value but `null` and `[]`. */
  readonly exists?: ClauseOptions & {
    /** The field that must have a value. */
    readonly field: FieldPath<T>;
  };
  /** Documents by id. */
  readonly ids?: ClauseOptions & {
    /** The ids. */
    readonly values: readonly (string | number)[];
  };
  /** Terms that start with a text. */
  readonly prefix?: OnField<T, string | Pattern>;
  /** A pattern in which `*` is any run of characters and `?` is one. */
  readonly wildcard?: OnField<T, string | Pattern>;
  /** A regular expression in Lucene's syntax, which must match a whole term. */
  readonly regexp?: OnField<T, string | (Pattern & {
    /** The optional operators that are on, such as `'INTERVAL|ANYSTRING'`. The default is all. */
    readonly flags?: string;
  })>;
  /** What `filter` matches, all with the score `boost`. */
  readonly constant_score?: ClauseOptions & {
    /** What must match. */
    readonly filter: Query<T>;
  };
  /** Combines clauses: all of some, any of others, and none of the rest. */
  readonly bool?: Bool<T>;
  /** What any of the queries matches. A hit scores its best, plus `tie_breaker` times the others. */
  readonly dis_max?: ClauseOptions & {
    /** The queries, of which any may match. */
    readonly queries: readonly Query<T>[];
    /** How much the queries other than the best one count; 0 by default. */
    readonly tie_breaker?: number;
  };
  /** What `positive` matches. A hit that also matches `negative` has its score multiplied by `negative_boost`. */
  readonly boosting?: ClauseOptions & {
    /** What must match. */
    readonly positive: Query<T>;
    /** What makes a hit score less. */
    readonly negative: Query<T>;
    /** The factor for the score of a hit that matches `negative`. */
    readonly negative_boost: number;
  };
  /** What `query` matches, scored by functions of each document. */
  readonly function_score?: FunctionScore<T>;
}
