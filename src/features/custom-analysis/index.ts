import type { FeatureDefinition } from '../../search/feature.js';
import { FULL_TEXT } from '../full-text/index.js';
import { ANALYSIS } from './chains.js';
import { searchAsYouType } from './search-as-you-type.js';

export const CUSTOM_ANALYSIS: FeatureDefinition = {
  name: 'customAnalysis',
  includes: [FULL_TEXT],
  fieldTypes: { search_as_you_type: searchAsYouType },
  analysis: ANALYSIS,
};
