import { Input } from '../../input.js';
import { Mapping } from '../../search/mapping/mapping.js';
import type { Peekable } from '../contract/remote-index.js';
import { logicalTime } from '../state/logical-clock.js';
import type { Changes, OwnChanges } from '../state/own-changes.js';
import { isRetryable } from '../wire/remote-error.js';
import type { Transport } from '../wire/transport.js';
import type { WriteQueues } from '../writes/write-queues.js';
import { type LocalMatcher, compileMatcher } from './local-matcher.js';
import { type PageSource, type LiveResult, RemoteSearch } from './remote-search.js';
import type { WatcherHost } from './resource-watcher.js';
import { SharedWatchers } from './shared-watchers.js';
import { PageLoader, type PageLoaderHost } from './page-loader.js';
import { type PageRequest, RESULT_WINDOW } from './page-request.js';
import { buildResult, type BuiltResult, rangeOf } from './build-result.js';
import { covers, endOf, type Range, type CachedPage } from './page-cache.js';

/** Rows fetched beyond a page while own writes may take some out of it. */
const SPARE_ROWS = 10;
const DEEP_PAGES_KEPT = 10_000;

export interface SearchReadsHost extends WatcherHost, PageLoaderHost {
  readonly transport: Transport;
  readonly ownChanges: OwnChanges;
  readonly queues: WriteQueues;
  /** A live search has started or ended. */
  onCount(): void;
}

/** The searches of one connection. */
export class SearchReads implements PageSource {
  readonly #host: SearchReadsHost;
  readonly #loader: PageLoader;
  readonly #watchers: SharedWatchers<LiveResult, RemoteSearch>;
  /** Past the result window no offset leads back, so there each cursor's predecessor is remembered. */
  readonly #cameFrom = new Map<string, string>();
  #mapping: Mapping;
  #mappingLoad: Promise<void> | undefined;

  constructor(host: SearchReadsHost) {
    this.#host = host;
    this.#loader = new PageLoader(host);
    this.#watchers = new SharedWatchers(host, host.onCount);
    this.#mapping = host.config.mapping ?? new Mapping(new Input(undefined), host.config.features);
  }

  get areLive(): boolean {
    return this.#watchers.byKey.size > 0;
  }

  observe(page: PageRequest): Peekable<LiveResult> {
    return this.#watchers.observe(page.key, () => new RemoteSearch(page, this.#host.ownChanges.published, this));
  }

  async search(page: PageRequest, signal: AbortSignal): Promise<LiveResult> {
    const { ownChanges, transport } = this.#host;
    const search = new RemoteSearch(page, ownChanges.latest, this);
    if (this.#host.isUnsettled()) await this.loadMapping();
    await transport.retrying(signal, () => search.fetch(signal));
    return search.read(undefined, undefined);
  }

  /** Recomputes the live searches from what they hold. */
  update(): void {
    for (const live of this.#watchers.byKey.values()) live.update();
  }

  /** The server's searches now show something else. With `abort`, answers under way are not waited for. */
  serverChanged(abort = false): void {
    this.#loader.changedAt = logicalTime();
    if (abort) this.#mappingLoad = undefined;
    for (const live of this.#watchers.byKey.values()) live[abort ? 'restart' : 'revalidate']();
    this.update();
  }

  dropCache(): void {
    this.#loader.pageCache.clear();
  }

  close(): void {
    this.#watchers.close();
    this.dropCache();
  }

  /** Asks for the server's mappings once. Until they come, or if they are refused, fields count as unmapped. */
  loadMapping(): Promise<void> | undefined {
    const { config, server, notifier, ownChanges, closed } = this.#host;
    if (config.mapping) return undefined;
    return (this.#mappingLoad ??= server
      .mappings(closed)
      .then((mappings) => {
        this.#mapping = new Mapping(new Input(mappings), config.features);
        if (!ownChanges.hasUnpublished) notifier.hold(() => this.update());
      })
      .catch((error: { type?: string }) => {
        if (isRetryable(error) || error.type === 'index_not_found_exception') this.#mappingLoad = undefined;
      }));
  }

  matcher({ body, after, serverOnly }: Pick<PageRequest, 'body' | 'after' | 'serverOnly'>): LocalMatcher {
    return serverOnly ? {} : compileMatcher(body, after, this.#mapping, this.#host.clock.now());
  }

  findCached(page: PageRequest): CachedPage | undefined {
    return this.#loader.pageCache.of(page.listing).find((cached) => covers(cached, rangeOf(page, false)));
  }

  isOutdated(cached: CachedPage, changes: Changes): boolean {
    const { ownChanges, queues } = this.#host;
    // An update that has yet to read its document is in no overlay.
    const unlaid = changes === ownChanges.published ? ownChanges.hasUnpublished : queues.size > 0;
    return unlaid || cached.askedAt < this.#loader.changedAt;
  }

  buildResult(page: PageRequest, cached: CachedPage, changes: Changes): BuiltResult {
    const { result, behind, wanted } = buildResult(page, cached, changes, () => this.matcher(page));
    const previous = this.#cameFrom.get(page.cursor!) ?? result.previous;
    const reachable = wanted && (wanted[0] < cached.start || endOf(cached) < RESULT_WINDOW);
    return { result: { ...result, previous }, behind, wanted: reachable ? wanted : undefined };
  }

  async load(page: PageRequest, changes: Changes, reuse: boolean, signal: AbortSignal): Promise<CachedPage> {
    const unsettled = this.#host.isUnsettled();
    if (unsettled) void this.loadMapping();
    const needed = rangeOf(page, unsettled);
    const widen = ([from, to]: Range, spare: number): Range => [
      from,
      Math.max(needed[1], Math.min(to + spare, RESULT_WINDOW)),
    ];
    let range = widen(needed, unsettled && needed[1] ? SPARE_ROWS : 0);
    for (let spare = SPARE_ROWS; ; spare *= 4) {
      const cached = await this.#loader.load(page, range, reuse, signal);
      const { wanted, result } = this.buildResult(page, cached, changes);
      if (!wanted) {
        this.#settle(page, cached, result.next);
        return cached;
      }
      range = widen(wanted, spare);
    }
  }

  /** What follows from a new answer. */
  #settle(page: PageRequest, cached: CachedPage, next: string | undefined): void {
    if (next && page.cursor && (page.position ?? Infinity) + page.size > RESULT_WINDOW) {
      if (this.#cameFrom.size >= DEEP_PAGES_KEPT) this.#cameFrom.delete(this.#cameFrom.keys().next().value!);
      this.#cameFrom.set(next, page.cursor);
    }
    const searches = [...this.#watchers.byKey.values()];
    // Another total proves a change, so other pages of the listing that are on show must follow. A page that is
    // fetched for that reason starts no further round.
    if (!searches.some(({ resource }) => resource.page.key === page.key && resource.following)) {
      this.#host.notifier.hold(() => {
        for (const live of searches) {
          const { page: other, cached: held } = live.resource;
          if (other.key === page.key || held?.listing !== cached.listing || !live.resource.confirmed) continue;
          if (held.total === cached.total || held.askedAt > cached.askedAt || held.askedAt < this.#loader.changedAt)
            continue;
          live.resource.confirmed = false;
          live.revalidate();
          live.update();
        }
      });
    }
    const inUse = searches.map(({ resource }) => resource.cached?.askedAt ?? Infinity);
    const oldest = Math.min(this.#loader.oldestRequest, cached.askedAt);
    this.#host.ownChanges.prune(inUse.reduce((a, b) => Math.min(a, b), oldest));
  }
}
