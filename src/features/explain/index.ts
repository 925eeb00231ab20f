import type { FeatureDefinition } from '../../search/feature.js';
import { explainId } from './explain-id.js';

export const EXPLAIN: FeatureDefinition = { name: 'explain', explain: explainId };
