import { analyzerOf } from '../../features/full-text/text-type.js';
import { Input, NO_OPTIONS } from '../../input.js';
import type { FeatureSet } from '../../search/feature.js';
import { exactTerm, Field } from '../../search/mapping/field.js';
import { Mapping } from '../../search/mapping/mapping.js';
import { type NestedRow, scopeOf } from '../../search/mapping/nested-row.js';
import type { Plan } from '../../search/plan.js';
import type { Row } from '../../search/view.js';
import { failingAs, HttpError, mapperParsing, searchFailed } from '../http/http-error.js';
import { templatesOf } from './dynamic-field.js';
import { type Definition, METADATA_FIELDS } from './mapping-definition.js';

const ABSENT = new Field({ type: 'unmapped', raw: () => undefined, convert: exactTerm });

/** The types whose parameters name an analyser, a normaliser or a format. */
const CONFIGURABLE = ['text', 'search_as_you_type', 'keyword', 'date', 'scaled_float'];

export interface ServerMappingOptions {
  readonly features: FeatureSet;
  /** The index option of that name, in which analysers are defined. */
  readonly settings: Input;
  /** Whether a field that the mapping lacks has no values, as on the server. Locally it is searchable. */
  readonly declaredOnly: boolean;
  readonly indexOf: (row: Row) => string;
}

/** The part of a mapping that the engine reads. */
export const propertiesOf = ({ properties = {} }: Definition): Pick<Definition, 'properties'> => ({ properties });

function withoutNesting({ type, properties, ...rest }: Definition): Definition {
  const members = Object.entries(properties ?? {}).map(([name, field]) => [name, withoutNesting(field)]);
  return { ...rest, type: type === 'nested' ? 'object' : type, properties: Object.fromEntries(members) };
}

/** A mapping that searches only what the server would have indexed. */
export class ServerMapping extends Mapping {
  override readonly indexOf: (row: Row) => string;
  readonly #declaredOnly: boolean;
  readonly #index: Field;
  /** Kept out of `fields`, so that a pattern such as `*` passes over them. */
  readonly #unindexed = new Map<string, Field>();
  readonly #objects = new Map<string, Field>();
  /** The engine checks no value inside a `nested` field, so writes are checked against plain objects. */
  readonly #unnested: Mapping | undefined;

  constructor(
    readonly json: Definition,
    { features, settings, declaredOnly, indexOf }: ServerMappingOptions,
  ) {
    super(new Input(propertiesOf(json)), features, settings);
    this.#declaredOnly = declaredOnly;
    this.indexOf = (row) => (scopeOf(row) ? this.indexOf((row as NestedRow).parent) : indexOf(row));
    this.#index = new Field({ type: 'keyword', raw: this.indexOf, convert: exactTerm });
    for (const [path, field] of declaredOnly ? this.fields : []) {
      const isOff = (parameter: string): boolean =>
        String(this.declared.get(path)?.mapping.at(parameter).value) === 'false';
      // A field that is not indexed can still be searched through its doc values, which text lacks.
      if (!isOff('index') || (field.type !== 'text' && !isOff('doc_values'))) continue;
      this.#unindexed.set(path, field);
      this.fields.delete(path);
    }
    const nests = [...this.declared.values()].some(({ type }) => type === 'nested');
    if (nests) this.#unnested = new Mapping(new Input(propertiesOf(withoutNesting(json))), features, settings);
  }

  override check(row: Row, index: string): void {
    if (this.#unnested) this.#unnested.check(row, index);
    else super.check(row, index);
  }

  override anyField(name: string, at: Input): Field {
    if (name === '_index') return this.#index;
    const field = super.anyField(name, at);
    if (!this.#declaredOnly) return field;
    const declaration = this.declared.get(name);
    if (!declaration) return field.type === 'unmapped' && !METADATA_FIELDS.includes(name) ? ABSENT : field;
    if (!declaration.mapping.at('enabled').boolean(true)) return ABSENT;
    return declaration.type === 'object' ? this.#objectField(name) : (this.#unindexed.get(name) ?? field);
  }

  /** Throws if the plan's queries read a field that the server would not have indexed. */
  checkQueried({ context }: Plan): void {
    const [name] = [...this.#unindexed].find(([, field]) => context.queried.includes(field)) ?? [];
    if (name === undefined) return;
    const reason = `Cannot search on field [${name}] since it is not indexed.`;
    throw searchFailed(new HttpError(400, 'query_shard_exception', reason));
  }

  /** Throws for a fault that the engine would put off until a search names the field, and the server would not. */
  verify(): void {
    const analyzers = this.settings.at('analysis').at('analyzer');
    for (const name of analyzers.keys()) analyzerOf(analyzers.with(name), this);
    failingAs('mapper_parsing_exception', () => {
      if (this.missingFeature) throw this.missingFeature;
      templatesOf(this.json);
      for (const { path, type, mapping } of this.declared.values()) {
        if (CONFIGURABLE.includes(type)) super.anyField(path, NO_OPTIONS);
        if (this.#declaredOnly && !analyzers.at('folding').given && mapping.at('analyzer').value === 'folding') {
          throw mapperParsing('analyzer [folding] has not been configured in the settings, as a server needs');
        }
      }
    });
  }

  /** An object has no values of its own, and exists where a mapped field in it has one. */
  #objectField(path: string): Field {
    if (!this.#objects.has(path)) {
      const members = [...this.fields].flatMap(([name, field]) => (name.startsWith(`${path}.`) ? field : []));
      const raw = (row: Row): unknown => members.some(({ presence }) => presence.raw(row)) || undefined;
      this.#objects.set(path, new Field({ type: 'unmapped', raw, convert: () => undefined }));
    }
    return this.#objects.get(path)!;
  }
}
