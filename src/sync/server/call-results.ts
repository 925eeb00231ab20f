import type { Observable } from 'rxjs';

export function isObservable(value: unknown): value is Observable<unknown> {
  return typeof (value as Partial<Observable<unknown>> | undefined)?.subscribe === 'function';
}

/** The values of an Observable, once it has completed or has given `enough`. An abort unsubscribes and rejects. */
export async function valuesOf<V>(source: Observable<V>, signal: AbortSignal, enough = Infinity): Promise<V[]> {
  const values: V[] = [];
  let subscription: { unsubscribe(): void } | undefined;
  try {
    await new Promise<void>((complete, error) => {
      if (signal.aborted) return error(signal.reason);
      signal.addEventListener('abort', () => error(signal.reason));
      subscription = source.subscribe({ next: (value) => values.push(value) >= enough && complete(), error, complete });
    });
  } finally {
    subscription?.unsubscribe();
  }
  return values;
}

export function isResponse(value: unknown): value is Response {
  const response = value as Partial<Response> | undefined;
  return typeof response?.ok === 'boolean' && typeof response.text === 'function';
}

/** `fetch` resolves even when the server refuses, so a `Response` that a callback passes on must not count as a yes. */
export async function bodyOf(response: Response): Promise<unknown> {
  const { ok, status } = response;
  const text = await response.text();
  const said = text && `: ${text.slice(0, 200)}`;
  if (!ok) throw Object.assign(new Error(`the server answered ${status}${said}`), { status });
  return /^\s*[[{]/.test(text) ? JSON.parse(text) : undefined;
}
