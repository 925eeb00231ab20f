import type { NestedScope } from '../../search/feature.js';
import { type NestedRow, scopeOf } from '../../search/mapping/nested-row.js';
import type { Row } from '../../search/view.js';
import { withRoom } from './columns/column.js';
import { Selection, ViewReader } from './selection.js';

/** One pass over the objects of a `nested` field. Its segments stand beside those of the documents. */
class NestedReader extends ViewReader {
  /** For each segment, by a document's position, the position of its first object. */
  readonly starts: readonly ArrayLike<number>[];
  #documentIds: Int32Array | undefined;
  #ids: Map<Row, number> | undefined;

  constructor(
    readonly documents: ViewReader,
    readonly scope: NestedScope,
  ) {
    super(scope.viewOf(documents.view));
    this.starts = documents.view.segments.map((segment) => scope.startsIn(segment));
  }

  /** By an object's id, the id of its document. */
  get documentIds(): Int32Array {
    if (this.#documentIds) return this.#documentIds;
    const ids = (this.#documentIds = new Int32Array(this.bases.at(-1)!));
    this.starts.forEach((starts, segment) => {
      const base = this.bases[segment];
      for (let at = 0; at + 1 < starts.length; at++) {
        for (let i = starts[at]; i < starts[at + 1]; i++) ids[base + i] = this.documents.bases[segment] + at;
      }
    });
    return ids;
  }

  /** The id of an object that is visible. Only moves between two levels of nesting need it. */
  idOf(row: Row): number {
    if (!this.#ids) {
      const ids = (this.#ids = new Map<Row, number>());
      const { segments, generation } = this.view;
      segments.forEach(({ rows, died }, segment) => {
        rows.forEach((each, at) => died[at] > generation && !ids.has(each) && ids.set(each, this.bases[segment] + at));
      });
    }
    return this.#ids.get(row)!;
  }
}

/** The reader of the same view at a `nested` path or, without one, of its documents. */
export function readerAt(reader: ViewReader, scope: NestedScope | undefined): ViewReader {
  const documents = reader instanceof NestedReader ? reader.documents : reader;
  return scope ? documents.cached(scope, () => new NestedReader(documents, scope)) : documents;
}

/** The id of the document that a row is, or is an object of. */
export function documentId(reader: ViewReader, id: number): number {
  return reader instanceof NestedReader ? reader.documentIds[id] : id;
}

/** The document or outer object at `scope` that holds a nested object. */
export function ancestorAt(row: Row, scope: NestedScope | undefined): Row {
  while (scopeOf(row) && scopeOf(row) !== scope?.path) row = (row as NestedRow).parent;
  return row;
}

/** The objects at `scope` inside some rows. */
export function descend(selection: Selection, scope: NestedScope): Selection {
  const reader = readerAt(selection.reader, scope) as NestedReader;
  let found = new Int32Array(selection.count);
  let count = 0;
  if (selection.reader instanceof NestedReader) {
    selection.forEachRow((row) => {
      const objects = scope.rowsOf(row);
      found = withRoom(found, count + objects.length);
      for (const object of objects) found[count++] = reader.idOf(object);
    });
  } else {
    const { ids } = selection;
    selection.forEachSegment((segment, from, to, base) => {
      const starts = reader.starts[segment];
      const first = reader.bases[segment];
      for (let i = from; i < to; i++) {
        const start = first + starts[ids[i] - base];
        const end = first + starts[ids[i] - base + 1];
        found = withRoom(found, count + end - start);
        for (let id = start; id < end; id++) found[count++] = id;
      }
    });
  }
  return new Selection(reader, found, 0, count, selection.isAll);
}

/** Stands for a reader's scratch marks, one for each id, which are all zero between calls. */
const MARKS = {};

/** The rows at `scope` that hold some objects, each once, and none that is among the `earlier`. */
export function ascend(selection: Selection, scope: NestedScope | undefined, earlier: readonly Selection[]): Selection {
  const reader = readerAt(selection.reader, scope);
  const marks = reader.cached(MARKS, () => new Uint8Array(reader.bases.at(-1)!));
  const mark = ({ ids, start, end }: Selection, value: number): void => {
    for (let i = start; i < end; i++) marks[ids[i]] = value;
  };
  const found = new Int32Array(selection.count);
  let count = 0;
  for (const each of earlier) mark(each, 1);
  selection.forEachRow((row, id) => {
    const holder = scope ? (reader as NestedReader).idOf(ancestorAt(row, scope)) : documentId(selection.reader, id);
    if (!marks[holder]) found[count++] = holder;
    marks[holder] = 1;
  });
  const holders = new Selection(reader, found, 0, count);
  for (const each of [...earlier, holders]) mark(each, 0);
  return holders;
}
