import { createStore } from 'neartime';
import { connect } from 'neartime/remote';
import { onTestFinished, vi } from 'vitest';
import { call, cluster, createServerIndex, load, replicated } from './client.js';
import { type Fault, startProxy } from './fault-proxy.js';

/** Waits until `check` passes. The time allowed is for a loaded machine; it is not what is tested. */
export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/** An index of three shards whose refresh is off, and a way to connect to it through a proxy. */
export async function setup(docs: any[] = [], properties: object = {}, settings: object = {}) {
  const index = await createServerIndex({
    settings: { number_of_shards: 3, number_of_replicas: cluster.nodes - 1, refresh_interval: -1, ...settings },
    mappings: { properties: { id: { type: 'keyword' }, rank: { type: 'long' }, ...properties } },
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
    /** Spoils the next request to an endpoint. */
    spoil(endpoint: string, fault: Fault) {
      let left = 1;
      proxy.choose = (path) => (path.includes(endpoint) && left-- > 0 ? fault : undefined);
    },
  };
}
