import type { FeatureDefinition } from '../../search/feature.js';
import { fuzzyClause } from './fuzzy.js';
import { matchBoolPrefixClause, matchClause, matchPhraseClause, multiMatchClause } from './match.js';
import { textType } from './text-type.js';

export const FULL_TEXT: FeatureDefinition = {
  name: 'fullText',
  clauses: {
    match: matchClause,
    match_phrase: matchPhraseClause,
    match_bool_prefix: matchBoolPrefixClause,
    multi_match: multiMatchClause,
    fuzzy: fuzzyClause,
  },
  fieldTypes: { text: textType },
};
