import type { FieldPath, Scalar } from './fields.js';

type OnField<T, V> = { readonly [P in FieldPath<T>]?: V };
type AnyCase<S extends string> = S | Uppercase<S>;

/** What every clause takes. */
export type ClauseOptions = {
  /** Multiplies the clause's scores. */
  readonly boost?: number;
  /** Is listed in `matched_queries` of each hit that the clause matches. */
  readonly _name?: string;
};

type Edits = number | `${0 | 1 | 2}` | AnyCase<'auto'> | `AUTO:${number},${number}`;

type Fuzziness = {
  /** How many edits a word may be off: 0, 1, 2, or `'AUTO'`, which goes by its length. */
  readonly fuzziness?: Edits;
  /** How many first characters must be right; 0 by default. */
  readonly prefix_length?: number;
  /** The most similar terms that one word stands for; 50 by default. */
  readonly max_expansions?: number;
};

/** A field or a pattern with `*`, with or without a boost such as `^2`. */
type ListedField<T> = FieldPath<T> | `${FieldPath<T>}^${number}` | `${string}*${string}`;

type Text = ClauseOptions & {
  /** The text to look for. */
  readonly query: Scalar;
  /** Splits the text into words. The default is the field's. */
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
  /** How many of the words must match, such as `2`, `-1` or `'75%'`. */
  readonly minimum_should_match?: number | string;
  /** Whether swapping two neighbouring characters is one edit; it is by default. */
  readonly fuzzy_transpositions?: boolean;
  /** Whether a value that does not fit a field's type matches nothing there, rather than fails. */
  readonly lenient?: boolean;
  /** Whether a synonym of several words must match as a phrase; it must by default. */
  readonly auto_generate_synonyms_phrase_query?: boolean;
};

type Words = Text & ZeroTerms & Fuzziness & Joining & {
  /** `'and'` requires every word. The default is `'or'`. */
  readonly operator?: AnyCase<'or' | 'and'>;
};

type Strategy = {
  /** How the fields are searched and their scores joined. The default is `'best_fields'`. */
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
    /** What joins words that have no operator between them. The default is `'or'`. */
    readonly default_operator?: AnyCase<'or' | 'and'>;
    /** Whether the text before a `*` is analysed, and not only lowercased. */
    readonly analyze_wildcard?: boolean;
    /** Quoted text searches the multi-field with this ending, such as `'.exact'`, where there is one. */
    readonly quote_field_suffix?: string;
    /** How many first characters of a word with `~` must be right; 0 by default. */
    readonly fuzzy_prefix_length?: number;
    /** The most terms that a word with `~` stands for; 50 by default. */
    readonly fuzzy_max_expansions?: number;
  };

type QueryString<T> = Syntax<T> &
  Strategy & {
    /** The field for words that name none, in place of `fields`. */
    readonly default_field?: ListedField<T>;
    /** For a `~` without a number. */
    readonly fuzziness?: Edits;
    /** The slop of a quoted phrase that gives none; 0 by default. */
    readonly phrase_slop?: number;
    /** The analyser for quoted text. */
    readonly quote_analyzer?: string;
    /** The zone of dates that name none. The default is UTC. */
    readonly time_zone?: string;
    /** `false` makes a pattern that starts with `*` or `?` an error. */
    readonly allow_leading_wildcard?: boolean;
    /** Reads every special character as plain text. */
    readonly escape?: boolean;
  };

/** The full-text clauses. */
export interface TextClauses<T> {
  /** Any of the words. */
  readonly match?: OnField<T, Scalar | Words>;
  /** The words side by side, in order. */
  readonly match_phrase?: OnField<T, Scalar | (Text & ZeroTerms & Slop)>;
  /** A phrase whose last word is a prefix. */
  readonly match_phrase_prefix?: OnField<T, string | (Text & ZeroTerms & Slop & {
    /** The most terms that the last word stands for; 50 by default. */
    readonly max_expansions?: number;
  })>;
  /** Any of the words, of which the last is a prefix. For search as you type. */
  readonly match_bool_prefix?: OnField<T, string | Words>;
  /** One of the above on several fields. */
  readonly multi_match?: Words & Slop & Strategy & Fields<T>;
  /** Terms within a few edits. */
  readonly fuzzy?: OnField<
    T,
    string | (ClauseOptions & Fuzziness & {
      /** The term to look for. It is not analysed. */
      readonly value: string;
      /** Whether swapping two neighbouring characters is one edit; it is by default. */
      readonly transpositions?: boolean;
    })
  >;
  /** Lucene's syntax, such as `title:(tea OR coffee) AND price:<5`. A mistake fails with its position. */
  readonly query_string?: QueryString<T>;
  /** A syntax for search boxes, such as `"green tea" +loose -bag*`. No text is a mistake. */
  readonly simple_query_string?: Syntax<T> & {
    /** The operators that are on, such as `'AND|OR|PREFIX'`. The default is `'ALL'`. */
    readonly flags?: string | number;
  };
}
