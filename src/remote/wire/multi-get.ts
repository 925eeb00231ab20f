import type { NeartimeError } from '../../errors.js';
import { absent, type BaseVersion, type RawVersion, type Version, versionOf } from './document-version.js';
import type { IndexClient } from './index-client.js';
import { itemTexts, memberTexts } from './json-text.js';
import type { Transport } from './transport.js';

/** How many ids go into one `_mget`, and how many writes into one `_bulk`. */
export const BATCH_SIZE = 1000;

const NO_ROUTING = 'routing_missing_exception';

interface RawItem extends RawVersion {
  readonly found?: boolean;
  readonly error?: { readonly type?: string };
}

export interface GetOptions {
  readonly signal: AbortSignal;
  /** A query string, with its `?`. */
  readonly query?: string;
  /** Whether each version gets the text of its `_source`. */
  readonly withText?: boolean;
}

/** A failed item has no status, so one is chosen by the name of its error. */
function statusOf(type = ''): number {
  if (/shard|node|reject|circuit|timeout|connect/.test(type)) return 503;
  if (type === 'security_exception') return 403;
  return type === 'illegal_argument_exception' ? 400 : 500;
}

/** Reads documents by id, each on the shard that its routing leads to. */
export class MultiGet {
  readonly #transport: Transport;
  readonly #client: IndexClient;

  constructor(transport: Transport, client: IndexClient) {
    this.#transport = transport;
    this.#client = client;
  }

  /** The newest version of each document, or why it could not be read. */
  async newest(ids: readonly string[], options: GetOptions): Promise<(BaseVersion | NeartimeError)[]> {
    const { routings } = this.#client;
    const used = ids.map((id) => routings.get(id));
    const versions = await this.#versions(ids, options);
    const missing = ids.filter((_, i) => (versions[i] as Version).seqNo < 0);
    if (!routings.inUse || !missing.length) return versions;

    // These may be on other shards. A search asks them all, and its hits fill the routing table.
    const search = { query: { ids: { values: missing } }, size: missing.length, _source: false };
    const listed = new Set((await this.#client.search(search, options.signal)).hits.map(({ id }) => id));
    const moved = ids.filter((id, i) => listed.has(id) && routings.get(id) !== used[i]);
    if (!moved.length) return versions;
    const found = new Map((await this.#versions(moved, options)).map((version, i) => [moved[i], version]));
    return ids.map((id, i) => found.get(id) ?? versions[i]);
  }

  /**
   * Each document's version without its content: the one that searches with this `preference` see, or else the newest.
   * Only without a preference does segment replication send a realtime read to the primary.
   */
  async versionIds(ids: readonly string[], signal: AbortSignal, preference?: string): Promise<Map<string, Version>> {
    const query = `?_source=false&realtime=${preference ? `false&${preference}` : 'true'}`;
    const { items } = await this.#send(ids, { query, signal });
    const versions = ids.map((id, i) => (this.#found(items[i]) ? versionOf(id, undefined, items[i]) : absent(id)));
    return new Map(versions.map((version) => [version.id, version]));
  }

  async #versions(ids: readonly string[], options: GetOptions): Promise<(BaseVersion | NeartimeError)[]> {
    const { items, text } = await this.#send(ids, options);
    const texts = options.withText ? itemTexts(memberTexts(text).get('docs')!) : undefined;
    return items.map((item, i) => {
      const id = ids[i];
      try {
        if (!this.#found(item)) return absent(id);
        if (String(item._id ?? id) !== id) return this.#transport.unreadable('is about another id', id);
        const version = this.#client.readDocument(id, item);
        return texts ? { ...version, source: memberTexts(texts[i]).get('_source') } : version;
      } catch (error) {
        return error as NeartimeError;
      }
    });
  }

  async #send(ids: readonly string[], { query = '', signal }: GetOptions): Promise<{ items: RawItem[]; text: string }> {
    const docs = ids.map((id) => ({ _id: id, routing: this.#client.routings.get(id) }));
    const { body, text } = await this.#transport.send<{ docs?: RawItem[] }>({
      path: `${this.#transport.indexPath}/_mget${query}`,
      body: docs.some(({ routing }) => routing !== undefined) ? { docs } : { ids },
      signal,
    });
    const items = body.docs;
    const isComplete = Array.isArray(items) && items.length === ids.length && items.every(Boolean);
    if (!isComplete) throw this.#transport.unreadable();
    return { items, text };
  }

  /** An index that the first write has yet to create holds no documents. */
  #found({ _id, found, error }: RawItem): boolean {
    if (error?.type === NO_ROUTING) this.#client.routings.inUse = true;
    if (!error || error.type === 'index_not_found_exception' || error.type === NO_ROUTING) return !!found;
    throw this.#transport.refusal(statusOf(error.type), error, _id);
  }
}
