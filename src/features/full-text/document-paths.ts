import { type FieldIndex, fieldIndexOf, type Row, type Segment } from '../../search/view.js';
import { isRecord } from '../../values.js';

/** Calls `visit` with each value in a document that is neither an object, an array nor `null`, and its dotted path. */
export function forEachLeaf(value: unknown, visit: (path: string, value: unknown) => void, path = ''): void {
  if (Array.isArray(value)) for (const item of value) forEachLeaf(item, visit, path);
  else if (isRecord(value)) for (const key in value) forEachLeaf(value[key], visit, path ? `${path}.${key}` : key);
  else if (value !== null && value !== undefined) visit(path, value);
}

/** The paths at which a segment's rows have values: what a server's dynamic mapping would have listed. */
class DocumentPaths implements FieldIndex {
  covered = 0;
  readonly paths = new Set<string>();
  readonly #add = (path: string): unknown => this.paths.add(path);

  append({ doc }: Row): void {
    forEachLeaf(doc, this.#add);
  }
}

export function pathsIn(segment: Segment): ReadonlySet<string> {
  return fieldIndexOf(segment, 'documents', 'paths', DocumentPaths).paths;
}
