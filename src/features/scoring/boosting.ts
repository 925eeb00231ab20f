import { compileQuery, withParameters } from '../../search/queries/clause.js';
import { flagsOf, rescored } from './rescored.js';

export const boostingClause = /* @__PURE__ */ withParameters(
  ['positive', 'negative', 'negative_boost'],
  (body, context) => {
    const [positive, negative] = ['positive', 'negative'].map((key) => compileQuery(body.at(key), context));
    const factor = body.at('negative_boost').number(undefined, 0);
    return {
      test: positive.test,
      prepare(view, boost) {
        const match = positive.prepare(view, boost);
        if (!boost) return match;
        const demotedIn = flagsOf(negative, view);
        return rescored(match, view, (segment) => {
          const demoted = demotedIn(segment);
          return (score, position) => (demoted[position] ? score * factor : score);
        });
      },
      score: undefined,
      anchor: positive.anchor,
      parts: [positive],
    };
  },
);
