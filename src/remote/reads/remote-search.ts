import type { NeartimeError } from '../../errors.js';
import { shareResult } from '../../search/share-result.js';
import { LOADING_RESULT } from '../contract/loading.js';
import type { RemoteResult, RemoteStatus } from '../contract/remote-index.js';
import type { Changes } from '../state/change.js';
import { throwIfAborted } from '../wire/abort-signals.js';
import type { Resource } from './resource-watcher.js';
import type { PageRequest } from './page-request.js';
import type { BuiltResult } from './build-result.js';
import type { CachedPage } from './page-cache.js';

export type LiveResult = RemoteResult<unknown, object | undefined>;

/** What a search needs of the connection. */
export interface PageSource {
  findCached(page: PageRequest): CachedPage | undefined;
  /** Fetches until the page is full. `reuse` lets cached rows stand in for some. */
  load(page: PageRequest, changes: Changes, reuse: boolean, signal: AbortSignal): Promise<CachedPage>;
  buildResult(page: PageRequest, cached: CachedPage, changes: Changes): BuiltResult;
  /** Whether a change is known that neither the cached page nor `changes` has. */
  isOutdated(cached: CachedPage, changes: Changes): boolean;
}

/** One request, the server's last answer to it, and the own changes that are merged into that. */
export class RemoteSearch implements Resource<LiveResult> {
  readonly page: PageRequest;
  cached: CachedPage | undefined;
  needsMore = false;
  /** Whether `cached` was fetched for this search, and nothing has contradicted it. */
  confirmed = false;
  readonly #changes: Changes;
  readonly #source: PageSource;
  #first = true;

  constructor(page: PageRequest, changes: Changes, source: PageSource) {
    this.page = page;
    this.#changes = changes;
    this.#source = source;
    this.cached = source.findCached(page);
  }

  /** Whether it is fetching because another page of the same list showed a change. */
  get following(): boolean {
    return !this.confirmed && !this.#first;
  }

  async fetch(signal: AbortSignal): Promise<void> {
    const cached = await this.#source.load(this.page, this.#changes, this.#first, signal);
    throwIfAborted(signal);
    this.cached = cached;
    this.confirmed = true;
    this.#first = false;
  }

  read(last: LiveResult | undefined, error: NeartimeError | undefined): LiveResult {
    const { cached } = this;
    const shown = cached && this.#source.buildResult(this.page, cached, this.#changes);
    this.needsMore = !!shown?.wanted;
    let status: RemoteStatus = error ? 'error' : 'loading';
    if (shown && !error) {
      status = this.confirmed && !shown.behind && !this.#source.isOutdated(cached, this.#changes) ? 'fresh' : 'stale';
    }
    const next = { ...(shown?.result ?? LOADING_RESULT), status, error };
    const shared = last ? shareResult<LiveResult>(next, last) : next;
    if (shared === last && last.status === status && last.error === error) return last;
    return Object.freeze({ ...shared, status, error });
  }
}
