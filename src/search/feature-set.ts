import { NeartimeError } from '../errors.js';
import type { Input } from '../input.js';
import { CATALOG, SERVICE_FEATURES } from './feature-catalog.js';
import type { FeatureDefinition, FeatureServices, FeatureSet, FeatureTables } from './feature.js';

type Table = keyof FeatureTables;

/** Told apart from other errors because a mapping postpones those until a request names the field. */
export class MissingFeatureError extends NeartimeError {
  constructor(feature: string, what: string, { code, index, path }: Input) {
    const advice = `import { ${feature} } from 'neartime/features' and add it to the features of createStore`;
    super(code, `${what} needs a feature that this store lacks; ${advice}`, { index, path: path || undefined });
  }
}

/** Joins features, and those that they include, into what a store looks names up in. */
export function featureSet(given: readonly FeatureDefinition[]): FeatureSet {
  const features = new Set(given);
  for (const { includes = [] } of features) for (const included of includes) features.add(included);
  const services: Partial<FeatureServices> = Object.assign({}, ...features);
  const tables = {} as Record<Table, { entries: Map<string, unknown>; names: readonly string[] }>;
  for (const table of Object.keys(CATALOG) as Table[]) {
    const entries = new Map([...features].flatMap((feature) => Object.entries<unknown>(feature[table] ?? {})));
    tables[table] = { entries, names: [...new Set([...entries.keys(), ...Object.values(CATALOG[table]).flat()])] };
  }

  return {
    find<T extends Table>(table: T, name: string, at: Input) {
      const entry = tables[table].entries.get(name) as FeatureTables[T] | undefined;
      if (entry) return entry;
      const feature = Object.keys(CATALOG[table]).find((each) => CATALOG[table][each].includes(name));
      if (feature) throw new MissingFeatureError(feature, `"${name}"`, at);
      return undefined;
    },
    names: (table) => tables[table].names,
    require(service, what, at) {
      if (services[service]) return services[service] as FeatureServices[typeof service];
      throw new MissingFeatureError(SERVICE_FEATURES[service], what, at);
    },
    optional: (service) => services[service],
  };
}
