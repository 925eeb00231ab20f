/**
 * A map that every copy of this library in the process shares. A hot reload, or a mix of `require` and `import`, runs
 * a module twice. Other releases may use the map too, so the shape of its values must not change.
 */
export function processWideMap<V>(name: string): Map<string, V> {
  const maps = globalThis as unknown as Record<symbol, Map<string, V> | undefined>;
  return (maps[Symbol.for(`neartime.${name}`)] ??= new Map());
}
