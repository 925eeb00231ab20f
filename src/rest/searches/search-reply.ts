import { aggregate, pageOf, present } from '../../search/execute.js';
import { collect, type Ranked } from '../../search/hits/collect.js';
import type { Row } from '../../search/view.js';
import type { Hit } from '../../search/types/result.js';
import { type Data, isRecord } from '../../values.js';
import { PRIMARY_TERM } from '../documents/prepare-write.js';
import { routingOf } from '../documents/stored-source.js';
import { searching } from './search-errors.js';
import type { Search } from './search-request.js';
import type { SearchTarget } from './search-target.js';
import { shortestFloat, toServerValue } from './sort-spelling.js';

/** What a hit or a result carries in the server's shape, and so passes through. */
const HIT_PARTS = ['highlight', 'inner_hits', 'matched_queries'];
const RESULT_PARTS = ['aggregations', 'suggest'];

/** Takes `marks`, which the server lacks, from the hits of `inner_hits` and `top_hits`. */
function withoutMarks(value: unknown, isHit = false): unknown {
  if (Array.isArray(value)) return value.map((item) => withoutMarks(item, isRecord(item) && '_id' in item));
  if (!isRecord(value)) return value;
  const members = Object.entries(value).filter(([key]) => !isHit || key !== 'marks');
  return Object.fromEntries(
    members.map(([key, each]) => [key, isHit && key !== 'inner_hits' ? each : withoutMarks(each)]),
  );
}

const pick = (from: object, keys: readonly string[]): Data =>
  Object.fromEntries(keys.map((key) => [key, withoutMarks((from as Data)[key])]));

export function searchedShards({ indices }: SearchTarget): Data {
  const total = indices.reduce((sum, index) => sum + index.shards(true).successful, 0);
  return { total, successful: total, skipped: 0, failed: 0 };
}

/** The engine gives the hit of a group with no value a null for the `collapse` field, and the server nothing. */
function presentFields({ fields = {} }: Hit<unknown>): Data | undefined {
  const present = Object.entries(fields).filter(([, values]) => values[0] !== null);
  return present.length ? Object.fromEntries(present) : undefined;
}

function describeHit(search: Search, hit: Hit<unknown>, found: Row): Data {
  const { index, row } = search.target.originOf(found);
  return {
    _index: index.name,
    _id: search.showsId ? row.id : undefined,
    _version: search.showsVersion ? row.version : undefined,
    ...(search.showsSeqNo && { _seq_no: row.seqNo, _primary_term: PRIMARY_TERM }),
    _score: hit.score && shortestFloat(hit.score),
    _routing: routingOf(row),
    _source: search.readSource(row),
    ...pick(hit, HIT_PARTS),
    fields: presentFields(hit),
    sort: search.sort.length ? hit.sort!.map((value, i) => toServerValue(value, search.sort[i])) : undefined,
  };
}

/** The best score among all the matches, if the server would have kept track of it. */
function maxScore({ target, request, plan, sort }: Search, { entries }: Ranked): number | null {
  if (!target.indices.length) return 0;
  if (!entries.length) return null;
  if (!sort.length) return shortestFloat(entries[0].score);
  if (String(request.track_scores) !== 'true') return null;
  const byScore = target.compile({ query: request.query, post_filter: request.post_filter, size: plan.size });
  return shortestFloat(collect(byScore, target.view, 1).entries[0].score);
}

function describeTotal({ trackedTotal }: Search, total: number, asNumber: boolean): unknown {
  if (trackedTotal < 0) return asNumber ? -1 : undefined;
  return asNumber ? total : { value: Math.min(total, trackedTotal), relation: total > trackedTotal ? 'gte' : 'eq' };
}

/** Ranks the hits up to the end of the request's page, or with `all` every one. */
export function rank({ plan, target }: Search, all: boolean): Ranked {
  return searching(() => collect(plan, target.view, all ? Infinity : plan.size && plan.from + plan.size));
}

/** The reply that shows one page of `ranked`, without `took`. Only the first page has aggregations. */
export function describePage(search: Search, ranked: Ranked, page: number, totalAsNumber: boolean): Data {
  const { target, request } = search;
  const plan = { ...search.plan, from: search.plan.from + page * search.plan.size };
  const named = Object.keys(request.aggs ?? request.aggregations ?? {});
  const aggregates = page === 0 && target.indices.length > 0 && named.length > 0;
  const result = searching(() =>
    present(plan, target.view, ranked, aggregates ? aggregate(plan, target.view) : undefined),
  );
  const entries = pageOf(plan, ranked);
  return {
    timed_out: false,
    _shards: searchedShards(target),
    hits: {
      total: describeTotal(search, result.total, totalAsNumber),
      max_score: maxScore(search, ranked),
      hits: result.hits.map((hit, i) => describeHit(search, hit, entries[i].row)),
    },
    ...pick(result, RESULT_PARTS),
  };
}
