import type { FeatureServices, FeatureTables } from './feature.js';

// The core holds these names, and none of the code behind them, so that an error can name the import that is missing.
// test/features/catalog.test.ts keeps them in step with the features.

/** For each table, the names that each feature brings. */
export const CATALOG: Readonly<Record<keyof FeatureTables, Readonly<Record<string, readonly string[]>>>> = {
  clauses: {
    fullText: ['match', 'match_phrase', 'match_phrase_prefix', 'match_bool_prefix', 'multi_match', 'fuzzy'],
    patterns: ['prefix', 'wildcard', 'regexp'],
    queryString: ['query_string', 'simple_query_string'],
    scoring: ['dis_max', 'boosting', 'function_score'],
    geo: ['geo_distance', 'geo_bounding_box'],
    nested: ['nested'],
  },
  fieldTypes: {
    fullText: ['text'],
    customAnalysis: ['search_as_you_type'],
    collation: ['icu_collation_keyword'],
    suggestions: ['completion'],
    geo: ['geo_point'],
    nested: ['nested'],
  },
  requestKeys: {
    scoring: ['min_score'],
    collapsing: ['collapse'],
    suggestions: ['suggest'],
  },
  hitKeys: {
    highlighting: ['highlight'],
    sourceFiltering: ['_source', 'fields', 'docvalue_fields'],
  },
  sortOptions: {
    geo: ['_geo_distance'],
    collation: ['locale', 'numeric'],
    nested: ['nested'],
  },
  languages: {},
};

/** The feature that has each service. */
export const SERVICE_FEATURES: Readonly<Record<keyof FeatureServices, string>> = {
  aggregations: 'aggregations',
  analysis: 'customAnalysis',
  dateMath: 'dateMath',
  explain: 'explain',
  lookups: 'lookups',
  namedQuery: 'scoring',
  geoDistances: 'geo',
  nestedScope: 'nested',
};
