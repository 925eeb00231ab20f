import type { Input } from '../input.js';
import type { AggregationPlan } from './aggregator.js';
import type { Analysis, Language } from './analysis.js';
import type { Context } from './context.js';
import type { DateParser, Zone } from './dates/iso-dates.js';
import type { Field } from './mapping/field.js';
import type { FieldKind } from './mapping/field-types.js';
import type { Mapping } from './mapping/mapping.js';
import type { Plan } from './plan.js';
import type { Clause } from './queries/clause.js';
import type { Query } from './queries/query.js';
import type { Hit, HitDetails } from './types/result.js';
import type { Row, Segment, View } from './view.js';

/** A part of the request language that a store from `neartime/core` can be given. `neartime/features` has them all. */
export interface Feature {
  /** The name that it is imported by. */
  readonly name: string;
}

/** What dates need beyond ISO. */
export interface DateMath {
  format(input: Input): DateParser;
  zone(input: Input): Zone;
  /** The time of a date or of date math such as `now-5m`, or `undefined` if the text is neither. */
  resolve(
    text: string,
    options: { now: () => number; format: DateParser; zone: Zone; roundUp: boolean },
  ): number | undefined;
}

/** Reads one key of a request, and returns the plan with its effect. It runs only if the key is given. */
export type RequestKey = (input: Input, plan: Plan, request: Input) => Plan;

/** Gives what to add to the hit of a row. `hit` has what earlier steps added. */
export type FetchStep = (row: Row, hit: Hit<unknown>, view: View) => Partial<Hit<unknown>> | undefined;

/** Reads a key that shapes each hit, in a request, `inner_hits` or `top_hits`. Its step needs no view. */
export type HitKey = (
  input: Input,
  context: Context,
  query: Query,
) => (row: Row, hit?: HitDetails) => Partial<Hit<unknown>> | undefined;

/** Reads a sort key's special name, or one of its options, and gives the field whose values are sorted. */
export type SortOption = (options: Input, context: Context, field: Field | undefined) => Field;

/** The objects at one `nested` path, each as a row of its own. */
export interface NestedScope {
  readonly path: string;
  /** The objects in a document, or in an object of an outer path. A row gives the same ones at every call. */
  rowsOf(row: Row): readonly Row[];
  /** All the objects in a view, as a view that queries run on. It has one segment for each of the given view's. */
  viewOf(view: View): View;
  /** By position in a segment, where that row's objects start in the segment of objects; then where the last end. */
  startsIn(segment: Segment): readonly number[];
}

/** What features bring by name. Those of several features add up. */
export interface FeatureTables {
  readonly clauses: Clause;
  readonly fieldTypes: (mapping: Input, features: FeatureSet, owner: Mapping) => FieldKind;
  readonly requestKeys: RequestKey;
  readonly hitKeys: HitKey;
  readonly sortOptions: SortOption;
  readonly languages: Language;
}

/** What one feature brings as a whole. */
export interface FeatureServices {
  readonly aggregations: (request: Input, context: Context, query: Query) => AggregationPlan;
  readonly dateMath: DateMath;
  /** Takes an index's `Engine` and gives its `Join`, two types of the store's that this layer does not know. */
  readonly lookups: (engine: never) => unknown;
  /** Takes an index's `Engine` too, and gives the result of `index.explain`. */
  readonly explain: (engine: never, id: unknown, request: unknown) => unknown;
  readonly analysis: Analysis;
  /** Reads the `_name` of a clause, for `hit.matched_queries`. */
  readonly namedQuery: (name: Input, query: Query, context: Context) => void;
  /** Reads the `path` of a `nested` aggregation. */
  readonly nestedScope: (path: Input, context: Context) => NestedScope;
  /** Reads `field`, `origin`, `unit` and `distance_type`, and gives a number field of the distances. */
  readonly geoDistances: (body: Input, context: Context) => Field;
}

type Tables = { readonly [Table in keyof FeatureTables]?: Readonly<Record<string, FeatureTables[Table]>> };

/** A feature, as the engine reads it. */
export interface FeatureDefinition extends Feature, Partial<FeatureServices>, Tables {
  /** The features that it builds on. A store that is given this one gets those too. */
  readonly includes?: readonly FeatureDefinition[];
}

/** The features of one store, the core's own among them. */
export interface FeatureSet {
  /** The entry of that name, or `undefined` if neartime has none. Throws if a feature that is missing has it. */
  find<Table extends keyof FeatureTables>(table: Table, name: string, at: Input): FeatureTables[Table] | undefined;
  /** Every name in a table, those of missing features too. */
  names(table: keyof FeatureTables): readonly string[];
  /** Throws if the feature that has the service is missing. `what` is the part of the input that needs it. */
  require<Name extends keyof FeatureServices>(service: Name, what: string, at: Input): FeatureServices[Name];
  /** The service, if the store has it. */
  optional<Name extends keyof FeatureServices>(service: Name): FeatureServices[Name] | undefined;
}
