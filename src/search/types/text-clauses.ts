import type { FieldPath, Scalar } from './fields.js';

export type OnField<T, V> = { readonly [P in FieldPath<T>]?: V };
export type AnyCase<S extends string> = S | Uppercase<S>;

/** What every clause takes. */
export type Common = {
  /** Multiplies the clause's scores. */
  readonly boost?: number;
  /** Is listed in `matched_queries` of each hit that the clause matches. */
  readonly _name?: string;
};

type Edits = number | `${0 | 1 | 2}` | AnyCase<'auto'> | `AUTO:${number},${number}`;

export type Fuzziness = {
  readonly fuzziness?: Edits;
  readonly prefix_length?: number;
  readonly max_expansions?: number;
};

/** A field or a pattern with `*`, with or without a boost such as `^2`. */
type ListedField<T> = FieldPath<T> | `${FieldPath<T>}^${number}` | `${string}*${string}`;

type Text = Common & {
  readonly query: Scalar;
  readonly analyzer?: string;
};

type ZeroTerms = {
  /** What a text without words matches. The default is `'none'`. */
  readonly zero_terms_query?: AnyCase<'none' | 'all'>;
};

type Slop = {
  /** How many moves the words may be from their places. Swapping two takes 2. */
  readonly slop?: number;
};

type Joining = {
  readonly minimum_should_match?: number | string;
  readonly fuzzy_transpositions?: boolean;
  /** Whether a value that does not fit a field's type matches nothing there, rather than fails. */
  readonly lenient?: boolean;
  readonly auto_generate_synonyms_phrase_query?: boolean;
};

type Words = Text & ZeroTerms & Fuzziness & Joining & { readonly operator?: AnyCase<'or' | 'and'> };

type Strategy = {
  readonly type?: 'best_fields' | 'most_fields' | 'cross_fields' | 'phrase' | 'phrase_prefix' | 'bool_prefix';
  /** How much the fields other than the best one count. */
  readonly tie_breaker?: number;
};

type Fields<T> = {
  /** The default is all fields. */
  readonly fields?: readonly ListedField<T>[];
};

type Syntax<T> = Text &
  Joining &
  Fields<T> & {
    readonly default_operator?: AnyCase<'or' | 'and'>;
    /** Whether the text before a `*` is analysed, and not only lowercased. */
    readonly analyze_wildcard?: boolean;
    /** Quoted text searches the multi-field with this ending, such as `'.exact'`, where there is one. */
    readonly quote_field_suffix?: string;
    readonly fuzzy_prefix_length?: number;
    readonly fuzzy_max_expansions?: number;
  };

type QueryString<T> = Syntax<T> &
  Strategy & {
    readonly default_field?: ListedField<T>;
    /** For a `~` without a number. */
    readonly fuzziness?: Edits;
    readonly phrase_slop?: number;
    readonly quote_analyzer?: string;
    readonly time_zone?: string;
    readonly allow_leading_wildcard?: boolean;
    /** Reads every special character as plain text. */
    readonly escape?: boolean;
  };

/** The clauses that analyse a text. */
export interface TextClauses<T> {
  /** Any of the words. */
  readonly match?: OnField<T, Scalar | Words>;
  /** The words side by side, in order. */
  readonly match_phrase?: OnField<T, Scalar | (Text & ZeroTerms & Slop)>;
  /** A phrase whose last word is a prefix. */
  readonly match_phrase_prefix?: OnField<T, string | (Text & ZeroTerms & Slop & { readonly max_expansions?: number })>;
  /** Any of the words, of which the last is a prefix. For search as you type. */
  readonly match_bool_prefix?: OnField<T, string | Words>;
  /** One of the above on several fields. */
  readonly multi_match?: Words & Slop & Strategy & Fields<T>;
  /** Lucene's syntax, such as `title:(tea OR coffee) AND price:<5`. A mistake fails with its position. */
  readonly query_string?: QueryString<T>;
  /** A syntax for search boxes, such as `"green tea" +loose -bag*`. No text is a mistake. */
  readonly simple_query_string?: Syntax<T> & {
    /** The operators that are on, such as `'AND|OR|PREFIX'`. The default is `'ALL'`. */
    readonly flags?: string | number;
  };
}
