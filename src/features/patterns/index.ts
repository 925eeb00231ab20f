import type { FeatureDefinition } from '../../search/feature.js';
import { prefixClause } from './prefix.js';
import { regexpClause } from './regexp.js';
import { wildcardClause } from './wildcard.js';

export const PATTERNS: FeatureDefinition = {
  name: 'patterns',
  clauses: { prefix: prefixClause, wildcard: wildcardClause, regexp: regexpClause },
};
