import type { FeatureDefinition } from '../../search/feature.js';
import { FULL_TEXT } from '../full-text/index.js';
import { queryStringClause, simpleQueryStringClause } from './clauses.js';

export const QUERY_STRING: FeatureDefinition = {
  name: 'queryString',
  includes: [FULL_TEXT],
  clauses: { query_string: queryStringClause, simple_query_string: simpleQueryStringClause },
};
