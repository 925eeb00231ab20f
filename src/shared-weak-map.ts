/**
 * A map that the ES module and CommonJS builds have in common. An application may load both, and hand a store that
 * one of them made to a function of the other.
 */
export function sharedWeakMap<K extends object, V>(name: string): WeakMap<K, V> {
  const maps = globalThis as unknown as Record<symbol, WeakMap<K, V> | undefined>;
  return (maps[Symbol.for(`neartime.${name}`)] ??= new WeakMap());
}
