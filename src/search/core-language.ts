import type { FeatureDefinition } from './feature.js';
import { CORE_FIELD_TYPES } from './mapping/field-types.js';
import { CORE_CLAUSES } from './queries/core-clauses.js';

/** The part of the request language that every store has, in the shape of a feature. */
export const CORE_LANGUAGE: FeatureDefinition = { name: 'core', clauses: CORE_CLAUSES, fieldTypes: CORE_FIELD_TYPES };
