import { memoize } from '../../algorithms/memoize.js';
import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import type { NestedScope } from '../../search/feature.js';
import { Field } from '../../search/mapping/field.js';
import type { Mapping } from '../../search/mapping/mapping.js';
import { type NestedRow, scopeOf } from '../../search/mapping/nested-row.js';
import { pathReader } from '../../search/mapping/path.js';
import type { Row, Segment, View } from '../../search/view.js';
import { isRecord, listOf, type Term } from '../../values.js';
import { nestedSegmentOf } from './nested-segment.js';

/** Requests may name any number of unmapped paths; past this many the remembered scopes are forgotten. */
const SCOPES_KEPT = 256;

class Scope implements NestedScope {
  /** Its values are the objects themselves, so that a live search can tell whether an update has changed them. */
  readonly objects: Field;
  readonly #outer: Scope | undefined;
  readonly #objectsIn: (row: Row) => readonly NestedRow[];

  constructor(readonly path: string, outer: Scope | undefined) {
    const read = pathReader(path);
    this.#outer = outer;
    this.objects = new Field({ type: 'opaque', raw: (row) => read(row.doc), convert: (value) => value as Term });
    this.#objectsIn = memoize((parent: Row) => {
      const { id, doc, order } = parent;
      const objects = listOf(read(doc)).filter(isRecord);
      return objects.map((object, offset) => ({ id, doc: { [path]: object }, order, path, parent, offset }));
    });
  }

  rowsOf(row: Row): readonly Row[] {
    if (scopeOf(row) === this.path) return [row];
    return this.#outer ? this.#outer.rowsOf(row).flatMap(this.#objectsIn) : this.#objectsIn(row);
  }

  viewOf({ generation, segments, lastLength }: View): View {
    const nested = segments.map((segment) => nestedSegmentOf(segment, this));
    return { generation, segments: nested, lastLength: nested.at(-1)?.starts[lastLength] ?? 0 };
  }

  startsIn(segment: Segment): readonly number[] {
    return nestedSegmentOf(segment, this).starts;
  }
}

/** Segments keep the objects of a path by the identity of its scope. */
const scopesOf = /* @__PURE__ */ memoize((_: Mapping) => new Map<string, Scope>());

function scopeAt(path: string, mapping: Mapping): Scope {
  const scopes = scopesOf(mapping);
  if (!scopes.has(path)) {
    const outer = mapping.scopeAt(path.slice(0, Math.max(0, path.lastIndexOf('.'))));
    const scope = new Scope(path, outer ? scopeAt(outer, mapping) : undefined);
    if (scopes.size >= SCOPES_KEPT) scopes.clear();
    scopes.set(path, scope);
  }
  return scopes.get(path)!;
}

/** Whether the mappings rule out that a path is nested. One that they do not mention may be. */
export function isOtherwiseMapped(path: string, { declared }: Mapping): boolean {
  return (declared.get(path)?.type ?? 'nested') !== 'nested';
}

/** Reads the `path` of a nested query, sort or aggregation. */
export function nestedScope(input: Input, { mapping, queried }: Context): NestedScope {
  const path = input.string();
  if (mapping.isLookedUp(path)) input.fail(`"${path}" is under a lookup, where nested cannot be used`);
  mapping.anyField(path, input);
  if (isOtherwiseMapped(path, mapping)) input.fail(`"${path}" is not mapped as nested; give it the type nested`);
  const scope = scopeAt(path, mapping);
  queried.push(scope.objects);
  return scope;
}
