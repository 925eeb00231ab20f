import type { AnyDocument, FieldPath, Scalar } from './fields.js';
import type { StructureClauses } from './structure-clauses.js';

type OnField<T, V> = { readonly [P in FieldPath<T>]?: V };
type OneOrMore<V> = V | readonly V[];
type AnyCase<S extends string> = S | Uppercase<S>;

type Boost = {
  readonly boost?: number;
};

type Pattern = Boost & {
  readonly value: string;
  readonly case_insensitive?: boolean;
};

type Bounds = Boost & {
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

type Fuzziness = {
  readonly fuzziness?: number | `${0 | 1 | 2}` | AnyCase<'auto'> | `AUTO:${number},${number}`;
  readonly prefix_length?: number;
  readonly max_expansions?: number;
};

type Phrase = Boost & {
  readonly query: Scalar;
  readonly analyzer?: string;
  readonly zero_terms_query?: 'none' | 'all';
};

type Words = Phrase &
  Fuzziness & {
    readonly operator?: AnyCase<'or' | 'and'>;
    readonly minimum_should_match?: number | string;
    readonly fuzzy_transpositions?: boolean;
    readonly lenient?: boolean;
  };

type MultiMatch<T> = Words & {
  readonly fields: readonly (FieldPath<T> | `${FieldPath<T>}^${number}`)[];
  readonly type?: 'best_fields' | 'most_fields' | 'phrase' | 'bool_prefix';
  readonly tie_breaker?: number;
};

type Bool<T> = Boost & {
  readonly must?: OneOrMore<Query<T>>;
  readonly filter?: OneOrMore<Query<T>>;
  readonly should?: OneOrMore<Query<T>>;
  readonly must_not?: OneOrMore<Query<T>>;
  readonly minimum_should_match?: number | string;
};

/** One Elasticsearch query clause on documents of type `T`: exactly one of these keys. */
export interface Query<T = AnyDocument> extends StructureClauses<T> {
  readonly match_all?: Boost;
  readonly match_none?: Boost;
  readonly term?: OnField<T, Scalar | (Omit<Pattern, 'value'> & { readonly value: Scalar })>;
  readonly terms?: OnField<T, readonly Scalar[]> | (Boost & OnField<T, readonly Scalar[] | number>);
  readonly range?: OnField<T, Bounds>;
  readonly exists?: Boost & { readonly field: FieldPath<T> };
  readonly ids?: Boost & { readonly values: readonly (string | number)[] };
  readonly prefix?: OnField<T, string | Pattern>;
  readonly wildcard?: OnField<T, string | Pattern>;
  readonly fuzzy?: OnField<
    T,
    string | (Boost & Fuzziness & { readonly value: string; readonly transpositions?: boolean })
  >;
  readonly match?: OnField<T, Scalar | Words>;
  readonly match_phrase?: OnField<T, Scalar | Phrase>;
  readonly match_bool_prefix?: OnField<T, string | Words>;
  readonly multi_match?: MultiMatch<T>;
  readonly constant_score?: Boost & { readonly filter: Query<T> };
  readonly bool?: Bool<T>;
}
