import type { FeatureDefinition } from '../../search/feature.js';

export const SUGGESTIONS: FeatureDefinition = { name: 'suggestions' };
