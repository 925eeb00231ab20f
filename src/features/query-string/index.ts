import type { FeatureDefinition } from '../../search/feature.js';
import { DATE_MATH } from '../date-math/index.js';
import { FULL_TEXT } from '../full-text/index.js';
import { queryStringClause, simpleQueryStringClause } from './clauses.js';

export const QUERY_STRING: FeatureDefinition = {
  name: 'queryString',
  includes: [FULL_TEXT, DATE_MATH],
  clauses: { query_string: queryStringClause, simple_query_string: simpleQueryStringClause },
};
