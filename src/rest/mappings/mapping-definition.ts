import { Input } from '../../input.js';
import type { Data } from '../../values.js';
import { failingAs, illegalArgument, mapperParsing, unsupported } from '../http/http-error.js';
import { own } from '../http/parameters.js';

/** The JSON of a mapping, or of one field in it. */
export interface Definition {
  readonly type?: string;
  readonly properties?: Readonly<Record<string, Definition>>;
  readonly fields?: Readonly<Record<string, Definition>>;
  readonly [parameter: string]: unknown;
}

const words = (text: string): string[] => text.trim().split(/\s+/);

export const METADATA_FIELDS = words('_id _index _source _routing _version _seq_no _field_names _ignored');

const ROOT = words(`properties dynamic dynamic_templates date_detection numeric_detection _meta _routing`);
const OBJECT = words('type properties dynamic enabled include_in_parent include_in_root');
const LEAF = words('type fields copy_to index store meta boost');
const NUMBER = [...LEAF, ...words('doc_values null_value coerce ignore_malformed')];
const TEXT = words(`analyzer search_analyzer search_quote_analyzer index_options norms similarity term_vector`);

/** The parameters that the server takes for each type that the engine can search. */
const PARAMETERS: Readonly<Record<string, readonly string[]>> = {
  object: OBJECT,
  nested: OBJECT,
  text: [
    ...LEAF,
    ...TEXT,
    ...words(`fielddata fielddata_frequency_filter eager_global_ordinals index_phrases
    index_prefixes position_increment_gap`),
  ],
  search_as_you_type: [...LEAF, ...TEXT, 'doc_values', 'max_shingle_size'],
  keyword: [
    ...LEAF,
    ...words(`doc_values null_value ignore_above normalizer index_options norms similarity
    eager_global_ordinals split_queries_on_whitespace`),
  ],
  boolean: [...LEAF, 'doc_values', 'null_value'],
  date: [...LEAF, ...words('doc_values null_value ignore_malformed format print_format locale')],
  scaled_float: [...NUMBER, 'scaling_factor'],
  ...Object.fromEntries(words('long integer short byte double float').map((type) => [type, NUMBER])),
};

/** Accepted with any parameters. Those that the engine lacks fail when a search names the field. */
const OTHER_TYPES = words(`alias binary completion constant_keyword date_nanos date_range dense_vector double_range
  flat_object flattened float_range geo_point geo_shape half_float icu_collation_keyword integer_range ip ip_range join
  knn_vector long_range match_only_text percolator rank_feature rank_features token_count unsigned_long wildcard`);

/** The parameters that a field may change once it is mapped. */
const UPDATABLE = words(`properties fields dynamic ignore_above ignore_malformed coerce copy_to meta boost fielddata
  search_analyzer search_quote_analyzer eager_global_ordinals norms print_format dynamic_templates date_detection
  numeric_detection _meta`);

/** What a parameter is when it is left out, as far as mappings commonly spell that out. */
const DEFAULTS: Data = { index: true, doc_values: true, store: false, enabled: true, analyzer: 'default' };

export const typeOf = (definition: Definition): string => definition.type ?? 'object';

export const isObject = (definition: Definition): boolean => ['object', 'nested'].includes(typeOf(definition));

/** The server prints `type: object` only for an object that has no properties. */
export function tidy({ type = 'object', properties, ...rest }: Definition): Definition {
  if (!properties || !Object.keys(properties).length) return { type, ...rest };
  return type === 'object' ? { ...rest, properties } : { type, ...rest, properties };
}

function readFields(fields: Input): Record<string, Definition> {
  let all: Definition = { properties: {} };
  for (const name of fields.keys()) {
    const steps = name.split('.');
    if (steps.includes('')) throw mapperParsing(`the field name [${name}] has an empty part`);
    const nest = (inner: Definition, step: string): Definition => ({ properties: { [step]: inner } });
    all = mergeDefinitions(all, steps.reduceRight(nest, readField(fields.at(name), name)));
  }
  return { ...all.properties };
}

function readParameters(input: Input): Definition {
  const definition: Record<string, unknown> = { ...(input.value as Data) };
  for (const key of ['properties', 'fields']) if (input.at(key).given) definition[key] = readFields(input.at(key));
  if (input.at('dynamic').given) definition.dynamic = input.at('dynamic').choice(['true', 'false', 'strict']);
  if (input.at('copy_to').given)
    definition.copy_to = input
      .at('copy_to')
      .items()
      .map((item) => item.string());
  return definition;
}

/** Checks one field's mapping as the server does, and spells it as the server would. */
export function readField(input: Input, name: string): Definition {
  const keys = input.keys();
  const type = input.at('type').given ? input.at('type').string() : 'object';
  const known = own(PARAMETERS, type);
  if (!known && !OTHER_TYPES.includes(type)) {
    throw mapperParsing(`No handler for type [${type}] declared on field [${name}]`);
  }
  const unknown = known && keys.find((key) => !known.includes(key));
  if (unknown) throw mapperParsing(`unknown parameter [${unknown}] on mapper [${name}] of type [${type}]`);
  return tidy(readParameters(input));
}

/** The same for a whole mapping. */
export function readDefinition(mappings: unknown): Definition {
  return failingAs('mapper_parsing_exception', () => {
    const input = new Input(mappings ?? {}, undefined, 'invalid_request', 'mappings');
    const lacking = input.keys().find((key) => ['_source', 'dynamic_date_formats', 'runtime'].includes(key));
    if (lacking) throw unsupported(`[${lacking}] in a mapping`);
    input.keys(ROOT);
    const { type: _, ...definition } = tidy(readParameters(input));
    return definition;
  });
}

/** `current` with what `added` brings. Throws if a field that is mapped already would change its meaning. */
export function mergeDefinitions(current: Definition, added: Definition, path = ''): Definition {
  if (typeOf(current) !== typeOf(added)) {
    throw illegalArgument(`mapper [${path}] cannot be changed from type [${typeOf(current)}] to [${typeOf(added)}]`);
  }
  // An object keeps the parameters that are left out. Any other field is stated anew.
  const merged: Record<string, unknown> = isObject(current) ? { ...current, ...added } : { ...added };
  for (const key of Object.keys({ ...current, ...added })) {
    const [from, to] = [current, merged].map((each) => JSON.stringify(each[key] ?? own(DEFAULTS, key)));
    if (from === to || key === 'type' || UPDATABLE.includes(key)) continue;
    throw illegalArgument(`Mapper for [${path}] conflicts: cannot update parameter [${key}] from [${from}] to [${to}]`);
  }
  for (const key of ['properties', 'fields'] as const) {
    if (!current[key]) continue;
    const members = new Map(Object.entries(current[key]));
    for (const [name, member] of Object.entries(added[key] ?? {})) {
      const old = members.get(name);
      members.set(name, old ? mergeDefinitions(old, member, path ? `${path}.${name}` : name) : member);
    }
    merged[key] = Object.fromEntries(members);
  }
  return path ? tidy(merged) : merged;
}
