import { randomUUID } from 'node:crypto';
import { afterAll, inject, vi } from 'vitest';

/** The server under test. */
export const cluster = inject('cluster');
export const clusterUrl = cluster.url;

/** Sends one request and returns the answer, whatever its status. An array is sent as one JSON value per line. */
export async function send(method: string, path: string, body?: unknown): Promise<{ status: number; body: any }> {
  const lines = Array.isArray(body);
  const response = await fetch(clusterUrl + path, {
    method,
    headers: { 'content-type': lines ? 'application/x-ndjson' : 'application/json' },
    body: lines ? body.map((line) => `${JSON.stringify(line)}\n`).join('') : JSON.stringify(body),
  });
  const text = await response.text();
  return { status: response.status, body: text ? JSON.parse(text) : undefined };
}

/** Sends a request that must succeed, and returns the body of the answer. */
export async function call(method: string, path: string, body?: unknown): Promise<any> {
  const answer = await send(method, path, body);
  if (answer.status >= 300) throw new Error(`${method} ${path}: ${JSON.stringify(answer)}`);
  return answer.body;
}

/** The index settings that give a server our `folding` analyser. */
export const FOLDING = {
  analysis: { analyzer: { folding: { tokenizer: 'standard', filter: ['lowercase', 'asciifolding'] } } },
};

const created: string[] = [];
afterAll(async () => {
  for (const name of created.splice(0)) await send('DELETE', `/${name}`);
});

/** Creates an index under a name of its own, which it returns. It is deleted when the test file ends. */
export async function createServerIndex(definition: { settings?: object; mappings?: object } = {}): Promise<string> {
  const name = `neartime-${randomUUID()}`;
  await call('PUT', `/${name}?wait_for_active_shards=${cluster.nodes}`, definition);
  created.push(name);
  return name;
}

/** Writes documents under their `id`, in order, and makes them searchable. */
export async function load(index: string, docs: readonly { id: string | number }[]): Promise<void> {
  const lines = docs.flatMap((doc) => [{ index: { _id: String(doc.id) } }, doc]);
  const { items } = await call('POST', `/${index}/_bulk?refresh=true`, lines);
  const failed = items.find((item: any) => item.index.error);
  if (failed) throw new Error(`The server refused a document: ${JSON.stringify(failed.index)}`);
  await replicated(index);
}

/** With segment replication a refresh covers only the primaries. This waits until the replicas have caught up. */
export async function replicated(index: string): Promise<void> {
  if (cluster.nodes === 1) return;
  const request = { size: 0, aggs: { writes: { sum: { field: '_seq_no' } } } };
  const stateOf = async (copy: string) => {
    const { hits, aggregations } = await call('POST', `/${index}/_search?request_cache=false&preference=${copy}`, {
      ...request,
      track_total_hits: true,
    });
    return `${hits.total.value} ${aggregations.writes.value}`;
  };
  await vi.waitUntil(async () => (await stateOf('_primary')) === (await stateOf('_replica_first')), 60_000);
}
