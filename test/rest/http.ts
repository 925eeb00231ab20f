import { createStore, type StoreOptions } from 'neartime';
import { createFetch } from 'neartime/rest';

export type Fetch = (url: string, init?: RequestInit) => Promise<Response>;

/** A request: `'PUT /todos/_doc/1'` and a body. A string is sent as it is, and an array as one value on each line. */
export type Step = readonly [line: string, body?: unknown];

const textOf = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));

/** Sends steps through a `fetch`. */
export const sender =
  (fetch: Fetch, origin = 'http://local') =>
  async (line: string, body?: unknown, init?: RequestInit) => {
    const [method, path] = line.split(' ');
    const response = await fetch(origin + path, {
      method,
      headers: { 'content-type': 'application/json' },
      body: Array.isArray(body) ? body.map((item) => `${textOf(item)}\n`).join('') : textOf(body),
      ...init,
    });
    const text = await response.text();
    return { status: response.status, text, body: text ? JSON.parse(text) : undefined };
  };

/** A new store behind the REST API. It refreshes only when told to, unless the options say otherwise. */
export function serve(options: StoreOptions = {}) {
  const store = createStore({ refreshInterval: -1, ...options });
  const fetch = createFetch(store);
  return { store, fetch, send: sender(fetch) };
}
