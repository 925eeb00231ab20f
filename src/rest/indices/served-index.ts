import { Input } from '../../input.js';
import { Mapping } from '../../search/mapping/mapping.js';
import type { Engine } from '../../store/engine.js';
import { engineOf } from '../../store/index-front.js';
import type { Index } from '../../store/types/index-api.js';
import { generateId } from '../../store/writes/ids.js';
import type { Data } from '../../values.js';
import { HttpError, illegalArgument } from '../http/http-error.js';
import { parseKeepingNumbers } from '../http/raw-json.js';
import { withFieldsOf } from '../mappings/dynamic-mapping.js';
import type { Definition } from '../mappings/mapping-definition.js';
import { propertiesOf, ServerMapping } from '../mappings/server-mapping.js';
import { engineSettings, type FlatSettings, numberSetting } from './index-settings.js';

export interface Alias {
  readonly is_write_index?: boolean;
}

/** An open index, with what the server knows about one and the engine does not. */
export class ServedIndex {
  readonly engine: Engine;
  readonly name: string;
  readonly uuid = generateId();
  readonly createdAt: number;
  /** Whether a request created it. Only then does it map new fields; otherwise the local rules search them. */
  readonly dynamic: boolean;
  aliases: ReadonlyMap<string, Alias> = new Map();
  settings: FlatSettings;
  mapping: ServerMapping;

  /** `created` is given for an index that a request has just created. */
  constructor(
    readonly index: Index<Data>,
    created?: { readonly settings: FlatSettings; readonly mapping: ServerMapping },
  ) {
    const engine = (this.engine = engineOf(index));
    this.name = engine.name;
    this.createdAt = engine.shared.clock.now();
    this.dynamic = !!created;
    this.settings = created?.settings ?? {};
    this.mapping = created?.mapping ?? this.#build((engine.options.at('mappings').value ?? {}) as Definition);
    // Documents that are put through the store's own API get their fields mapped too.
    if (created) index.on('write', ({ doc }) => doc && this.#mapFields(doc));
  }

  /** The `_shards` of a reply about one shard, or with `all` about each. No replica is ever assigned. */
  shards(all = false): { total: number; successful: number; failed: number } {
    const primaries = all ? numberSetting(this.settings, 'number_of_shards') : 1;
    const copies = 1 + numberSetting(this.settings, 'number_of_replicas');
    return { total: primaries * copies, successful: primaries, failed: 0 };
  }

  /** An error that the server would raise on the index's shard. */
  error(status: number, type: string, reason: string): HttpError {
    return new HttpError(status, type, reason, { index: this.name, shard: '0', index_uuid: this.uuid });
  }

  configure(changes: FlatSettings): void {
    const { interval, maxListeners } = this.engine.shared.defaults;
    this.index.configure(engineSettings(changes, { refreshInterval: interval, maxRefreshListeners: maxListeners }));
    this.settings = { ...this.settings, ...changes };
  }

  /** Empties the index and what storage holds of it, and closes it. */
  async delete(): Promise<void> {
    await Promise.all([this.index.clear(), this.index.close()]);
  }

  /** A checked mapping for the definition, which is not yet in use. */
  prepareMapping(definition: Definition): ServerMapping {
    if (definition === this.mapping.json) return this.mapping;
    const mapping = this.#build(definition);
    checkMapping(mapping, this.settings);
    return mapping;
  }

  useMapping(mapping: ServerMapping): void {
    if (mapping === this.mapping) return;
    this.mapping = mapping;
    // A live search must go on seeing a field that is mapped only later, so local calls keep the local rules.
    this.engine.mapping = new Mapping(new Input(propertiesOf(mapping.json)), mapping.features, mapping.settings);
  }

  /** Checks a document and maps its new fields. As on the server, they stay even if the write then conflicts. */
  admit(id: string, doc: Data, source: string): void {
    const { json } = this.mapping;
    const mapping = this.prepareMapping(this.dynamic ? withFieldsOf(json, parseKeepingNumbers(source)) : json);
    mapping.check({ id, doc, order: 0 }, this.name);
    this.useMapping(mapping);
  }

  #mapFields(doc: Data): void {
    this.useMapping(this.prepareMapping(withFieldsOf(this.mapping.json, parseKeepingNumbers(JSON.stringify(doc)))));
  }

  #build(definition: Definition): ServerMapping {
    const { features, settings } = this.engine.mapping;
    return new ServerMapping(definition, { features, settings, declaredOnly: this.dynamic, indexOf: () => this.name });
  }
}

/** Throws if the server would refuse the mapping under these settings. */
export function checkMapping(mapping: ServerMapping, settings: FlatSettings): void {
  mapping.verify();
  const most = numberSetting(settings, 'mapping.total_fields.limit');
  if (mapping.declared.size > most) throw illegalArgument(`Limit of total fields [${most}] has been exceeded`);
  const deepest = numberSetting(settings, 'mapping.depth.limit');
  for (const { path, type } of mapping.declared.values()) {
    if ((type !== 'object' && type !== 'nested') || path.split('.').length < deepest) continue;
    throw illegalArgument(`Limit of mapping depth [${deepest}] has been exceeded due to object field [${path}]`);
  }
}
