import { describe } from '../../errors.js';
import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import { type Clause, COMMON_PARAMETERS, compileQuery, withBoost, withName } from '../../search/queries/clause.js';
import { MATCH_ALL, type Query } from '../../search/queries/query.js';
import { decayFunction, exp, gauss, linear } from './decay.js';
import { atLeast } from './min-score.js';
import { flagsOf, rescored } from './rescored.js';
import { fieldValueFactor, randomScore, type ScoreFunction } from './score-functions.js';

const PARAMETERS = ['query', 'functions', 'score_mode', 'boost_mode', 'max_boost', 'min_score'];

const FUNCTIONS: Readonly<Record<string, (body: Input, context: Context) => ScoreFunction>> = {
  field_value_factor: fieldValueFactor,
  random_score: randomScore,
  gauss: (body, context) => decayFunction(gauss, body, context),
  exp: (body, context) => decayFunction(exp, body, context),
  linear: (body, context) => decayFunction(linear, body, context),
};

type Operation = (a: number, b: number) => number;
const multiply: Operation = (a, b) => a * b;
const sum: Operation = (a, b) => a + b;
const min: Operation = (a, b) => Math.min(a, b);
const max: Operation = (a, b) => Math.max(a, b);
/** How the functions' values are joined. For `avg` the sum is then divided by the sum of the weights. */
const SCORE_MODES: Readonly<Record<string, Operation>> = { multiply, sum, min, max, avg: sum, first: (a) => a };
/** How the query's score and the joined value make the score. */
const BOOST_MODES: Readonly<Record<string, Operation>> = {
  multiply, sum, min, max, avg: (a, b) => (a + b) / 2, replace: (_, b) => b,
};

interface Weighted {
  readonly filter: Query | undefined;
  readonly weight: number;
  readonly valueOf: ScoreFunction;
  readonly at: Input;
}

function weighted(at: Input, context: Context): Weighted {
  const kinds = Object.keys(FUNCTIONS).filter((kind) => at.at(kind).given);
  if (kinds.length > 1) at.fail(`expected one function, got ${kinds.join(', ')}; list each under "functions"`);
  if (!kinds.length && !at.at('weight').given) at.fail('expected a function or a weight');
  context.countClauses(1, at);
  return {
    filter: at.at('filter').given ? compileQuery(at.at('filter'), context) : undefined,
    weight: at.at('weight').number(1, 0),
    valueOf: kinds.length ? FUNCTIONS[kinds[0]](at.at(kinds[0]), context) : () => 1,
    at,
  };
}

function functionsOf(body: Input, context: Context): Weighted[] {
  const kinds = ['weight', ...Object.keys(FUNCTIONS)];
  body.keys([...PARAMETERS, ...kinds, ...COMMON_PARAMETERS]);
  const listed = body.at('functions').limitedItems();
  for (const item of listed) item.keys([...kinds, 'filter', '_name']);
  const inline = kinds.some((kind) => body.at(kind).given);
  if (inline && listed.length) body.fail('expected one function or a list of "functions", not both');
  return (inline ? [body] : listed).map((item) => weighted(item, context));
}

export const functionScoreClause: Clause = (body, context) => {
  const functions = functionsOf(body, context);
  const query = body.at('query').given ? compileQuery(body.at('query'), context) : MATCH_ALL;
  const askedMode = body.at('score_mode').choice(Object.keys(SCORE_MODES), 'multiply');
  // The server takes a lone function as it is, so that `avg` does not cancel its weight.
  const scoreMode = functions.length === 1 && (functions[0].filter ?? MATCH_ALL) === MATCH_ALL ? 'first' : askedMode;
  const join = SCORE_MODES[scoreMode];
  const apply = BOOST_MODES[body.at('boost_mode').choice(Object.keys(BOOST_MODES), 'multiply')];
  const most = body.at('max_boost').number(Infinity, 0);
  // Inside another clause a row may yet be ruled out, and the server would never have scored it.
  const strict = body.path === 'query.function_score';

  const scored: Query = {
    test: query.test,
    prepare(view, boost) {
      if (!boost) return query.prepare(view, 0);
      const filters = functions.map(({ filter }) => filter && flagsOf(filter, view));
      // As on the server, a boost multiplies the query's score and not the functions' values.
      return rescored(query.prepare(view, boost), view, (segment) => {
        const applies = filters.map((flagsIn) => flagsIn?.(segment));
        return (score, position) => {
          const row = segment.rows[position];
          let total: number | undefined;
          let weights = 0;
          for (let i = 0; i < functions.length && (total === undefined || scoreMode !== 'first'); i++) {
            if (applies[i]?.[position] === 0) continue;
            const { valueOf, weight, at } = functions[i];
            let value = valueOf(row);
            if (typeof value === 'string') value = strict ? at.fail(`document ${describe(row.id)} ${value}`) : 0;
            total = total === undefined ? value * weight : join(total, value * weight);
            weights += weight;
          }
          if (total === undefined || (join === sum && !weights)) total = 1;
          else if (scoreMode === 'avg') total /= weights;
          return apply(score, Math.min(total, most));
        };
      });
    },
    score: undefined,
    anchor: query.anchor,
    parts: [query],
  };
  const all = withBoost(functions.length ? scored : query, body);
  const minimum = body.at('min_score');
  return withName(minimum.given ? atLeast(all, minimum, context) : all, body, context);
};
