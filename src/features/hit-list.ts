import type { Context } from '../search/context.js';
import type { Input } from '../input.js';
import { compileHitKeys } from '../search/fetch.js';
import { type Entry, Ranking } from '../search/hits/ranking.js';
import { BY_SCORE, compileSort } from '../search/hits/sort.js';
import { type NestedRow, scopeOf } from '../search/mapping/nested-row.js';
import { checkIdleKeys, IDLE_KEYS, SERVER_KEYS } from '../search/plan.js';
import type { Query } from '../search/queries/query.js';
import type { HitDetails, InnerHit, InnerHits, NestedIdentity } from '../search/types/result.js';
import type { Data } from '../values.js';
import type { Row } from '../search/view.js';

/** A compiled list of hits inside a result: `inner_hits`, or the `top_hits` aggregation. */
export interface HitList {
  /** Makes the entries of rows, and orders them. */
  readonly ranking: Ranking;
  /** How many of the first entries `present` reads. */
  readonly capacity: number;
  /** If this is off, entries may be given any score. */
  readonly showsScore: boolean;
  /** The frozen result, from the first entries in order. `more` adds to each hit. */
  present(entries: readonly Entry[], total: number, more?: (row: Row) => HitDetails | undefined): InnerHits;
}

const PARAMETERS = ['name', 'from', 'size', 'sort', 'track_scores', 'ignore_unmapped'];

function identityOf(row: Row, inner?: NestedIdentity): NestedIdentity | undefined {
  if (!scopeOf(row)) return inner;
  const { path, parent, offset } = row as NestedRow;
  const field = path.slice(scopeOf(parent) ? scopeOf(parent).length + 1 : 0);
  return identityOf(parent, Object.freeze({ field, offset, ...(inner && { _nested: inner }) }));
}

/** A hit's `inner_hits` with one more list. */
export function withInnerHits({ inner_hits = {} }: HitDetails, name: Input, list: InnerHits): HitDetails {
  const key = name.string();
  if (Object.hasOwn(inner_hits, key)) name.fail(`two inner_hits have the name "${key}"; give each its own`);
  return { inner_hits: Object.freeze({ ...inner_hits, [key]: list }) };
}

/** Reads the options of a list of hits. `query` is what its `highlight` marks. */
export function compileHitList(options: Input, context: Context, query: Query): HitList {
  const known = [...PARAMETERS, ...SERVER_KEYS, ...IDLE_KEYS, ...context.mapping.features.names('hitKeys')];
  checkIdleKeys(options, options.keys(known));
  const from = options.at('from').integer(0);
  const capacity = from + options.at('size').size(3);
  const sort = compileSort(options.at('sort'), context);
  const showsScore =
    options.at('track_scores').boolean() || !sort.length || sort.some(({ name }) => name === '_score');
  const steps = compileHitKeys(options, context, query);
  const hasSource = options.at('_source').value !== false;

  function hitOf({ row, score, keys }: Entry, more: HitDetails | undefined): InnerHit {
    const added: HitDetails & { doc?: Data } = { ...more };
    for (const step of steps) Object.assign(added, step(row, added));
    const { doc = row.doc, ...details } = added;
    const path = scopeOf(row);
    return Object.freeze({
      _index: context.mapping.indexOf?.(row) ?? options.index!,
      _id: row.id,
      ...(path && { _nested: identityOf(row) }),
      _score: showsScore ? score : null,
      ...(hasSource && { _source: path ? ((doc[path] as Data) ?? Object.freeze({})) : doc }),
      ...(sort.length > 0 && { sort: Object.freeze(keys) }),
      ...details,
    });
  }

  return {
    ranking: new Ranking(sort.length ? sort : [BY_SCORE], false),
    capacity,
    showsScore,
    present(entries, total, more) {
      const hits = entries.slice(from, capacity).map((entry) => hitOf(entry, more?.(entry.row)));
      const best = showsScore && entries.length ? entries.reduce((max, { score }) => Math.max(max, score), 0) : null;
      return Object.freeze({
        hits: Object.freeze({
          total: Object.freeze({ value: total, relation: 'eq' }),
          max_score: best,
          hits: Object.freeze(hits),
        }),
      });
    },
  };
}
