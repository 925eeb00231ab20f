import { countUpTo } from '../../algorithms/count-up-to.js';
import type { Field } from '../../search/mapping/field.js';
import type { Anchor } from '../../search/queries/query.js';
import type { Term } from '../../values.js';
import type { Row } from '../../search/view.js';

/** Ranges are listed under each cell that they touch, so more cells cost more memory and rule out more. */
const RANGE_CELLS = 256;

export interface Routed {
  readonly anchor: Anchor | undefined;
  /** With `matches`, the row is known to match the query. */
  change(row: Row, sign: number, matches: boolean): void;
}

interface Route {
  readonly target: Routed;
  readonly min: number;
  readonly max: number;
  /** Whether meeting the anchor is all that the query asks. */
  readonly exact: boolean;
  /** The last call of `route` that took it: a row goes once, however many of its values lead here. */
  taken: number;
}

/** The routes that are anchored on one field. */
interface FieldRoutes {
  readonly field: Field;
  readonly byTerm: Map<Term, Route[]>;
  /** They cut the number line into cells that each hold about as many ends of ranges. */
  readonly edges: Float64Array;
  readonly byCell: Route[][];
}

function fieldRoutesOf(field: Field, targets: readonly Routed[]): FieldRoutes {
  const ends = targets.flatMap(({ anchor }) => (anchor!.terms ? [] : [anchor!.min, anchor!.max]));
  const stride = Math.ceil(ends.length / RANGE_CELLS);
  const edges = new Float64Array(ends).sort().filter((_, i) => i % stride === 0);
  const byCell = Array.from({ length: edges.length + 1 }, (): Route[] => []);
  const byTerm = new Map<Term, Route[]>();
  for (const target of targets) {
    const { terms, min = NaN, max = NaN, partial } = target.anchor!;
    const route: Route = { target, min, max, exact: !partial, taken: 0 };
    if (terms) for (const term of terms) listAt(byTerm, term).push(route);
    else for (const cell of byCell.slice(countUpTo(edges, min), countUpTo(edges, max) + 1)) cell.push(route);
  }
  return { field, byTerm, edges, byCell };
}

function listAt<K, V>(lists: Map<K, V[]>, key: K): V[] {
  return lists.get(key) ?? lists.set(key, []).get(key)!;
}

/** Brings a row to the live searches whose anchor it meets, so that the others cost it nothing. */
export class Router {
  readonly #unanchored: Routed[] = [];
  readonly #fields: FieldRoutes[];
  #calls = 0;

  constructor(targets: Iterable<Routed>) {
    const byField = new Map<Field, Routed[]>();
    for (const target of targets) {
      (target.anchor ? listAt(byField, target.anchor.field) : this.#unanchored).push(target);
    }
    this.#fields = [...byField].map(([field, anchored]) => fieldRoutesOf(field, anchored));
  }

  route(row: Row, sign: number): void {
    this.#calls++;
    const unanchored = this.#unanchored;
    const fields = this.#fields;
    for (let i = 0; i < unanchored.length; i++) unanchored[i].change(row, sign, false);
    for (let i = 0; i < fields.length; i++) {
      const values = fields[i].field.values(row);
      if (typeof values === 'object') for (const value of values) this.#routeValue(fields[i], value, row, sign);
      else if (values !== undefined) this.#routeValue(fields[i], values, row, sign);
    }
  }

  #routeValue({ byTerm, edges, byCell }: FieldRoutes, value: Term, row: Row, sign: number): void {
    const equal = byTerm.size ? byTerm.get(value) : undefined;
    if (equal) for (let i = 0; i < equal.length; i++) this.#take(equal[i], row, sign);
    if (typeof value !== 'number') return;
    const near = byCell[countUpTo(edges, value)];
    for (let i = 0; i < near.length; i++) {
      if (value >= near[i].min && value <= near[i].max) this.#take(near[i], row, sign);
    }
  }

  #take(route: Route, row: Row, sign: number): void {
    if (route.taken === this.#calls) return;
    route.taken = this.#calls;
    route.target.change(row, sign, route.exact);
  }
}
