import type { FeatureDefinition } from '../../search/feature.js';
import type { Engine } from '../../store/engine.js';
import { LookupJoin } from './lookup-join.js';

export const LOOKUPS: FeatureDefinition = { name: 'lookups', lookups: (engine: Engine) => new LookupJoin(engine) };
