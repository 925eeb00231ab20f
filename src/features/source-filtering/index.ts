import type { FeatureDefinition } from '../../search/feature.js';

export const SOURCE_FILTERING: FeatureDefinition = { name: 'sourceFiltering' };
