import { PriorityMap } from '../../../algorithms/priority-map.js';
import type { Term } from '../../../values.js';
import type { Row } from '../../../search/view.js';
import type { AggregationKind, Tally } from '../aggregation.js';
import { ExactSum } from './exact-sum.js';
import { type Sink, ValuesSource } from '../columns/values-source.js';

const STATS = ['count', 'min', 'max', 'avg', 'sum'];

/** Counts a value in or out, and returns how often it is in. */
function recount<K>(counts: Map<K, number>, key: K, sign: number): number {
  const count = (counts.get(key) ?? 0) + sign;
  if (count) counts.set(key, count);
  else counts.delete(key);
  return count;
}

/** The lowest of some numbers. To survive losing it, a live one keeps them all. */
class Minimum {
  #lowest = Infinity;
  readonly #counts: Map<number, number> | undefined;
  readonly #queue: PriorityMap<number> | undefined;

  constructor(live: boolean) {
    if (live) [this.#counts, this.#queue] = [new Map(), new PriorityMap()];
  }

  add(value: number, sign: number): void {
    if (!this.#counts) this.#lowest = Math.min(this.#lowest, value);
    else if (recount(this.#counts, value, sign)) this.#queue!.set(value, value);
    else this.#queue!.delete(value);
  }

  get value(): number {
    return this.#queue?.first()?.[1] ?? this.#lowest;
  }
}

/** The figures of `stats`, or only those that one of its members needs. */
class Numbers implements Tally, Sink {
  readonly #source: ValuesSource;
  readonly #kind: string;
  readonly #sum: ExactSum | undefined;
  readonly #min: Minimum | undefined;
  readonly #negatedMax: Minimum | undefined;
  #count = 0;
  #dates = 0;

  constructor(source: ValuesSource, kind: string, live: boolean) {
    this.#source = source;
    this.#kind = kind;
    if (kind !== 'min' && kind !== 'max') this.#sum = new ExactSum();
    if (kind === 'min' || kind === 'stats') this.#min = new Minimum(live);
    if (kind === 'max' || kind === 'stats') this.#negatedMax = new Minimum(live);
  }

  add(row: Row, sign: number): void {
    this.#source.feed(this, row, sign);
  }

  take(value: Term, isDate: boolean, _row: Row, sign: number): void {
    if (typeof value === 'string') return;
    this.#count += sign;
    if (isDate) this.#dates += sign;
    this.#sum?.add(sign * +value);
    this.#min?.add(+value, sign);
    this.#negatedMax?.add(-value, sign);
  }

  figure(name: string): number {
    const figure = name || this.#kind;
    if (figure === 'count') return this.#count;
    if (figure === 'sum') return this.#sum!.value;
    if (figure === 'avg') return this.#sum!.value / this.#count;
    return figure === 'min' ? this.#min!.value + 0 : 0 - this.#negatedMax!.value;
  }

  result(): object {
    const shown = (name: string): number | null => (this.#count || this.figure(name) === 0 ? this.figure(name) : null);
    if (this.#kind !== 'stats') {
      const value = shown('');
      return this.#dates ? { value, value_as_string: this.#source.print(value!) } : { value };
    }
    const result: Record<string, unknown> = {};
    for (const name of STATS) result[name] = shown(name);
    if (!this.#dates) return result;
    for (const name of STATS.slice(1)) result[`${name}_as_string`] = this.#source.print(+result[name]!);
    return result;
  }
}

/** Counts values, or distinct values. */
class Count implements Tally, Sink {
  readonly #source: ValuesSource;
  readonly #distinct: Map<Term, number> | undefined;
  #count = 0;
  /** A keyword that one row repeats counts once, as on the server. */
  #inRow: Term[] = [];

  constructor(source: ValuesSource, distinct: boolean) {
    this.#source = source;
    if (distinct) this.#distinct = new Map();
  }

  add(row: Row, sign: number): void {
    this.#source.feed(this, row, sign);
    if (!this.#inRow.length) return;
    this.#count += sign * (this.#inRow.length > 1 ? new Set(this.#inRow).size : 1);
    this.#inRow = [];
  }

  take(value: Term, _isDate: boolean, _row: Row, sign: number): void {
    if (this.#distinct) recount(this.#distinct, value, sign);
    else if (typeof value === 'string') this.#inRow.push(value);
    else this.#count += sign;
  }

  figure(): number {
    return this.#distinct?.size ?? this.#count;
  }

  result(): object {
    return { value: this.figure() };
  }
}

export const metric: AggregationKind = (body, context, children, kind) => {
  const counts = kind === 'value_count' || kind === 'cardinality';
  // Cardinality is exact here, so it meets any `precision_threshold`.
  const known = ['field', 'missing', kind === 'cardinality' ? 'precision_threshold' : 'format'];
  body.keys(known);
  if (children.names.length) children.input.fail(`${kind} takes no sub-aggregations`);
  const source = new ValuesSource(body, context, !counts);
  return {
    create: ({ live }) => (counts ? new Count(source, kind === 'cardinality') : new Numbers(source, kind, live)),
    figures: kind === 'stats' ? STATS : [''],
  };
};
