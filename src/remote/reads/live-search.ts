import type { NeartimeError } from '../../errors.js';
import { shareResult } from '../../search/share-result.js';
import { LOADING_RESULT } from '../contract/loading.js';
import type { RemoteResult, RemoteStatus } from '../contract/remote-index.js';
import type { Changes } from '../state/overlay.js';
import type { Topic } from './live.js';
import type { Page } from './page.js';
import type { Presentation } from './present.js';
import type { Sheet } from './sheets.js';

export type LiveResult = RemoteResult<unknown, object | undefined>;

/** What a search needs of the connection. */
export interface Listings {
  cached(page: Page): Sheet | undefined;
  /** Fetches until the page is full. `reuse` lets cached rows stand in for some. */
  load(page: Page, changes: Changes, reuse: boolean, signal: AbortSignal): Promise<Sheet>;
  present(page: Page, sheet: Sheet, changes: Changes): Presentation;
  /** Whether a change is known that the sheet predates and `changes` does not hold. */
  isOutdated(sheet: Sheet, changes: Changes): boolean;
}

/** One request, the server's last answer to it, and the changes that are laid over that. */
export class LiveSearch implements Topic<LiveResult> {
  readonly page: Page;
  sheet: Sheet | undefined;
  wanting = false;
  /** Whether `sheet` was fetched for this search, and nothing has contradicted it. */
  confirmed = false;
  readonly #changes: Changes;
  readonly #listings: Listings;
  #first = true;

  constructor(page: Page, changes: Changes, listings: Listings) {
    this.page = page;
    this.#changes = changes;
    this.#listings = listings;
    this.sheet = listings.cached(page);
  }

  /** Whether it is fetching because another page of its listing showed a change. */
  get following(): boolean {
    return !this.confirmed && !this.#first;
  }

  async fetch(signal: AbortSignal): Promise<void> {
    const sheet = await this.#listings.load(this.page, this.#changes, this.#first, signal);
    signal.throwIfAborted();
    this.sheet = sheet;
    this.confirmed = true;
    this.#first = false;
  }

  read(last: LiveResult | undefined, error: NeartimeError | undefined): LiveResult {
    const { sheet } = this;
    const shown = sheet && this.#listings.present(this.page, sheet, this.#changes);
    this.wanting = !!shown?.wanted;
    let status: RemoteStatus = error ? 'error' : 'loading';
    if (shown && !error) {
      status = this.confirmed && !shown.behind && !this.#listings.isOutdated(sheet, this.#changes) ? 'fresh' : 'stale';
    }
    const next = { ...(shown?.result ?? LOADING_RESULT), status, error };
    const shared = last ? shareResult<LiveResult>(next, last) : next;
    if (shared === last && last.status === status && last.error === error) return last;
    return Object.freeze({ ...shared, status, error });
  }
}
