import { memoize } from '../algorithms/memoize.js';
import type { AggregationPlan } from './aggregator.js';
import { Context } from './context.js';
import type { Result } from './execute.js';
import type { FeatureSet } from './feature.js';
import { compileHitKeys, fetchHits } from './fetch.js';
import type { Ranked } from './hits/collect.js';
import { decodeCursor, sortSignature } from './hits/cursor.js';
import { type Entry, type Place, Ranking } from './hits/ranking.js';
import { BY_INSERTION, BY_SCORE, compileSort, requestedValue } from './hits/sort.js';
import type { Input } from '../input.js';
import type { Mapping } from './mapping/mapping.js';
import { compileQuery } from './queries/clause.js';
import { bool } from './queries/compound.js';
import { MATCH_ALL, type Query } from './queries/query.js';
import type { View } from './view.js';

/** A compiled request. */
export interface Plan {
  /** What the aggregations see. */
  readonly query: Query;
  /** The query and the `post_filter`: what the hits are. */
  readonly hitQuery: Query;
  readonly aggregations: AggregationPlan | undefined;
  readonly ranking: Ranking;
  /** Hits come strictly after this place. */
  readonly start: Place | undefined;
  readonly from: number;
  readonly size: number;
  /** The score of every hit, or `undefined` if hits must be scored one by one. */
  readonly fixedScore: number | undefined;
  readonly showsScore: boolean;
  readonly showsSort: boolean;
  readonly sortSignature: number;
  readonly context: Context;
  /** Set by a feature that ranks the hits its own way. A live search then calls it at each refresh that touches it. */
  readonly collect?: (plan: Plan, view: View, capacity: number) => Ranked;
  /**
   * Set by features that add to a finished result, as the server's fetch phase does. `page` has an entry for each hit.
   * A live search calls it after each refresh that touches it, and stays silent if `shareResult` finds no difference.
   */
  readonly fetch?: (result: Result, page: readonly Entry[], view: View) => Result;
}

const PARAMETERS = [
  'query',
  'post_filter',
  'sort',
  'from',
  'size',
  'search_after',
  'cursor',
  'aggs',
  'aggregations',
  'track_scores',
];

/** Keys that only tune a server, or ask for what it alone keeps. */
export const SERVER_KEYS = [
  'track_total_hits',
  'timeout',
  'terminate_after',
  'stats',
  'version',
  'seq_no_primary_term',
  'stored_fields',
];

/** Keys that builders emit although they are off or empty. Anything more is beyond a local index. */
export const IDLE_KEYS = ['explain', 'profile', 'script_fields', 'runtime_mappings', 'rescore', 'indices_boost', 'ext'];

/** Refuses an idle key that asks for something. */
export function checkIdleKeys(request: Input, keys: readonly string[]): void {
  for (const key of keys) {
    if (!IDLE_KEYS.includes(key)) continue;
    const input = request.at(key);
    const asks = typeof input.value === 'object' ? Object.keys(input.value ?? {}).length : input.boolean();
    if (asks) input.fail('only a server can do this; leave it out');
  }
}

const knownKeysOf = /* @__PURE__ */ memoize((features: FeatureSet) =>
  PARAMETERS.concat(SERVER_KEYS, IDLE_KEYS, features.names('requestKeys'), features.names('hitKeys')),
);

export function compile(request: Input, mapping: Mapping, now: number): Plan {
  const { features } = mapping;
  const keys = request.keys(knownKeysOf(features));
  const context = new Context(mapping, now);
  const queryAt = (key: string): Query | undefined =>
    request.at(key).given ? compileQuery(request.at(key), context) : undefined;
  const query = queryAt('query') ?? MATCH_ALL;
  const postFilter = queryAt('post_filter');
  // Taken now, because clauses in a sort or an aggregation add nothing to the hits.
  const clauseSteps = [...context.fetchSteps];
  const size = request.at('size').size(10);
  let from = request.at('from').integer(0);

  const sort = compileSort(request.at('sort'), context);
  const showsSort = sort.length > 0;
  const showsScore = request.at('track_scores').boolean() || !showsSort || sort.some(({ name }) => name === '_score');
  const fixedScore = !showsScore || !size ? 0 : query.score === undefined ? undefined : Math.fround(query.score);
  if (!showsSort) sort.push(fixedScore === undefined ? BY_SCORE : BY_INSERTION);

  const cursor = request.at('cursor').given ? decodeCursor(request.at('cursor'), sort) : undefined;
  const ranking = new Ranking(sort, !!cursor?.backward);
  const after = request.at('search_after');
  let start: Place | undefined;
  if (cursor) {
    // A cursor says where its page starts, whatever the request said about the first page.
    from = 0;
    start = cursor.beyond && ranking.place(cursor.beyond.keys, cursor.beyond.order);
  } else if (after.given) {
    const values = after.limitedItems();
    if (!showsSort || values.length !== sort.length) after.fail('expected a sort, and one value for each of its keys');
    if (from) request.at('from').fail('must be 0 with search_after');
    start = ranking.place(values.map((value, i) => requestedValue(sort[i].field, value, context)), Infinity);
  }

  const aggs = request.at(request.at('aggs').given ? 'aggs' : 'aggregations');
  const aggregate = aggs.given ? features.require('aggregations', 'an aggregation', aggs) : undefined;
  let plan: Plan = {
    query,
    hitQuery: postFilter ? bool({ must: [query], filter: [postFilter] }) : query,
    aggregations: aggregate?.(request, context, query),
    ranking,
    start,
    from,
    size,
    fixedScore,
    showsScore,
    showsSort,
    sortSignature: sortSignature(sort),
    context,
  };
  if (!clauseSteps.length && keys.every((key) => PARAMETERS.includes(key))) return plan;

  checkIdleKeys(request, keys);
  const steps = [...clauseSteps, ...compileHitKeys(request, context, query)];
  if (steps.length) plan = { ...plan, fetch: fetchHits(steps) };
  for (const key of features.names('requestKeys')) {
    const input = request.at(key);
    if (input.given) plan = features.find('requestKeys', key, input)!(input, plan, request);
  }
  return plan;
}
