import { Input } from '../../input.js';
import { Mapping } from '../../search/mapping/mapping.js';
import { type Data, isRecord } from '../../values.js';
import type { Config } from '../connect-options.js';
import { isRefusal } from '../wire/remote-error.js';
import type { Transport } from '../wire/transport.js';

/** What the server says of the index. A part that it or a proxy would not give is missing. */
export interface IndexDescription {
  readonly mappings?: Data;
  /** By their whole names, such as `index.default_pipeline`. */
  readonly settings?: Data;
  readonly aliases?: Readonly<Record<string, Data | undefined>>;
  /** Whether the name that the client uses is not the index's own. */
  readonly isAlias?: boolean;
  /** Whether the reply kept its white space on the way, which it does not where a proxy parses JSON. */
  readonly verbatim?: boolean;
}

export interface IndexMetadataHost {
  readonly config: Config;
  readonly transport: Transport;
  readonly closed: AbortSignal;
  onMapping(): void;
}

const MAPPING = '/_mapping';
const WHOLE_INDEX = '?flat_settings=true&pretty=true';

/** The mappings and settings of the server's index. Each is asked for when it is first needed, and then remembered. */
export class IndexMetadata {
  /** By which own writes are matched. Until the server's mappings come, every field counts as unmapped. */
  mapping: Mapping;
  /** What `mapping` was made from; empty if nothing has come. */
  description: IndexDescription = {};
  /** Goes up whenever what was remembered is forgotten. */
  generation = 0;
  readonly #host: IndexMetadataHost;
  #requests = new Map<string, Promise<IndexDescription>>();

  constructor(host: IndexMetadataHost) {
    const { mapping, mappings, features } = host.config;
    this.#host = host;
    this.mapping = mapping ?? new Mapping(new Input(undefined), features);
    if (mapping) this.description = { mappings };
  }

  /** Brings `mapping` up to date, unless the options gave it. It never rejects. */
  async loadMapping(): Promise<void> {
    const { config, onMapping } = this.#host;
    if (config.mapping) return;
    const description = await this.#ask(MAPPING);
    if (!description.mappings || description === this.description) return;
    this.description = description;
    try {
      this.mapping = new Mapping(new Input({ properties: description.mappings.properties ?? {} }), config.features);
    } catch {
      // The mappings exceed a local limit, so fields go on counting as unmapped.
    }
    onMapping();
  }

  /** All that the server will tell of the index. It never rejects. */
  async describe(): Promise<IndexDescription> {
    const whole = await this.#ask(WHOLE_INDEX);
    return whole.mappings ? whole : this.#ask(MAPPING);
  }

  /** Makes the next call ask again. What is known stays in use until then. */
  forget(): void {
    this.generation++;
    this.#requests = new Map();
  }

  /** An answer or a refusal is remembered. After any other failure the next call asks again. */
  #ask(suffix: string): Promise<IndexDescription> {
    const requests = this.#requests;
    if (!requests.has(suffix)) {
      const request = this.#send(suffix).catch((error: unknown) => {
        if (!isRefusal(error) || error.type === 'index_not_found_exception') requests.delete(suffix);
        return {};
      });
      requests.set(suffix, request);
    }
    return requests.get(suffix)!;
  }

  async #send(suffix: string): Promise<IndexDescription> {
    const { transport, closed: signal } = this.#host;
    const { body, text } = await transport.send<Data>({ method: 'GET', path: transport.indexPath + suffix, signal });
    const [name, index] = Object.entries(body)[0] ?? [];
    if (!isRecord(index) || !isRecord(index.mappings)) return {};
    return { ...(index as IndexDescription), isAlias: name !== transport.index, verbatim: text.includes('\n') };
  }
}
