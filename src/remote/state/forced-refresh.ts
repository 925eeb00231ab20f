import { Fault } from '../wire/remote-error.js';
import type { IndexClient } from '../wire/index-client.js';
import type { Transport } from '../wire/transport.js';
import type { VisibilityPoller } from './visibility-poller.js';

export interface ForcedRefreshHost {
  readonly transport: Transport;
  readonly server: IndexClient;
  readonly visibility: VisibilityPoller;
  /** The server's searches may show something else now. */
  onRefresh(): void;
}

/** Refreshes the server for the calls that need its own searches to show this client's writes. */
export class ForcedRefresh {
  readonly #host: ForcedRefreshHost;

  constructor(host: ForcedRefreshHost) {
    this.#host = host;
  }

  /** Resolves once this client's searches show every write that was acknowledged before the call. */
  async force(signal: AbortSignal): Promise<void> {
    const { transport, server, visibility, onRefresh } = this.#host;
    const earlier = visibility.outstanding();
    await transport.retrying(signal, () => server.refresh(signal));
    const { size } = visibility.unshown;
    visibility.refreshed(earlier);
    // Showing a change reports the refresh already.
    if (visibility.unshown.size === size) onRefresh();
    await visibility.wait(earlier, signal);
  }

  /** Makes the acknowledged writes searchable: if need be by a refresh, or by waiting where that is refused. */
  async showOwnWrites(signal: AbortSignal): Promise<void> {
    const { transport, visibility } = this.#host;
    const earlier = visibility.outstanding();
    await transport.retrying(signal, () => visibility.probe(signal));
    if (earlier.every(({ shownAt }) => shownAt < Infinity)) return;
    try {
      await this.force(signal);
    } catch (error) {
      if (!(error instanceof Fault) || error.mayHaveApplied) throw error;
      await visibility.wait(earlier, signal);
    }
  }
}
