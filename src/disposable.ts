// `using` needs well-known symbols that older hosts, and the types of older projects, do not have.

/** The member that `using` calls. It is there if the project's `lib` knows `Symbol.dispose`. */
export type WithDispose = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? { [K in Key]: () => void }
  : object;

/** The member that `await using` calls. It is there if the project's `lib` knows `Symbol.asyncDispose`. */
export type WithAsyncDispose = SymbolConstructor extends { readonly asyncDispose: infer Key extends symbol }
  ? { [K in Key]: () => Promise<void> }
  : object;

/** Lets `using` and `await using` close `target`. Compilers fall back on registered symbols, as this does. */
export function disposable<T extends { close(): unknown }>(target: T): T & WithDispose & WithAsyncDispose {
  const key = (name: 'dispose' | 'asyncDispose'): symbol => Symbol[name] ?? Symbol.for(`Symbol.${name}`);
  return Object.defineProperties(target, {
    // A failed save is reported through the `error` event too, so it must not also be an unhandled rejection.
    [key('dispose')]: { value: () => void Promise.resolve(target.close()).catch(() => {}) },
    [key('asyncDispose')]: { value: async () => target.close() },
  }) as T & WithDispose & WithAsyncDispose;
}
