import type { Feature } from '../search/feature.js';
import { AGGREGATIONS } from './aggregations/index.js';
import { COLLAPSING } from './collapsing/index.js';
import { COLLATION } from './collation/index.js';
import { CUSTOM_ANALYSIS } from './custom-analysis/index.js';
import { DATE_MATH } from './date-math/index.js';
import { EXPLAIN } from './explain/index.js';
import { FULL_TEXT } from './full-text/index.js';
import { GEO } from './geo/index.js';
import { HIGHLIGHTING } from './highlighting/index.js';
import { LOOKUPS } from './lookups/index.js';
import { NESTED } from './nested/index.js';
import { PATTERNS } from './patterns/index.js';
import { QUERY_STRING } from './query-string/index.js';
import { SCORING } from './scoring/index.js';
import { SOURCE_FILTERING } from './source-filtering/index.js';
import { SUGGESTIONS } from './suggestions/index.js';

/** The `aggs` of a request: facets, histograms and metrics. It includes `dateMath`. */
export const aggregations: Feature = AGGREGATIONS;

/** The `collapse` key of a request: one hit for each value of a field. */
export const collapsing: Feature = COLLAPSING;

/** Sorting for people: the `icu_collation_keyword` field type, and `locale` on a sort key. */
export const collation: Feature = COLLATION;

/** Analysers defined in `settings.analysis`, and the `search_as_you_type` field type. */
export const customAnalysis: Feature = CUSTOM_ANALYSIS;

/** Date math such as `now-5m`, date formats other than ISO, and `time_zone`. */
export const dateMath: Feature = DATE_MATH;

/** `index.explain`, which tells why a document is or is not in a result. */
export const explain: Feature = EXPLAIN;

/** The `match` clauses and `fuzzy`, the `text` field type and the built-in analysers. */
export const fullText: Feature = FULL_TEXT;

/** The `geo_point` field type, with its queries, sort and aggregation. */
export const geo: Feature = GEO;

/** The `highlight` key of a request, which gives `hit.highlight` and `hit.marks`. */
export const highlighting: Feature = HIGHLIGHTING;

/** The `lookups` option of an index: search, sort and facet by the documents of other indices. */
export const lookups: Feature = LOOKUPS;

/** The `nested` field type, with its query, sort and `inner_hits`. */
export const nested: Feature = NESTED;

/** The `prefix`, `wildcard` and `regexp` clauses. */
export const patterns: Feature = PATTERNS;

/** The `query_string` and `simple_query_string` clauses. */
export const queryString: Feature = QUERY_STRING;

/** The `dis_max`, `boosting` and `function_score` clauses, and `min_score`. */
export const scoring: Feature = SCORING;

/** The `_source` key of a request, which gives hits only some of their fields. */
export const sourceFiltering: Feature = SOURCE_FILTERING;

/** The `suggest` key of a request, and the `completion` field type. */
export const suggestions: Feature = SUGGESTIONS;
