import type { FeatureDefinition } from '../../search/feature.js';

export const COLLATION: FeatureDefinition = { name: 'collation' };
