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

/** Refreshes the server for the calls that cannot do with an overlay. */
export class ForcedRefresh {
  readonly #host: ForcedRefreshHost;

  constructor(host: ForcedRefreshHost) {
    this.#host = host;
  }

  async force(signal: AbortSignal): Promise<void> {
    const { transport, server, visibility, onRefresh } = this.#host;
    const earlier = visibility.outstanding();
    await transport.retrying(signal, () => server.refresh(signal));
    if (earlier.some(({ shownAt }) => shownAt === Infinity)) visibility.show(earlier);
    else onRefresh();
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
