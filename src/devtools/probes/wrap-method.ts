/**
 * Hides a method of one object behind another, and returns the function that shows it again. The panel measures this
 * way so that a store which nobody inspects carries no counters.
 */
export function wrapMethod<T extends object, K extends keyof T>(
  target: T,
  name: K,
  wrap: (original: T[K]) => T[K],
): () => void {
  const value = wrap((target[name] as (...values: unknown[]) => unknown).bind(target) as T[K]);
  Object.defineProperty(target, name, { value, configurable: true, writable: true });
  return () => void delete target[name];
}
