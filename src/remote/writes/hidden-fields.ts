import { generateId } from '../../store/writes/ids.js';
import { warnOnce } from '../../warn-once.js';
import type { Config } from '../connect-options.js';
import type { IndexDescription } from '../state/index-metadata.js';
import { sourceFilters } from '../state/source-settings.js';
import type { BaseVersion } from '../wire/document-version.js';
import { Fault, isRetryable } from '../wire/remote-error.js';
import type { Transport } from '../wire/transport.js';
import { tokensOf } from '../wire/write-token.js';

/** How Elasticsearch and OpenSearch refuse `_update` to a user who may not see everything. */
const RESTRICTED = /field or document level security|\bFLS\b/;

interface HiddenFieldsHost {
  readonly config: Config;
  readonly transport: Transport;
  readonly closed: AbortSignal;
}

/** An update writes back what it has read, so it erases fields that reads do not show. This warns of that. */
export class HiddenFieldWarnings {
  readonly #host: HiddenFieldsHost;
  #securityCheck: Promise<void> | undefined;

  constructor(host: HiddenFieldsHost) {
    this.#host = host;
  }

  /** Takes the documents that updates are about to replace. It never rejects. */
  async check(index: IndexDescription, documents: readonly BaseVersion[]): Promise<void> {
    for (const filter of sourceFilters(index)) this.#warn(`its mapping has ${filter}`);
    // Hiding a field prints the source anew, so one that still has its tokens is whole.
    const mayBeFiltered = documents.some(({ source }) => !tokensOf(source).length);
    if (!mayBeFiltered || !this.#host.config.address.hasCredentials) return;
    await (this.#securityCheck ??= this.#checkSecurity());
  }

  /** No read shows field-level security, but the server's answer to an empty update of a missing document does. */
  async #checkSecurity(): Promise<void> {
    const { transport, closed: signal } = this.#host;
    try {
      await transport.send({ path: `${transport.indexPath}/_update/${generateId()}`, body: { doc: {} }, signal });
    } catch (error) {
      if (isRetryable(error)) this.#securityCheck = undefined;
      else if (error instanceof Fault && RESTRICTED.test(error.reason)) {
        this.#warn('this user has field-level or document-level security');
      }
    }
  }

  #warn(cause: string): void {
    const effect = 'An update erases any field that a read does not return; put whole documents instead';
    warnOnce(`index "${this.#host.config.name}": ${cause}. ${effect}`);
  }
}
