import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { clusterUrl } from './client.js';

export const FAULTS = [
  'drop request',
  'drop reply',
  'delay request',
  'delay reply',
  '429',
  '503',
  '429 items',
  '504, then deliver',
  'deliver twice',
] as const;

export type Fault = (typeof FAULTS)[number];

/** Long enough for later requests, and the client's first retry, to overtake. */
const DELAY = 150;
const LATE = 400;

/** A bulk's lines, grouped by op. */
function opsOf(body: string) {
  const lines = body.split('\n').slice(0, -1);
  const ops: string[][] = [];
  while (lines.length) ops.push(lines.splice(0, lines[0].startsWith('{"delete"') ? 1 : 2));
  return ops;
}

const CORS = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*, authorization' };

/**
 * A loopback proxy in front of the node under test, which does to each request what `choose` says. Pages of any origin
 * may use it. A path that starts with a status, such as `/301/`, is redirected with that status to the rest of it.
 */
export async function startProxy() {
  const open = new Set<Promise<unknown>>();
  const proxy = {
    url: '',
    choose: (_path: string): Fault | undefined => undefined,
    /** A longer body gets a 413 that has no CORS headers, as from a proxy further out. */
    maxBody: Infinity,
    /** If it is set, a request with any other `authorization` gets a 401. */
    token: undefined as string | undefined,
    /** The path of every request so far, and its body. */
    requests: [] as { path: string; body: string }[],
    counts: Object.fromEntries(FAULTS.map((fault) => [fault, 0])),
    /** Resolves when what is under way now, late deliveries too, has reached the server. */
    drain: () => Promise.all(open),
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };

  async function handle(request: IncomingMessage, response: ServerResponse) {
    const path = request.url!;
    const body = (await buffer(request)).toString();
    const send = (status: number, text = '', headers = {}) =>
      void response.writeHead(status, { ...CORS, ...headers }).end(text);
    if (request.method === 'OPTIONS') return send(204, '', { 'access-control-allow-methods': '*' });
    proxy.requests.push({ path, body });
    const [, redirect, location] = /^\/(30\d)(\/.*)/.exec(path) ?? [];
    if (redirect) return send(+redirect, '', { location, 'cache-control': 'no-store' });
    if (body.length > proxy.maxBody) return void response.writeHead(413).end();
    if (proxy.token && request.headers.authorization !== proxy.token) return send(401);
    const forward = async (text = body) => {
      const headers = { 'content-type': request.headers['content-type'] ?? 'application/json' };
      const answer = await fetch(clusterUrl + path, { method: request.method, headers, body: text || undefined });
      return { status: answer.status, text: await answer.text() };
    };

    let fault = proxy.choose(path);
    if (fault === '429 items' && !(path.includes('/_bulk') && opsOf(body).length > 1)) fault = undefined;
    if (fault) proxy.counts[fault]++;
    if (fault === 'drop request') return void response.destroy();
    if (fault === '429' || fault === '503') return send(+fault, 'Try again later');
    if (fault === '504, then deliver') {
      send(504, 'Gateway timeout');
      return void (await sleep(LATE).then(() => forward()));
    }
    if (fault === '429 items') {
      const ops = opsOf(body);
      const passed = ops.filter((_, i) => i % 2).flat();
      const { items } = JSON.parse((await forward(`${passed.join('\n')}\n`)).text);
      const busy = { index: { status: 429, error: { type: 'rejected_execution_exception' } } };
      return send(200, JSON.stringify({ errors: true, items: ops.map((_, i) => (i % 2 ? items.shift() : busy)) }));
    }
    if (fault === 'delay request') await sleep(DELAY);
    if (fault === 'deliver twice') await forward();
    const { status, text } = await forward();
    if (fault === 'delay reply') await sleep(DELAY);
    if (fault === 'drop reply') response.destroy();
    else send(status, text);
  }

  const server = createServer((request, response) => {
    const task = handle(request, response).catch(() => response.destroy());
    open.add(task);
    void task.then(() => open.delete(task));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  proxy.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return proxy;
}
