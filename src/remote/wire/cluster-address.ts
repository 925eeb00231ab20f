import type { Input } from '../../input.js';
import { toBase64 } from './base64.js';

/** Where requests go. Credentials live only in its closures, so that no logged object shows them. */
export interface ClusterAddress {
  /** Whether the options hold anything that may identify a user. */
  readonly hasCredentials: boolean;
  /** Whether `headers` is a function, which may give a new token when it is asked again. */
  readonly renewsHeaders: boolean;
  send(method: string, path: string, body: string | undefined, type: string, signal: AbortSignal): Promise<Response>;
  /** Whether the response to a request for `path` came from another URL. */
  wasRedirected(response: Partial<Response>, path: string): boolean;
  /** `text` without any credential that was sent, for use in an error. */
  scrub(text: string): string;
}

/** Shorter values are words such as `true`, and hiding them would garble messages. */
const SHORTEST_SECRET = 6;
const SECRETS_KEPT = 100;

// React Native's `URL` cannot take a URL apart.
const ORIGIN = /^(https?:\/\/)(?:([^/?#]*)@)?((?:\[[\da-f:.]+\]|[^\s/?#@:[\]]+)(?::\d*)?)(?=[/?#]|$)/i;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t\x20-\xff]*$/;

/** Escapes that stand for no text, such as a bare percent sign, are left as they are. */
function unescaped(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** The error does not quote the URL, which may hold a password. */
function parseUrl(input: Input): { base: string; query: string; login: string | undefined } {
  const text = ((input.value as Partial<URL> | undefined)?.href ?? input.string()).trim();
  const [origin = '', scheme = '', login, host = ''] = ORIGIN.exec(text) ?? [];
  if (!origin && !/^\/(?!\/)/.test(text)) input.fail('expected an http or https URL, or a path that starts with "/"');
  const [, path, query = ''] = /^([^?#]*)(?:\?([^#]*))?/.exec(text.slice(origin.length))!;
  return {
    base: scheme + host + path.replace(/\/+$/, ''),
    query,
    login: login ? unescaped(login.includes(':') ? login : `${login}:`) : undefined,
  };
}

/** Takes what the `Headers` constructor takes, but does not need it: Jest's jsdom has none. */
function readHeaders(given: unknown, option: Input): Record<string, string> {
  const fail = (): never => option.fail('expected an object of valid header names and values');
  const values = given ?? {};
  if (typeof values !== 'object') return fail();
  const headers = new Map<string, string>();
  for (const pair of Symbol.iterator in values ? (values as Iterable<unknown>) : Object.entries(values)) {
    const [name, value] = Array.isArray(pair) ? pair.map((part) => String(part).trim()) : fail();
    if (value === undefined || !HEADER_NAME.test(name) || !HEADER_VALUE.test(value)) fail();
    const key = name.toLowerCase();
    headers.set(key, headers.has(key) ? `${headers.get(key)}, ${value}` : value);
  }
  return Object.fromEntries(headers);
}

export function readAddress(options: Input): ClusterAddress {
  const { base, query, login } = parseUrl(options.at('url'));
  const given = options.at('fetch').callback<typeof fetch>();
  const option = options.at('headers');
  const basic = login && `Basic ${toBase64(login)}`;
  const parameters = query.split('&').map((pair) => unescaped(pair.slice(pair.indexOf('=') + 1)));
  const inUrl = [login?.slice(login.indexOf(':') + 1), query, ...parameters];
  const inHeaders = new Set<string>();
  const current = option.value;
  const fixed = typeof current === 'function' ? undefined : readHeaders(current, option);

  return {
    hasCredentials: option.given || !!login,
    renewsHeaders: !fixed,
    async send(method, path, body, type, signal) {
      const headers = fixed ? { ...fixed } : readHeaders(await (current as () => unknown)(), option);
      if (basic) headers.authorization ??= basic;
      for (const value of Object.values(headers)) {
        for (const part of [value, value.slice(value.indexOf(' ') + 1)]) {
          inHeaders.delete(part);
          inHeaders.add(part);
        }
      }
      for (const old of inHeaders) if (inHeaders.size > SECRETS_KEPT) inHeaders.delete(old);
      if (body !== undefined) headers['content-type'] = type;
      const url = base + path + (query && (path.includes('?') ? '&' : '?') + query);
      return (given ?? fetch)(url, { method, headers, body, signal });
    },
    // React Native's responses have a `url`, but no `redirected`.
    wasRedirected: ({ redirected, url }, path) => redirected ?? (!!url && !url.includes(base + path)),
    scrub(text) {
      for (const secret of [...inUrl, ...inHeaders]) {
        if (secret && secret.length >= SHORTEST_SECRET) text = text.replaceAll(secret, '…');
      }
      return text;
    },
  };
}
