import type { Field } from '../../search/mapping/field.js';
import { pathReader } from '../../search/mapping/path.js';
import type { Row } from '../../search/view.js';
import type { Engine } from '../../store/engine.js';
import type { StoredRow } from '../../store/searchable/stored-row.js';
import { syncInternalsOf } from '../../sync/contract/sync-internals.js';
import { type Data, isRecord, listOf } from '../../values.js';
import { IdMultimap } from './id-multimap.js';
import { sameItems, type Targets } from './joined-row.js';
import type { LookupOptions } from './lookup-options.js';

/** Which state of the other index to read: what its searches see, or its next generation. */
export type State = 'published' | 'staged';

const NO_ROWS: readonly StoredRow[] = [];

/** The id that a synced index's server gave in place of this one, or else this one. */
const finalId = (engine: Engine, id: string): string => syncInternalsOf(engine)?.resolveId(id) ?? id;

/** The id that a document of a synced index was created with, or else its present one. */
const firstId = ({ front }: Engine, id: string): string => (front as { keyOf?(id: string): string })?.keyOf?.(id) ?? id;

/** One lookup: which documents of the owner and of the target belong together. */
export class Link {
  /** Absent until an index of the given name exists. */
  target: Engine | undefined;
  /** Readers of the target's fields that requests have named. A change to others needs no row to be joined again. */
  readonly used = new Map<string, Field['raw']>();
  /** The ids of target documents that changed in unused fields, so that joined rows may have older versions. */
  readonly outdated = new Set<string>();
  /** Those of `outdated` whose owners are being joined again, and so will be exact once they are published. */
  readonly rejoining = new Set<string>();
  /** For each id that is held in the path, the staged documents that hold it. */
  readonly #holders = new IdMultimap();
  readonly #owner: Engine;
  readonly #read: (row: Row) => unknown;

  constructor(
    readonly options: LookupOptions,
    owner: Engine,
  ) {
    this.#owner = owner;
    const read = pathReader(options.path);
    this.#read = options.path === '_id' ? (row) => read(row.doc) ?? row.id : (row) => read(row.doc);
  }

  /** Notes that a document on the side that holds the ids was replaced. Either version may be absent. */
  replaceHolder(old: Row | undefined, row: Row | undefined): void {
    if (old && row && sameItems(this.#read(old), this.#read(row))) return;
    if (old) for (const key of this.#idsIn(old)) this.#holders.delete(key, old.id);
    if (row) for (const key of this.#idsIn(row)) this.#holders.add(key, row.id);
  }

  /** Whether two versions of a target document belong to the same owners, and are equal in all used fields. */
  isAlike(old: Row, row: Row): boolean {
    if (this.options.reverse && (old.order !== row.order || !sameItems(this.#read(old), this.#read(row)))) {
      return false;
    }
    for (const raw of this.used.values()) if (!sameItems(raw(old), raw(row))) return false;
    return true;
  }

  /** Adds to `ids` those of the owner's documents that lead to this target document. */
  addOwnersOf(row: Row, ids: Set<string>): void {
    if (this.options.reverse) for (const key of this.#idsIn(row)) ids.add(key).add(finalId(this.#owner, key));
    else for (const key of bothIds(this.target!, row.id)) for (const id of this.#holders.get(key)) ids.add(id);
  }

  /** About how many of the owner's documents a change to this target document concerns. */
  fanOut(id: string): number {
    return this.options.reverse ? 1 : this.#holders.count(id);
  }

  /** What a document of the owner leads to in the target's next generation. */
  targetsOf(row: Row): Targets {
    const { target } = this;
    const { reverse, path } = this.options;
    const single = !reverse && !crossesArray(row.doc, path);
    if (!target) return single ? undefined : NO_ROWS;
    const ids = reverse ? bothIds(this.#owner, row.id).flatMap((key) => [...this.#holders.get(key)]) : this.#idsIn(row);
    const { translog } = target.documents;
    const rows: StoredRow[] = [];
    for (const id of ids) {
      const found = translog.staged(id) ?? (reverse ? undefined : translog.staged(finalId(target, id)));
      if (found) rows.push(found);
    }
    if (single) return rows[0];
    return rows.length ? (reverse ? rows.sort((a, b) => a.order - b.order) : rows).slice() : NO_ROWS;
  }

  /** The document of a joined target. With a `state` it is the current one, in its unused fields too. */
  docOf(row: StoredRow, state: State | undefined): Data {
    return state ? (this.target!.documents.translog[state](row.id) ?? row).doc : row.doc;
  }

  #idsIn(row: Row): string[] {
    const value = this.#read(row);
    if (typeof value === 'string') return [value];
    return listOf(value).filter((id) => typeof id === 'string' || typeof id === 'number').map(String);
  }
}

/** The ids that other documents may know this one by. */
function bothIds(engine: Engine, id: string): string[] {
  const first = firstId(engine, id);
  return first === id ? [id] : [id, first];
}

/** Whether the path ends in an array or leads through one, even an array of one id or of none. */
function crossesArray(doc: Data, path: string): boolean {
  if (Object.hasOwn(doc, path)) return Array.isArray(doc[path]);
  let value: unknown = doc;
  for (const key of path.split('.')) if (isRecord(value)) value = value[key];
  return Array.isArray(value);
}
