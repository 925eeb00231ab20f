import type { Hit, HitDetails, SearchResult } from '../../search/types/result.js';
import type { Data } from '../../values.js';
import type { RawVersion, Version } from './document-version.js';
import type { Transport } from './transport.js';

export interface ServerHit extends Version, Pick<Hit, 'score' | 'sort'> {
  /** With a `_source` in the request, only a part of the document. */
  readonly doc: Data;
  readonly details: HitDetails | undefined;
}

/** The parts of a response that are the same on every page. */
export interface Summary {
  readonly total: number;
  readonly aggregations: object | undefined;
  readonly suggest: SearchResult['suggest'];
}

export interface SearchResponse extends Summary {
  readonly hits: readonly ServerHit[];
  /** Whether more may match than `total`. */
  readonly atLeast: boolean;
  readonly pitId: string | undefined;
}

export interface RawHit extends RawVersion, HitDetails {
  readonly _score?: number | null;
  readonly sort?: Hit['sort'];
}

interface RawTotal {
  readonly value?: number;
  readonly relation?: 'eq' | 'gte';
}

export interface RawResponse extends Partial<Omit<Summary, 'total'>> {
  readonly timed_out?: boolean;
  readonly _shards?: { readonly failed?: number };
  readonly hits?: { readonly hits?: readonly RawHit[]; readonly total?: number | RawTotal };
  readonly pit_id?: string;
}

const DETAILS = ['highlight', 'fields', 'matched_queries', 'inner_hits'] as const;

export function deepFreeze<V>(value: V): V {
  if (typeof value === 'object' && value) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** Whether a request asks for less than whole documents. */
export function isProjection({ _source }: Data): boolean {
  return _source !== undefined && _source !== true;
}

/** Checks that a response is complete, and freezes its parts. */
export function readResponse(
  body: RawResponse,
  request: Data,
  transport: Transport,
  readVersion: (raw: RawHit) => Version & { doc: Data },
): SearchResponse {
  if (!Array.isArray(body.hits?.hits)) throw transport.unreadable();
  if (body.timed_out || body._shards?.failed) {
    const why = body.timed_out ? 'the search timed out' : `${body._shards!.failed} of the shards failed`;
    throw transport.fault(`${why}, so the answer is incomplete`, { status: 200 });
  }
  const { total } = body.hits;
  const { value, relation }: RawTotal = typeof total === 'number' ? { value: total } : { ...total };
  if (value === undefined && request.track_total_hits !== false) throw transport.unreadable('has no total');
  const hitOf = (raw: RawHit): ServerHit => {
    const keys = DETAILS.filter((key) => raw[key]);
    const details = keys.length ? Object.fromEntries(keys.map((key) => [key, deepFreeze(raw[key])])) : undefined;
    return { ...readVersion(raw), score: raw._score ?? null, sort: deepFreeze(raw.sort), details };
  };
  return {
    hits: body.hits.hits.map(hitOf),
    total: value ?? 0,
    atLeast: relation === 'gte',
    aggregations: deepFreeze(body.aggregations),
    suggest: deepFreeze(body.suggest),
    pitId: body.pit_id,
  };
}
