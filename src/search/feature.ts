import type { Input } from '../input.js';
import type { AggregationPlan } from './aggregator.js';
import type { Context } from './context.js';
import type { DateParser, Zone } from './dates/iso-dates.js';
import type { FieldKind } from './mapping/field-types.js';
import type { Plan } from './plan.js';
import type { Clause } from './queries/clause.js';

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

/** What features bring by name. Those of several features add up. */
export interface FeatureTables {
  readonly clauses: Clause;
  readonly fieldTypes: (mapping: Input, features: FeatureSet) => FieldKind;
  readonly requestKeys: RequestKey;
}

/** What one feature brings as a whole. */
export interface FeatureServices {
  readonly aggregations: (request: Input, context: Context) => AggregationPlan;
  readonly dateMath: DateMath;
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
