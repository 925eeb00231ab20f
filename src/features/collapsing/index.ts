import type { FeatureDefinition } from '../../search/feature.js';
import { collapse } from './collapse.js';

export const COLLAPSING: FeatureDefinition = { name: 'collapsing', requestKeys: { collapse } };
