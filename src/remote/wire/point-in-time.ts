import { throwIfAborted } from './abort-signals.js';
import { Fault } from './remote-error.js';
import type { IndexClient } from './index-client.js';
import { BATCH_SIZE } from './multi-get.js';
import type { ServerHit } from './search-response.js';
import type { Transport } from './transport.js';

const KEEP_ALIVE = '2m';

/** How each server opens, sorts and frees a point in time. Unlike a scroll, its pages are safe to ask for again. */
const OPENSEARCH = {
  open: '/_search/point_in_time?allow_partial_pit_creation=false&',
  sort: '_doc',
  free: (id: string) => ({ path: '/_search/point_in_time', body: { pit_id: [id] } }),
};
const ELASTICSEARCH = {
  open: '/_pit?',
  sort: '_shard_doc',
  free: (id: string) => ({ path: '/_pit', body: { id } }),
};

type Dialect = typeof OPENSEARCH | typeof ELASTICSEARCH;

/** Tries OpenSearch's path and then Elasticsearch's. Asking which server it is would need a further privilege. */
async function open(transport: Transport, server: IndexClient): Promise<{ dialect: Dialect; id: string }> {
  const attempt = async (dialect: Dialect): Promise<{ dialect: Dialect; id: string }> => {
    const path = `${transport.indexPath}${dialect.open}keep_alive=${KEEP_ALIVE}&${server.preference}`;
    // This request is never aborted, since a point in time whose id does not arrive cannot be freed.
    const { body } = await transport.send<{ pit_id?: string; id?: string }>({ path });
    const id = body.pit_id ?? body.id;
    if (!id) throw transport.unreadable();
    return { dialect, id };
  };
  try {
    return await attempt(OPENSEARCH);
  } catch (error) {
    const otherServer =
      error instanceof Fault && [400, 404, 405].includes(error.status!) && !error.type?.startsWith('index_');
    if (!otherServer) throw error;
    return attempt(ELASTICSEARCH);
  }
}

export interface Scan {
  readonly query: unknown;
  readonly signal: AbortSignal;
  /** The next page is asked for once this has returned. */
  onPage(hits: readonly ServerHit[], total: number): void | Promise<void>;
}

/** Visits every match in one snapshot, and frees the snapshot however that ends. */
export async function scan(transport: Transport, server: IndexClient, { query, signal, onPage }: Scan): Promise<void> {
  throwIfAborted(signal);
  const opened = await transport.retrying(signal, () => open(transport, server));
  const { dialect } = opened;
  let { id } = opened;
  try {
    let total: number | undefined;
    let after: readonly unknown[] | undefined;
    let tied = new Set<string>();
    for (let count = 0; count < (total ?? 1);) {
      const request = {
        query,
        pit: { id, keep_alive: KEEP_ALIVE },
        sort: [dialect.sort],
        search_after: after,
        size: BATCH_SIZE + tied.size,
        track_total_hits: total === undefined,
      };
      const answer = await transport.retrying(signal, () => server.search(request, signal));
      id = answer.pitId ?? id;
      if (total === undefined && answer.atLeast) throw transport.unreadable('ignores track_total_hits');
      total ??= answer.total;
      const hits = answer.hits.filter((hit) => !tied.has(hit.id));
      if (!hits.length && count < total) {
        throw transport.fault(`the snapshot ended after ${count} of ${total} documents`, { status: 200 });
      }
      count += hits.length;
      after = hits.at(-1)?.sort;
      if (dialect === OPENSEARCH && after) {
        // `_doc` is unique only within a shard, so the next page starts at the same value and skips what was seen.
        const [last] = after as [number];
        tied = new Set(answer.hits.filter(({ sort }) => sort![0] === last).map((hit) => hit.id));
        after = [last - 1];
      }
      await onPage(hits, total);
    }
  } finally {
    // If this fails too, the point in time ends with its keep-alive.
    const free = (): Promise<unknown> => transport.send({ method: 'DELETE', ...dialect.free(id) });
    await transport.retrying(new AbortController().signal, free).catch(() => {});
  }
}
