import { memoize } from '../../algorithms/memoize.js';
import type { FeatureDefinition } from '../../search/feature.js';
import { fieldValues } from './field-values.js';
import { sourceFilter } from './source-filter.js';

export const SOURCE_FILTERING: FeatureDefinition = {
  name: 'sourceFiltering',
  hitKeys: {
    _source(input) {
      const project = memoize(sourceFilter(input));
      return (row) => ({ doc: project(row.doc) });
    },
    fields: /* @__PURE__ */ fieldValues(false),
    docvalue_fields: /* @__PURE__ */ fieldValues(true),
  },
};
