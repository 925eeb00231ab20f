import type { FeatureDefinition } from '../../search/feature.js';

export const COLLAPSING: FeatureDefinition = { name: 'collapsing' };
