import { NeartimeError } from '../../errors.js';
import { projections } from '../../search/share-result.js';
import { generateId } from '../../store/writes/ids.js';
import type { Data } from '../../values.js';
import type { DateCodec } from './date-codec.js';
import { type RawVersion, type Version, versionOf } from './document-version.js';
import { MultiGet } from './multi-get.js';
import { RoutingTable } from './routing-table.js';
import { isProjection, type RawResponse, readResponse, type SearchResponse } from './search-response.js';
import type { Transport } from './transport.js';

export interface IndexClientHost {
  readonly transport: Transport;
  readonly codec: DateCodec;
  /** The document as it was last seen, with which a new version shares what has not changed. */
  previous(id: string): Data | undefined;
  /** A reply has named an index that no earlier one did, so an alias has moved. */
  onNewIndex(): void;
}

/** The reading endpoints of one index. No call is retried here. */
export class IndexClient {
  /** Keeps searches, and the reads that ask what they would see, on the same copy of each shard. */
  readonly preference = `preference=${generateId()}`;
  readonly routings = new RoutingTable();
  readonly get: MultiGet;
  readonly #host: IndexClientHost;
  readonly #indices = new Set<string>();

  constructor(host: IndexClientHost) {
    this.#host = host;
    this.get = new MultiGet(host.transport, this);
  }

  async search(request: Data, signal: AbortSignal): Promise<SearchResponse> {
    const { transport } = this.#host;
    const search = '/_search?allow_partial_search_results=false';
    // A request with a `pit` may name neither the index nor a preference.
    const path = request.pit ? search : `${transport.indexPath}${search}&${this.preference}`;
    const { body, redirectedTo } = await transport.send<RawResponse>({
      path,
      body: { track_total_hits: true, ...request, version: true, seq_no_primary_term: true },
      signal,
    });
    // After a 301, 302 or 303 the server gets no body, and answers as for `match_all`. Its hits then have no version.
    // Where there are none to look at, a request that asks for no total tells whether bodies arrive.
    if (redirectedTo !== undefined && body.hits?.hits?.[0]?._version === undefined) {
      const check = { path: transport.indexPath + search, body: { size: 0, track_total_hits: false }, signal };
      if ((await transport.send<RawResponse>(check)).body.hits?.total) throw transport.redirect(redirectedTo, 200);
    }
    const read = isProjection(request) ? this.#readProjection : this.readDocument;
    return readResponse(body, request, transport, (raw) => read.call(this, String(raw._id), raw));
  }

  async refresh(signal: AbortSignal): Promise<void> {
    const { transport } = this.#host;
    const { body } = await transport.send<RawResponse>({ path: `${transport.indexPath}/_refresh`, signal });
    if (body._shards?.failed) throw transport.fault('some shards failed to refresh', { status: 503 });
  }

  /** Reads a whole document from a reply, and notes where it lives. */
  readDocument(id: string, raw: RawVersion): Version & { doc: Data } {
    const { transport, codec, previous } = this.#host;
    this.#noteLocation(id, raw);
    if (raw._source) return versionOf(id, codec.fromServer(raw._source, previous(id), id), raw);
    throw new NeartimeError('remote', 'the server sent no _source; enable it', { index: transport.index, id });
  }

  #readProjection(id: string, raw: RawVersion): Version & { doc: Data } {
    this.#noteLocation(id, raw);
    const doc = this.#host.codec.fromServer(raw._source ?? {}, undefined, id);
    projections.set(doc, true);
    return versionOf(id, doc, raw);
  }

  #noteLocation(id: string, { _index: index, _routing: routing }: RawVersion): void {
    this.routings.set(id, routing);
    if (!index || this.#indices.has(index)) return;
    if (this.#indices.add(index).size > 1) this.#host.onNewIndex();
  }
}
