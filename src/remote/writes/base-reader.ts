import { NeartimeError } from '../../errors.js';
import type { Config } from '../connect-options.js';
import type { IndexDescription, IndexMetadata } from '../state/index-metadata.js';
import { keepsSourceText, mayOmitVectors } from '../state/source-settings.js';
import type { BaseVersion } from '../wire/document-version.js';
import type { IndexClient } from '../wire/index-client.js';
import { Fault, isRefusal } from '../wire/remote-error.js';
import { REDIRECTED, type Transport } from '../wire/transport.js';
import { tokensOf } from '../wire/write-token.js';
import { HiddenFieldWarnings } from './hidden-fields.js';

const VECTORS = '_source_exclude_vectors';

export interface BaseReaderHost {
  readonly config: Config;
  readonly transport: Transport;
  readonly server: IndexClient;
  readonly metadata: IndexMetadata;
  readonly closed: AbortSignal;
}

type Read = BaseVersion | NeartimeError;

const isDocument = (read: Read): read is BaseVersion => !(read instanceof NeartimeError) && !!read.doc;

/** Reads the versions that writes are built on: the newest, with the text of their whole `_source`. */
export class BaseReader {
  readonly #host: BaseReaderHost;
  readonly #warnings: HiddenFieldWarnings;
  #index: IndexDescription = {};
  #knowsVectorOption = true;
  #hasSeenToken = false;
  #hasRead = false;
  #refusals = 0;

  constructor(host: BaseReaderHost) {
    this.#host = host;
    this.#warnings = new HiddenFieldWarnings(host);
  }

  /** Whether a version without a token is known not to be a write of this library. */
  get keepsTokens(): boolean {
    return keepsSourceText(this.#index) ?? this.#hasSeenToken;
  }

  /** Whether a read failed for a reason that will last, such as a key that may only write. */
  isUnreadable(error: NeartimeError): boolean {
    // Any other error is about the document itself: it has no `_source`, or exceeds a local limit.
    if (!(error instanceof Fault)) return !!error.id;
    if (!isRefusal(error) || error.type === REDIRECTED) return false;
    // An alias of several indices can be written to, but not read by id.
    return !this.#hasRead || (!!error.id && error.type === 'illegal_argument_exception');
  }

  /**
   * Never rejects. `forUpdate` makes sure that no field is left out, or warns if that cannot be done. With it or
   * `afterConflict`, `keepsTokens` is brought up to date.
   */
  async read(ids: readonly string[], { forUpdate = false, afterConflict = false } = {}): Promise<Read[]> {
    const { metadata } = this.#host;
    const { generation } = metadata;
    if (forUpdate || afterConflict) this.#index = await metadata.describe();
    const reads = await this.#get(ids, forUpdate && this.#knowsVectorOption && mayOmitVectors(this.#index));
    // The read has shown that an alias has moved, to an index that may have other settings.
    if (forUpdate && metadata.generation !== generation) return this.read(ids, { forUpdate });
    // One refusal may be a passing one, and must not make a write go without its guard.
    if (!this.#hasRead && reads.every(isRefusal) && !this.#refusals++) return this.read(ids, { forUpdate });

    const documents = reads.filter(isDocument);
    this.#hasRead ||= reads.some((read) => !(read instanceof NeartimeError));
    this.#hasSeenToken ||= documents.some(({ source }) => tokensOf(source).length);
    if (forUpdate && documents.length) await this.#warnings.check(this.#index, documents);
    return reads;
  }

  async #get(ids: readonly string[], withVectors: boolean): Promise<Read[]> {
    const { server, closed: signal } = this.#host;
    try {
      return await server.get.newest(ids, { signal, withText: true, query: withVectors ? `?${VECTORS}=false` : '' });
    } catch (error) {
      if (!(withVectors && error instanceof Fault && error.status === 400)) return ids.map(() => error as Fault);
      // Servers that refuse the parameter leave no vectors out.
      if (error.reason.includes(VECTORS)) this.#knowsVectorOption = false;
      return this.#get(ids, false);
    }
  }
}
