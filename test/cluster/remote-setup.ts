import { createStore } from 'neartime';
import { connect } from 'neartime/remote';
import { expect, onTestFinished, vi } from 'vitest';
import { call, cluster, clusterUrl, createServerIndex, load, replicated } from './client.js';
import { type Fault, startProxy } from './fault-proxy.js';

/** Waits until `check` passes. The time allowed is for a loaded machine; it is not what is tested. */
export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/**
 * Whether a write stays out of searches until a refresh. With segment replication a realtime read can make the primary
 * send its segments, so a replica may show the write sooner.
 */
export const HIDES_WRITES = cluster.nodes === 1;

/** The status of a search after a write, with no refresh. */
export const STALE = HIDES_WRITES ? 'stale' : expect.stringMatching(/^(stale|fresh)$/);

/** An index of three shards whose refresh is off, and a way to connect to it through a proxy. */
export async function setup(docs: any[] = [], properties: object = {}, settings: object = {}, mappings = {}) {
  const index = await createServerIndex({
    settings: { number_of_shards: 3, number_of_replicas: cluster.nodes - 1, refresh_interval: -1, ...settings },
    mappings: { ...mappings, properties: { id: { type: 'keyword' }, rank: { type: 'long' }, ...properties } },
  });
  if (docs.length) await load(index, docs);
  const proxy = await startProxy();
  const store = createStore({ refreshInterval: 20 });
  onTestFinished(() => store.close().then(proxy.close));
  const client = (options = {}) => connect<any>(store, { url: proxy.url, index, ...options });
  return {
    index,
    proxy,
    store,
    client,
    remote: client(),
    refresh: () => call('POST', `/${index}/_refresh`).then(() => replicated(index)),
    stats: async () => (await call('GET', `/${index}/_stats`))._all.primaries,
    /** How many searches and points in time the server holds open. */
    openContexts: async () => (await call('GET', `/${index}/_stats`))._all.total.search.open_contexts,
    /** Writes a document as this very text. */
    async putText(id: string, body: string) {
      const headers = { 'content-type': 'application/json' };
      await fetch(`${clusterUrl}/${index}/_doc/${id}`, { method: 'PUT', headers, body });
    },
    /** The text of a document, without the white space after its opening brace. */
    async textOf(id: string) {
      return (await (await fetch(`${clusterUrl}/${index}/_source/${id}`)).text()).replace(/^\{\s*/, '{');
    },
    /** Spoils the next request to an endpoint. */
    spoil(endpoint: string, fault: Fault) {
      let left = 1;
      proxy.choose = (path) => (path.includes(endpoint) && left-- > 0 ? fault : undefined);
    },
  };
}
