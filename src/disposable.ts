// `using` needs well-known symbols that older hosts, and the types of older projects, do not have.
declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
}

/** What `using` can close. */
export interface WithDispose {
  /** Closes it at the end of a `using` block. */
  [Symbol.dispose](): void;
}

/** What `await using` can close. */
export interface WithAsyncDispose {
  /** Closes it at the end of an `await using` block, and waits for that. */
  [Symbol.asyncDispose](): Promise<void>;
}

/** Lets `using` and `await using` close `target`. Compilers fall back on registered symbols, as this does. */
export function disposable<T extends { close(): unknown }>(target: T): T & WithDispose & WithAsyncDispose {
  const key = (name: 'dispose' | 'asyncDispose'): symbol => Symbol[name] ?? Symbol.for(`Symbol.${name}`);
  return Object.defineProperties(target, {
    // A failed save is reported through the `error` event too, so it must not also be an unhandled rejection.
    [key('dispose')]: { value: () => void Promise.resolve(target.close()).catch(() => {}) },
    [key('asyncDispose')]: { value: async () => target.close() },
  }) as T & WithDispose & WithAsyncDispose;
}
