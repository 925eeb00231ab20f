import { memoize } from '../../algorithms/memoize.js';
import type { NestedScope } from '../../search/feature.js';
import { type FieldIndex, type FieldIndexClass, fieldIndexOf, type Row, type Segment } from '../../search/view.js';

/** For each path, the empty segment that lists the field indices which its objects have needed so far. */
const templateOf = /* @__PURE__ */ memoize(
  (_: NestedScope): Segment => ({ rows: [], died: [], deaths: [], fieldIndices: new Map() }),
);

/** The objects at one path in the rows of a segment, as a segment of their own. They die with their rows. */
export class NestedSegment implements FieldIndex, Segment {
  covered = 0;
  readonly rows: Row[] = [];
  readonly died: number[] = [];
  readonly deaths: number[] = [];
  readonly fieldIndices: Segment['fieldIndices'] = new Map();
  readonly template: Segment;
  /** By position here, the position of the outer row. */
  readonly parents: number[] = [];
  /** By position of the outer row, where its objects start; then where the last one's end. */
  readonly starts = [0];
  readonly #scope: NestedScope;
  #deathsSeen = 0;

  constructor(scope: NestedScope) {
    this.#scope = scope;
    this.template = templateOf(scope);
  }

  append(row: Row, position: number): void {
    for (const object of this.#scope.rowsOf(row)) {
      this.rows.push(object);
      this.died.push(Infinity);
      this.parents.push(position);
    }
    this.starts.push(this.rows.length);
    this.#extendFieldIndices();
  }

  /** Takes over the deaths in the outer segment since the last call. */
  followDeaths({ deaths, died }: Segment): this {
    for (; this.#deathsSeen < deaths.length; this.#deathsSeen++) {
      const outer = deaths[this.#deathsSeen];
      for (let at = this.starts[outer]; at < this.starts[outer + 1]; at++) {
        this.died[at] = died[outer];
        this.deaths.push(at);
      }
    }
    return this;
  }

  /** The store indexes in slices only its own segments, so the objects' field indices grow along with this one. */
  #extendFieldIndices(): void {
    for (const [field, kinds] of this.template.fieldIndices) {
      for (const kind in kinds) {
        try {
          fieldIndexOf(this, field, kind, kinds[kind]!.constructor as FieldIndexClass<FieldIndex, unknown, string>);
        } catch {
          // A user's analyser threw. The search that needs this field will meet the same error, and has a caller.
          delete kinds[kind];
        }
      }
    }
  }
}

export function nestedSegmentOf(outer: Segment, scope: NestedScope): NestedSegment {
  return fieldIndexOf(outer, scope, 'nested', NestedSegment).followDeaths(outer);
}
