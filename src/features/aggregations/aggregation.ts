import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import type { NestedScope } from '../../search/feature.js';
import type { Query } from '../../search/queries/query.js';
import type { Row } from '../../search/view.js';
import type { AllocationLimit, ResultLimit } from './bucket-limits.js';
import type { Bucket } from './bucket.js';
import type { Pipeline } from './pipelines/pipeline.js';
import type { Selection, ViewReader } from './selection.js';

/** The state of one aggregation in one bucket. Its result depends on which rows are in, never on how they got there. */
export interface Collector {
  /** Takes many rows in, from columns. It must keep no part of the selection, which would keep old segments alive. */
  collect(rows: Selection): void;
  /** Takes one row in (1) or out (-1), from its document. Only a live search calls it. */
  change(row: Row, sign: number): void;
  result(limit: ResultLimit): object;
  /** One figure to order buckets by, such as the `avg` of a `stats`. With no values it may be infinite or NaN. */
  figure?(name: string): number;
  /** Set if the aggregation makes exactly one bucket. */
  readonly bucket?: Bucket;
}

/** What all the collectors of one search share. */
export interface SharedState {
  /** True if `change` may be called. */
  readonly live: boolean;
  readonly allocated: AllocationLimit;
  /** How many documents have come or gone since the start. */
  changes: number;
  /** The collectors that see every row of the index, by their aggregation. */
  readonly indexWide: Map<Aggregation, Collector>;
}

/** One compiled aggregation. */
export interface Aggregation {
  create(shared: SharedState): Collector;
  /** Fetches all that it and its sub-aggregations would read. That tells `prepare` which field indices to build. */
  load(reader: ViewReader): void;
  /** The names that `Collector.figure` takes; `''` is the aggregation's name alone. */
  readonly figures?: readonly string[];
  /** The sub-aggregations of `Collector.bucket`. */
  readonly inside?: Aggregations;
  /** How many buckets and collectors `create` makes, if more than one. */
  readonly allocations?: number;
  /** An aggregation over every row of the index, matching or not, which this one's result draws on. */
  readonly indexWide?: Aggregation;
}

/** Sibling aggregations. */
export interface Aggregations {
  readonly names: readonly string[];
  readonly members: readonly Aggregation[];
  /** The `meta` of each member that has one. */
  readonly metas: readonly (object | undefined)[];
  /** In the order in which they run. */
  readonly pipelines: readonly Pipeline[];
  readonly input: Input;
  /** How many buckets and collectors one empty bucket with these aggregations comes to. */
  readonly allocations: number;
  /** The `indexWide` of the members, and of all below them, each with the `nested` path of its rows. */
  readonly indexWide: readonly (readonly [Aggregation, NestedScope | undefined])[];
}

export function noAggregations(input: Input, allocations = 1): Aggregations {
  return { names: [], members: [], metas: [], pipelines: [], input, allocations, indexWide: [] };
}

export function loadAll({ members }: Aggregations, reader: ViewReader): void {
  for (const member of members) member.load(reader);
}

/** Where sibling aggregations stand in a request. */
export interface Placement {
  readonly context: Context;
  /** What scores their rows. */
  readonly query: Query;
  readonly parentKind: string | undefined;
  /** Set if their rows are the objects of a `nested` field. */
  readonly scope: NestedScope | undefined;
}

/** One aggregation of a request, such as `{ terms: body }`. */
export interface Definition extends Placement {
  readonly kind: string;
  readonly body: Input;
  /** The `scope` of its sub-aggregations. */
  readonly scopeBelow: NestedScope | undefined;
}

/** Compiles one kind of aggregation, whose sub-aggregations are compiled already. */
export type AggregationKind = (definition: Definition, children: Aggregations) => Aggregation;

export function refuseChildren({ kind }: Definition, children: Aggregations): void {
  if (children.names.length) children.input.fail(`${kind} takes no sub-aggregations`);
}
