import type { FeatureDefinition } from '../../search/feature.js';
import { boostingClause } from './boosting.js';
import { disMaxClause } from './dis-max.js';
import { functionScoreClause } from './function-score.js';
import { minScoreKey } from './min-score.js';
import { namedQuery } from './named-query.js';

export const SCORING: FeatureDefinition = {
  name: 'scoring',
  clauses: { dis_max: disMaxClause, boosting: boostingClause, function_score: functionScoreClause },
  requestKeys: { min_score: minScoreKey },
  namedQuery,
};
