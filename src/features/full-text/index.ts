import type { FeatureDefinition } from '../../search/feature.js';
import { fuzzyClause } from './fuzzy.js';
import { matchBoolPrefixClause, matchClause, matchPhraseClause, matchPhrasePrefixClause } from './match.js';
import { multiMatchClause } from './multi-match.js';
import { textType } from './text-type.js';

export const FULL_TEXT: FeatureDefinition = {
  name: 'fullText',
  clauses: {
    match: matchClause,
    match_phrase: matchPhraseClause,
    match_phrase_prefix: matchPhrasePrefixClause,
    match_bool_prefix: matchBoolPrefixClause,
    multi_match: multiMatchClause,
    fuzzy: fuzzyClause,
  },
  fieldTypes: { text: textType },
};
