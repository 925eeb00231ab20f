import type { Input } from '../../input.js';

/** Where requests go. Credentials live only in its closures, so that no logged object shows them. */
export interface ClusterAddress {
  send(method: string, path: string, body: string | undefined, type: string, signal: AbortSignal): Promise<Response>;
  /** `text` without any credential that was sent, for use in an error. */
  scrub(text: string): string;
}

/** Shorter values are words such as `true`, and hiding them would garble messages. */
const SHORTEST_SECRET = 6;
const SECRETS_KEPT = 100;

/** A percent sign that starts no escape stands for itself. */
const unescaped = (text: string): string => decodeURIComponent(text.replace(/%(?![0-9a-f]{2})/gi, '%25'));

function parseUrl(input: Input): { base: string; query: string; login: string | undefined } {
  const text = input.value instanceof URL ? input.value.href : input.string();
  const relative = text.startsWith('/') && !text.startsWith('//');
  try {
    const url = new URL(text, relative ? 'http://localhost' : undefined);
    if (/^https?:$/.test(url.protocol)) {
      return {
        base: (relative ? '' : url.origin) + url.pathname.replace(/\/+$/, ''),
        query: url.search.slice(1),
        login: url.username || url.password ? unescaped(`${url.username}:${url.password}`) : undefined,
      };
    }
  } catch {
    // The parser's own error quotes the URL.
  }
  return input.fail('expected an http or https URL, or a path that starts with "/"');
}

export function readAddress(options: Input): ClusterAddress {
  const { base, query, login } = parseUrl(options.at('url'));
  const given = options.at('fetch').callback<typeof fetch>();
  const headersInput = options.at('headers');
  const basic = login && `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(login)))}`;
  const inUrl = [login?.slice(login.indexOf(':') + 1), query, ...new URLSearchParams(query).values()];
  const inHeaders = new Set<string>();

  const toHeaders = (values: unknown): Headers => {
    try {
      return new Headers((values ?? undefined) as HeadersInit | undefined);
    } catch {
      return headersInput.fail('expected an object of valid header names and values');
    }
  };
  const current = headersInput.value;
  const fixed = typeof current === 'function' ? undefined : toHeaders(current);

  return {
    async send(method, path, body, type, signal) {
      const headers = Object.fromEntries(fixed ?? toHeaders(await (current as () => unknown)()));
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
    scrub(text) {
      for (const secret of [...inUrl, ...inHeaders]) {
        if (secret && secret.length >= SHORTEST_SECRET) text = text.replaceAll(secret, '…');
      }
      return text;
    },
  };
}
