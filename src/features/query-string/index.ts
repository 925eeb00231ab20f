import type { FeatureDefinition } from '../../search/feature.js';

export const QUERY_STRING: FeatureDefinition = { name: 'queryString' };
