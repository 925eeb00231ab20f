export interface Deferred {
  readonly promise: Promise<void>;
  resolve(): void;
  reject(error: unknown): void;
}

/** A promise with its settling functions. Nobody has to handle its failure, which is an `error` event too. */
export function deferred(): Deferred {
  let settlers!: Omit<Deferred, 'promise'>;
  const promise = new Promise<void>((resolve, reject) => (settlers = { resolve, reject }));
  promise.catch(() => {});
  return { promise, ...settlers };
}
