import { Input } from '../../input.js';
import { partsOf, type Store, type StoreParts } from '../../store/store.js';
import type { Index } from '../../store/types/index-api.js';
import type { Data } from '../../values.js';
import { HttpError, illegalArgument, indexNotFound, unsupported } from '../http/http-error.js';
import { byteLength, fitsPattern, flag, listParameter } from '../http/parameters.js';
import type { Definition } from '../mappings/mapping-definition.js';
import { propertiesOf, ServerMapping } from '../mappings/server-mapping.js';
import { SearchContexts } from '../searches/search-contexts.js';
import { analysisOf, engineSettings, type FlatSettings } from './index-settings.js';
import { checkMapping, ServedIndex } from './served-index.js';

/** The parameters of every endpoint that takes a list of indices. */
export const TARGET_PARAMETERS = ['ignore_unavailable', 'allow_no_indices', 'expand_wildcards'];

/** Why the server would refuse the name for an index or an alias. */
export function faultOfName(name: string): string | undefined {
  if (/[\\/*?"<>| ,#:]/.test(name)) return 'must not contain a space or any of \\ / * ? " < > | , # :';
  if (/^([_+-]|\.\.?$|$)/.test(name)) return "must not be empty, '.' or '..', or start with '_', '-' or '+'";
  return byteLength(name) > 255 ? 'must not be longer than 255 bytes' : undefined;
}

/** A store, seen as a cluster of one node: its indices by name, alias and pattern. */
export class Cluster {
  readonly parts: StoreParts;
  readonly contexts: SearchContexts;
  readonly #store: Store;
  readonly #served = new WeakMap<object, ServedIndex>();
  /** For each index with a storage that has finished loading, the error if it failed. */
  readonly #loaded = new WeakMap<object, unknown>();

  constructor(store: Store) {
    this.parts = partsOf(store);
    this.contexts = new SearchContexts(this.parts.clock);
    this.#store = store;
  }

  get all(): ServedIndex[] {
    return [...this.parts.engines.keys()].sort().map((name) => this.#open(name)!);
  }

  /** Resolves once storage has filled every index. `undefined` if there is nothing to wait for. */
  loading(): Promise<unknown> | undefined {
    this.parts.requireOpen();
    const waits = [...this.parts.engines.values()].flatMap((engine) => {
      const note = (failure?: unknown): unknown => this.#loaded.set(engine, failure);
      return this.#loaded.has(engine) ? [] : (engine.documents.persistence?.ready.then(note, note) ?? []);
    });
    return waits.length ? Promise.all(waits) : undefined;
  }

  /** The index of that name, or those that have it as an alias. */
  named(name: string): ServedIndex[] {
    const index = this.#open(name);
    return (index ? [index] : this.all.filter(({ aliases }) => aliases.has(name))).map(this.#requireLoaded);
  }

  /** The indices of a list of names, aliases and patterns. No list means all. */
  resolve(parameters: Input, expression = parameters.at('index')): ServedIndex[] {
    const found = new Set<ServedIndex>();
    const names = listParameter(expression).map((name) => (name === '_all' ? '*' : name));
    for (const name of names.length ? names : ['*']) {
      const excludes = name.startsWith('-') && name !== names[0];
      const pattern = excludes ? name.slice(1) : name;
      const fits = (index: ServedIndex): boolean =>
        [index.name, ...index.aliases.keys()].some((each) => fitsPattern(pattern, each));
      const matches = this.all.filter(fits);
      const mayMiss = name.includes('*')
        ? flag(parameters.at('allow_no_indices'), true)
        : flag(parameters.at('ignore_unavailable'));
      if (!matches.length && !excludes && !mayMiss) throw indexNotFound(name);
      for (const index of matches) found[excludes ? 'delete' : 'add'](index);
    }
    return this.all.filter((index) => found.has(index)).map(this.#requireLoaded);
  }

  /** The one index that a read by id goes to. */
  forRead(name: string): ServedIndex {
    const indices = this.named(name);
    if (!indices.length) throw indexNotFound(name);
    if (indices.length > 1) throw illegalArgument(`alias [${name}] has more than one index associated with it`);
    return indices[0];
  }

  /** The one index that a write goes to. With `create`, a missing one is created. */
  forWrite(name: string, create: boolean): ServedIndex {
    const indices = this.named(name);
    if (!indices.length && create) return this.create(name, {}, {});
    if (!indices.length) throw indexNotFound(name);
    const target = indices.find(({ aliases }) => aliases.get(name)?.is_write_index ?? indices.length === 1);
    if (!target) throw illegalArgument(`no write index is defined for alias [${name}]`);
    return target;
  }

  create(name: string, settings: FlatSettings, mappings: Definition): ServedIndex {
    const [taken] = this.named(name);
    if (taken?.name === name) {
      throw new HttpError(400, 'resource_already_exists_exception', `index [${name}] already exists`, { index: name });
    }
    if (/^<.*>$/.test(name)) throw unsupported('date math in the name of an index');
    const fault = taken
      ? 'already exists as alias'
      : name !== name.toLowerCase()
        ? 'must be lowercase'
        : faultOfName(name);
    if (fault) {
      throw new HttpError(400, 'invalid_index_name_exception', `Invalid index name [${name}], ${fault}`, {
        index: name,
      });
    }
    const analysis = analysisOf(settings);
    const mapping = new ServerMapping(mappings, {
      features: this.parts.features,
      settings: new Input(analysis),
      declaredOnly: true,
      indexOf: () => name,
    });
    checkMapping(mapping, settings);
    // Storage keeps documents alone, and they would come back without the mapping that they were indexed under.
    const index = this.#store.createIndex<Data>(name, {
      ...engineSettings(settings, {}),
      mappings: propertiesOf(mappings),
      settings: analysis,
      storage: false,
    });
    const served = new ServedIndex(index, { settings, mapping });
    this.#served.set(index, served);
    return served;
  }

  #open(name: string): ServedIndex | undefined {
    const index = this.#store.index(name) as Index<Data> | undefined;
    if (index && !this.#served.has(index)) this.#served.set(index, new ServedIndex(index));
    return index && this.#served.get(index);
  }

  readonly #requireLoaded = (index: ServedIndex): ServedIndex => {
    const failure = this.#loaded.get(index.engine);
    if (failure) throw failure;
    return index;
  };
}
