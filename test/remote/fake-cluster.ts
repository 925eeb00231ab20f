import { createStore } from 'neartime';
import { createFetch } from 'neartime/rest';
import { sourceText } from '../../src/rest/documents/stored-source.js';
import { engineOf } from '../../src/store/index-front.js';

export interface Seen {
  /** The last part of the path, such as `_bulk`. */
  endpoint: string;
  method: string;
  url: URL;
  headers: Record<string, string>;
  text: string;
  /** For a bulk, its lines. */
  body: any;
  signal: AbortSignal;
}

/** Stands between client and server. `pass` gives the server the request. */
export type Interceptor = (pass: () => Promise<Response>, request: Seen) => Promise<Response> | Response;

export const reply = (body: unknown, status = 200, headers = {}) =>
  new Response(typeof body === 'string' ? body : JSON.stringify(body), { status, headers });

/**
 * One index of a server that refreshes only when told to, behind a `fetch` that records requests and can disturb them.
 * neartime/rest gives the answers.
 */
export class FakeCluster {
  readonly requests: Seen[] = [];
  /** The ids of the open points in time. */
  readonly snapshots = new Set<string>();
  dialect: 'opensearch' | 'elasticsearch' = 'opensearch';
  /** The error type with which to refuse a document, and the item's status. */
  refuse: (doc: any) => [number, string] | undefined = () => undefined;
  /** Replaces a request's query, which lets a test use clauses that a local index lacks. */
  rewrite: (query: any) => any = (query) => query;
  refreshes = 0;
  #store = createStore({ refreshInterval: -1 });
  #index = this.#store.createIndex<any>('todos');
  #rest = createFetch(this.#store);
  #interceptors: { endpoint: string; times: number; run: Interceptor }[] = [];

  constructor() {
    this.#index.on('refresh', () => this.refreshes++);
  }

  set mappings(mappings: object) {
    void this.#rest('/todos/_mapping', { method: 'PUT', body: JSON.stringify(mappings) });
  }

  readonly fetch = async (url: string, init: RequestInit): Promise<Response> => {
    const parsed = new URL(url, 'http://fake.invalid');
    const endpoint = parsed.pathname.split('/').at(-1)!;
    const text = (init.body as string | undefined) ?? '';
    const body =
      endpoint === '_bulk'
        ? text
            .trim()
            .split('\n')
            .map((line) => JSON.parse(line))
        : text && JSON.parse(text);
    const request = { ...(init as any), endpoint, url: parsed, text, body };
    this.requests.push(request);
    const interceptor = this.#interceptors.find((each) => each.endpoint === endpoint && each.times > 0);
    if (!interceptor) return this.#handle(request);
    interceptor.times--;
    return interceptor.run(() => this.#handle(request), request);
  };

  sent(endpoint: string) {
    return this.requests.filter((request) => request.endpoint === endpoint);
  }

  intercept(endpoint: string, run: Interceptor, times = 1) {
    this.#interceptors.push({ endpoint, times, run });
  }

  /** Keeps back the next request, or with `'reply'` only its answer. Returns the function that lets it go on. */
  hold(endpoint: string, what: 'request' | 'reply' = 'request') {
    let release!: () => void;
    const gate = new Promise<void>((resolve) => (release = resolve));
    this.intercept(endpoint, (pass) =>
      what === 'request' ? gate.then(pass) : pass().then((answer) => gate.then(() => answer)),
    );
    return release;
  }

  /** Writes as a client other than neartime does. */
  put(...docs: { id: string; [field: string]: unknown }[]) {
    for (const doc of docs) this.putRaw(doc.id, JSON.stringify(doc));
  }

  putRaw(id: string, source: string) {
    void this.#rest(`/todos/_doc/${encodeURIComponent(id)}`, { method: 'PUT', body: source });
  }

  delete(id: string) {
    this.#index.delete(id);
  }

  /** The source as it was sent, byte for byte. */
  source(id: string) {
    const row = engineOf(this.#index).documents.latest(id);
    return row && sourceText(row);
  }

  get(id: string) {
    return this.#index.get(id);
  }

  refresh() {
    this.#index.refresh();
  }

  async #handle({ endpoint, method = 'GET', url, text, body }: Seen): Promise<Response> {
    // Whatever comes before the endpoint, such as a proxy's prefix, leads to the one index.
    const path = /\/_.*/.exec(url.pathname)?.[0] ?? '';
    // A proxy may keep the index's own description back. The connector must then allow for any server.
    if (!path) return reply({ error: 'no handler' }, 400);
    const parameters = new URLSearchParams(url.search);
    parameters.delete('_source_exclude_vectors');
    const index = body.pit || method === 'DELETE' ? '' : '/todos';
    const send = (sent = text) => this.#rest(`${index}${path}?${parameters}`, { method, body: sent });
    if (endpoint === '_bulk') return this.#bulk(text, send);
    if (endpoint === '_search') {
      const query = this.rewrite(body.query);
      const sent = query === body.query ? text : JSON.stringify({ ...body, query });
      // Interceptors that edit a reply count on every page having a total.
      return send(sent.replace('"track_total_hits":false', '"track_total_hits":true'));
    }
    if (endpoint !== 'point_in_time' && endpoint !== '_pit') return send();
    if ((endpoint === '_pit') !== (this.dialect === 'elasticsearch')) return reply({ error: 'no handler' }, 400);
    const response = await send();
    if (method === 'DELETE') this.snapshots.delete(String(body.pit_id ?? body.id));
    else
      await response
        .clone()
        .json()
        .then(({ pit_id, id }) => this.snapshots.add(pit_id ?? id));
    return response;
  }

  /** Keeps from the index the items that `refuse` names, and puts their errors into its answer. */
  async #bulk(text: string, send: (text: string) => Promise<Response>) {
    const lines = text.split('\n').slice(0, -1);
    const refusals: (object | undefined)[] = [];
    let passed = '';
    while (lines.length) {
      const [action] = Object.keys(JSON.parse(lines[0]));
      const item = lines.splice(0, action === 'delete' ? 1 : 2);
      const [status, type] = (item[1] && this.refuse(JSON.parse(item[1]))) || [];
      refusals.push(status ? { [action]: { status, error: { type, reason: `${type} in the fake` } } } : undefined);
      if (!status) passed += `${item.join('\n')}\n`;
    }
    if (passed === text) return send(text);
    const { items } = passed ? await (await send(passed)).json() : { items: [] };
    return reply({ errors: true, items: refusals.map((refusal) => refusal ?? items.shift()) });
  }
}
