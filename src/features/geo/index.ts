import type { FeatureDefinition } from '../../search/feature.js';

export const GEO: FeatureDefinition = { name: 'geo' };
