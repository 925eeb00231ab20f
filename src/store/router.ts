import { countUpTo } from '../search/count-up-to.js';
import type { Field } from '../search/mapping/field.js';
import type { Anchor } from '../search/queries/query.js';
import type { Term } from '../search/values.js';
import type { Row } from '../search/view.js';

/** Ranges are listed under each cell that they touch, so more cells cost more memory and rule out more. */
const RANGE_CELLS = 256;

export interface Routed {
  readonly anchor: Anchor | undefined;
  /** For the router's own use: the last call of `route` that reached it. */
  lastRouted: number;
  change(row: Row, sign: number): void;
}

/** The targets that are anchored on one field. */
interface Routes {
  readonly field: Field;
  readonly byTerm: Map<Term, Routed[]>;
  /** They cut the number line into cells that each hold about as many ends of ranges. */
  readonly edges: Float64Array;
  readonly byCell: Routed[][];
}

function routesOn(field: Field, anchored: readonly [Routed, Anchor][]): Routes {
  const ends = anchored.flatMap(([, anchor]) => (anchor.terms ? [] : [anchor.min, anchor.max]));
  const stride = Math.ceil(ends.length / RANGE_CELLS);
  const edges = new Float64Array(ends).sort().filter((_, i) => i % stride === 0);
  const byCell = Array.from({ length: edges.length + 1 }, (): Routed[] => []);
  const byTerm = new Map<Term, Routed[]>();
  for (const [target, anchor] of anchored) {
    if (anchor.terms) for (const term of anchor.terms) listAt(byTerm, term).push(target);
    else {
      const cells = byCell.slice(countUpTo(edges, anchor.min), countUpTo(edges, anchor.max) + 1);
      for (const cell of cells) cell.push(target);
    }
  }
  return { field, byTerm, edges, byCell };
}

function listAt<K, V>(lists: Map<K, V[]>, key: K): V[] {
  return lists.get(key) ?? lists.set(key, []).get(key)!;
}

/** Brings a row to the live searches whose anchor it meets, so that the others cost it nothing. */
export class Router {
  readonly #unanchored: Routed[] = [];
  readonly #fields: Routes[];
  #calls = 0;

  constructor(targets: Iterable<Routed>) {
    const byField = new Map<Field, [Routed, Anchor][]>();
    for (const target of targets) {
      const { anchor } = target;
      target.lastRouted = 0;
      if (anchor) listAt(byField, anchor.field).push([target, anchor]);
      else this.#unanchored.push(target);
    }
    this.#fields = [...byField].map(([field, anchored]) => routesOn(field, anchored));
  }

  route(row: Row, sign: number): void {
    this.#calls++;
    this.#deliver(this.#unanchored, row, sign);
    const fields = this.#fields;
    for (let i = 0; i < fields.length; i++) {
      const values = fields[i].field.read(row);
      if (typeof values === 'object') for (const value of values) this.#routeValue(fields[i], value, row, sign);
      else if (values !== undefined) this.#routeValue(fields[i], values, row, sign);
    }
  }

  #routeValue({ byTerm, edges, byCell }: Routes, value: Term, row: Row, sign: number): void {
    const targets = byTerm.size ? byTerm.get(value) : undefined;
    if (targets) this.#deliver(targets, row, sign);
    if (typeof value === 'number') this.#deliver(byCell[countUpTo(edges, value)], row, sign);
  }

  #deliver(targets: readonly Routed[], row: Row, sign: number): void {
    for (let i = 0; i < targets.length; i++) {
      const target = targets[i];
      if (target.lastRouted === this.#calls) continue;
      target.lastRouted = this.#calls;
      target.change(row, sign);
    }
  }
}
