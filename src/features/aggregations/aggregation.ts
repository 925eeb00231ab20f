import { MAX_BUCKETS } from '../../limits.js';
import type { Context } from '../../search/context.js';
import type { Input } from '../../input.js';
import { sameData, setKey } from '../../values.js';
import type { Row, View } from '../../search/view.js';

/** The buckets and aggregations that have been made, shown or not. Nesting multiplies them long before a result. */
interface Load {
  parts: number;
  /** Each of its rows allows more parts, so that a large index can be grouped by a field with many values. */
  root?: Bucket;
}

/** Counts one more bucket with these aggregations, before it is made. */
export function hold(load: Load, { parts, input }: Aggregations): void {
  const limit = 8 * MAX_BUCKETS + 64 * (load.root?.count ?? 0);
  if ((load.parts += parts) > limit) input.exceeds(limit, 'buckets and aggregations in the making');
}

/** How many more buckets one result may show. Its load is the empty ones that it fills in. */
export interface Budget extends Load {
  left: number;
}

export function budget(): Budget {
  return { left: MAX_BUCKETS, parts: 0 };
}

export function spend(from: Budget, buckets: number, at: Input): void {
  if ((from.left -= buckets) < 0) at.exceeds(MAX_BUCKETS, 'buckets in one result');
}

/** The state of one aggregation. Its result depends on which rows are in, never on how they got there. */
export interface Tally {
  /** Takes a row in (1) or, if the tally is live, out again (-1). */
  add(row: Row, sign: number): void;
  result(budget: Budget): object;
  /** One figure to order buckets by, such as the `avg` of a `stats`. With no values it may be infinite or NaN. */
  figure?(name: string): number;
}

/** The circumstances in which tallies are made. */
export interface Run extends Load {
  /** Whether rows will also be taken out. */
  readonly live: boolean;
  /** Given only if the request's queries cannot test a row alone: a live tally must not hold on to old segments. */
  readonly view: View | undefined;
  readonly indexWide: Map<Aggregation, Tally>;
}

export interface Aggregation {
  create(run: Run): Tally;
  /** The names that `Tally.figure` takes; `''` if there is just one. */
  readonly figures?: readonly string[];
  /** The parts that `create` makes, if more than one. */
  readonly parts?: number;
  /** An aggregation of every row in the index, which this one's results draw on. */
  readonly allRows?: Aggregation;
}

/** Sibling aggregations and their names. */
export interface Aggregations {
  readonly names: readonly string[];
  readonly members: readonly Aggregation[];
  readonly input: Input;
  /** The parts of one bucket that has these aggregations and no rows. */
  readonly parts: number;
  /** Those of the members, and of all below them. */
  readonly indexWide: readonly Aggregation[];
}

export function noAggregations(input: Input, parts = 1): Aggregations {
  return { names: [], members: [], input, parts, indexWide: [] };
}

export type AggregationKind = (body: Input, context: Context, children: Aggregations, kind: string) => Aggregation;

/** A set of rows, with its count and its sub-aggregations. */
export class Bucket {
  count = 0;
  readonly tallies: readonly Tally[];
  readonly #aggregations: Aggregations;
  #changed = true;
  #result: object | undefined;
  #bucketsInside = 0;

  constructor(aggregations: Aggregations, run: Run) {
    this.#aggregations = aggregations;
    this.tallies = aggregations.members.map((member) => member.create(run));
  }

  add(row: Row, sign: number): void {
    this.count += sign;
    this.#changed = true;
    const { tallies } = this;
    for (let i = 0; i < tallies.length; i++) tallies[i].add(row, sign);
  }

  /** The sub-aggregations' results after the keys that `head` makes. It keeps its identity while it stays equal. */
  result(from: Budget, head?: () => Record<string, unknown>): object {
    const { names, input, indexWide } = this.#aggregations;
    if (!this.#changed) {
      spend(from, this.#bucketsInside, input);
      return this.#result!;
    }
    const before = from.left;
    const result = head?.() ?? {};
    if (head) result.doc_count = this.count;
    this.tallies.forEach((tally, i) => setKey(result, names[i], Object.freeze(tally.result(from))));
    if (!sameData(result, this.#result)) this.#result = Object.freeze(result);
    this.#bucketsInside = before - from.left;
    // A allRows changes without a row coming here.
    this.#changed = indexWide.length > 0;
    return this.#result!;
  }
}
