import type { FeatureDefinition } from '../../search/feature.js';

export const HIGHLIGHTING: FeatureDefinition = { name: 'highlighting' };
