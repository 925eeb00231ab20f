import type { Input } from '../input.js';
import type { Mapping } from '../search/mapping/mapping.js';
import { type Data, isRecord } from '../values.js';

/** Tests whole paths against a pattern in which `*` stands for any characters. It never backtracks. */
export function pathPattern(pattern: string): (path: string) => boolean {
  const [head, ...pieces] = pattern.split('*');
  const tail = pieces.pop();
  if (tail === undefined) return (path) => path === pattern;
  return (path) => {
    if (!path.startsWith(head)) return false;
    let at = head.length;
    for (const piece of pieces) {
      if ((at = path.indexOf(piece, at)) < 0) return false;
      at += piece.length;
    }
    return at <= path.length - tail.length && path.endsWith(tail);
  };
}

/** Adds the paths of a document's plain values, apart from those in fields that the mappings declare. */
function addUnmappedPaths(value: unknown, path: string, mapping: Mapping, paths: Set<string>): void {
  const type = mapping.declared.get(path)?.type ?? 'object';
  if (type !== 'object' && type !== 'nested') return;
  if (Array.isArray(value)) for (const item of value) addUnmappedPaths(item, path, mapping, paths);
  else if (isRecord(value)) {
    for (const key of Object.keys(value)) addUnmappedPaths(value[key], path ? `${path}.${key}` : key, mapping, paths);
  } else if (path) paths.add(path);
}

/** For the name or pattern of `highlight` or `fields`, the paths that it stands for in a document. */
export function requestedPaths(name: string, at: Input, mapping: Mapping): (doc: Data) => readonly string[] {
  if (!name.includes('*')) {
    mapping.anyField(name, at);
    return () => [name];
  }
  const fits = pathPattern(name);
  const mapped = [...mapping.fields.keys()].filter(fits);
  if (!mapping.dynamic) return () => mapped;
  return (doc) => {
    const unmapped = new Set<string>();
    addUnmappedPaths(doc, '', mapping, unmapped);
    return [...mapped, ...[...unmapped].filter(fits)];
  };
}
