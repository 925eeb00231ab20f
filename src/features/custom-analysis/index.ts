import type { FeatureDefinition } from '../../search/feature.js';

export const CUSTOM_ANALYSIS: FeatureDefinition = { name: 'customAnalysis' };
