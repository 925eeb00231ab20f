import type { FeatureDefinition } from '../../search/feature.js';

export const SCORING: FeatureDefinition = { name: 'scoring' };
