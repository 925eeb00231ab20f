import { NeartimeError } from '../../errors.js';
import type { Hit } from '../../search/types/result.js';
import { type Data, isRecord } from '../../values.js';
import { generateId } from '../../store/writes/ids.js';
import type { DateCodec, Spellings } from './date-codec.js';
import type { WideNumbers } from './wide-numbers.js';
import type { Transport } from './transport.js';

/** One state of one document on the server. */
export interface Version {
  readonly id: string;
  /** `undefined` if the document does not exist. */
  readonly doc: Data | undefined;
  readonly version: number;
  /** -1 if the document was not found: a read does not tell when it was deleted. */
  readonly seqNo: number;
  readonly primaryTerm: number;
  readonly token?: string;
  readonly wide?: WideNumbers;
  readonly spellings?: Spellings;
}

export interface ServerHit extends Version, Omit<Hit, 'doc'> {
  readonly doc: Data;
}

export interface SearchResponse {
  readonly hits: readonly ServerHit[];
  readonly total: number;
  /** Whether more may match than `total`. */
  readonly atLeast: boolean;
  readonly aggregations: object | undefined;
  readonly pitId: string | undefined;
}

interface RawDoc {
  readonly _id: string;
  readonly _source?: unknown;
  readonly _version: number;
  readonly _seq_no: number;
  readonly _primary_term: number;
  readonly _token?: string;
  readonly _score?: number | null;
  readonly sort?: Hit['sort'];
  readonly found?: boolean;
  readonly error?: { readonly type?: string };
}

interface Total {
  readonly value?: number;
  readonly relation?: 'eq' | 'gte';
}

interface RawAnswer {
  readonly timed_out?: boolean;
  readonly _shards?: { readonly failed?: number };
  readonly hits?: { readonly hits?: readonly RawDoc[]; readonly total?: number | Total };
  readonly aggregations?: object;
  readonly pit_id?: string;
}

/** How many ids go into one `_mget`, and how many writes into one `_bulk`. */
export const BATCH_SIZE = 1000;

/** An item of `_mget` has no status, so its passing faults are told by name. */
const PASSING = /shard|node|reject|circuit/;

export function absent(id: string): Version {
  return { id, doc: undefined, version: 0, seqNo: -1, primaryTerm: 0 };
}

function deepFreeze<V>(value: V): V {
  if (typeof value === 'object' && value) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** The reading endpoints of one index. Each call is one try. */
export class IndexClient {
  /** Keeps searches, and the reads that ask what they would see, on the same copy of each shard. */
  readonly preference = `preference=${generateId()}`;
  readonly #transport: Transport;
  readonly #codec: DateCodec;
  readonly #previous: (id: string) => Data | undefined;

  constructor(transport: Transport, codec: DateCodec, previous: (id: string) => Data | undefined) {
    this.#transport = transport;
    this.#codec = codec;
    this.#previous = previous;
  }

  /** The newest version of each document, or why it could not be read. */
  async get(ids: readonly string[], signal: AbortSignal): Promise<(Version | NeartimeError)[]> {
    const { docs, wide } = await this.#mget(ids, '', signal);
    return docs.map((raw, i) => {
      try {
        if (!this.#found(raw)) return absent(ids[i]);
        if (String(raw._id ?? ids[i]) !== ids[i]) return this.#transport.unreadable('is about another id', ids[i]);
        return this.#version(ids[i], raw, wide);
      } catch (error) {
        return error as NeartimeError;
      }
    });
  }

  /** The `seqNo` of each document, or -1: the newest, or else the one that searches see. */
  async seqNos(ids: readonly string[], realtime: boolean, signal: AbortSignal): Promise<Map<string, number>> {
    const { docs } = await this.#mget(ids, `?realtime=${realtime}&_source=false&${this.preference}`, signal);
    return new Map(docs.map((raw, i) => [ids[i], this.#found(raw) ? raw._seq_no : -1]));
  }

  /** A request with a `pit` may name neither the index nor a preference. */
  async search(request: Data, signal: AbortSignal): Promise<SearchResponse> {
    const transport = this.#transport;
    const search = '/_search?allow_partial_search_results=false';
    const { body, wide } = await transport.send<RawAnswer>({
      path: request.pit ? search : `${transport.indexPath}${search}&${this.preference}`,
      body: { track_total_hits: true, ...request, version: true, seq_no_primary_term: true },
      signal,
    });
    if (!Array.isArray(body.hits?.hits)) throw transport.unreadable();
    if (body.timed_out || body._shards?.failed) {
      const why = body.timed_out ? 'the search timed out' : `${body._shards!.failed} of the shards failed`;
      throw transport.fault(`${why}, so the answer is incomplete`, { status: 200 });
    }
    const { total } = body.hits;
    const { value, relation }: Total = typeof total === 'number' ? { value: total } : { ...total };
    if (value === undefined && request.track_total_hits !== false) throw transport.unreadable('has no total');
    const hitOf = (raw: RawDoc): ServerHit => ({
      ...this.#version(String(raw._id), raw, wide),
      score: raw._score ?? null,
      sort: deepFreeze(raw.sort),
    });
    return {
      hits: body.hits.hits.map(hitOf),
      total: value ?? 0,
      atLeast: relation === 'gte',
      aggregations: deepFreeze(body.aggregations),
      pitId: body.pit_id,
    };
  }

  async refresh(signal: AbortSignal): Promise<void> {
    const transport = this.#transport;
    const { body } = await transport.send<RawAnswer>({ path: `${transport.indexPath}/_refresh`, signal });
    if (body._shards?.failed) throw transport.fault('some shards failed to refresh', { status: 503 });
  }

  async mappings(signal: AbortSignal): Promise<unknown> {
    const path = `${this.#transport.indexPath}/_mapping`;
    const [index] = Object.values((await this.#transport.send<Data>({ method: 'GET', path, signal })).body);
    return isRecord(index) ? index.mappings : undefined;
  }

  async #mget(
    ids: readonly string[],
    query: string,
    signal: AbortSignal,
  ): Promise<{ docs: readonly RawDoc[]; wide: WideNumbers | undefined }> {
    const path = `${this.#transport.indexPath}/_mget${query}`;
    const call = { path, body: { ids }, signal, tokens: true };
    const { body, wide } = await this.#transport.send<{ docs?: RawDoc[] }>(call);
    if (body.docs?.length !== ids.length) throw this.#transport.unreadable();
    return { docs: body.docs, wide };
  }

  /** An index that the first write has yet to create holds no documents. */
  #found({ _id, found, error }: RawDoc): boolean {
    if (!error || error.type === 'index_not_found_exception') return !!found;
    throw this.#transport.refusal(PASSING.test(error.type ?? '') ? 503 : 400, error, _id);
  }

  #version(id: string, raw: RawDoc, wide: WideNumbers | undefined): Version & { readonly doc: Data } {
    const { _source, _version: version, _seq_no: seqNo, _primary_term: primaryTerm, _token: token } = raw;
    if (!_source) {
      throw new NeartimeError('remote', 'the server sent no _source; enable it', { index: this.#transport.index, id });
    }
    const { doc, spellings } = this.#codec.fromServer(_source, this.#previous(id), id);
    return { id, doc, version, seqNo, primaryTerm, token, wide, spellings };
  }
}
