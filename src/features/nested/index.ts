import type { FeatureDefinition } from '../../search/feature.js';
import { nestedClause } from './nested-query.js';
import { nestedScope } from './nested-scope.js';
import { nestedSort } from './nested-sort.js';

export const NESTED: FeatureDefinition = {
  name: 'nested',
  clauses: { nested: nestedClause },
  // The mapping makes no field of this type. It only needs to know that the store can search what lies inside.
  fieldTypes: { nested: () => ({ type: 'opaque', convert: () => undefined }) },
  sortOptions: { nested: nestedSort },
  nestedScope,
};
