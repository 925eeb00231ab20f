import type { FeatureDefinition } from '../../search/feature.js';

export const NESTED: FeatureDefinition = { name: 'nested' };
