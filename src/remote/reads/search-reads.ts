import type { Peekable } from '../contract/remote-index.js';
import type { Changes } from '../state/change.js';
import type { IndexMetadata } from '../state/index-metadata.js';
import { logicalTime } from '../state/logical-clock.js';
import type { OwnChanges } from '../state/own-changes.js';
import { isProjection } from '../wire/search-response.js';
import type { Transport } from '../wire/transport.js';
import type { WriteQueues } from '../writes/write-queues.js';
import { buildResult, type BuiltResult, rangeOf } from './build-result.js';
import { LocalHits } from './matching/local-hits.js';
import { compileMatcher } from './matching/local-matcher.js';
import { compileOrder } from './matching/local-order.js';
import type { LocalSearch } from './matching/merge-changes.js';
import { type CachedPage, covers, endOf, type Range } from './page-cache.js';
import { PageLoader, type PageLoaderHost } from './page-loader.js';
import { type PageRequest, RESULT_WINDOW } from './page-request.js';
import { type LiveResult, type PageSource, RemoteSearch } from './remote-search.js';
import type { WatcherHost } from './resource-watcher.js';
import { SharedWatchers } from './shared-watchers.js';

/** Rows fetched beyond a page while own writes may take some out of it. */
const SPARE_ROWS = 10;
const DEEP_PAGES_KEPT = 10_000;

export interface SearchReadsHost extends WatcherHost, PageLoaderHost {
  readonly transport: Transport;
  readonly ownChanges: OwnChanges;
  readonly queues: WriteQueues;
  readonly metadata: IndexMetadata;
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

  constructor(host: SearchReadsHost) {
    this.#host = host;
    this.#loader = new PageLoader(host);
    this.#watchers = new SharedWatchers(host, host.onCount);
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
    if (this.#host.isUnsettled()) await this.#host.metadata.loadMapping();
    await transport.retrying(signal, () => search.fetch(signal));
    return search.read(undefined, undefined);
  }

  /** Recomputes the live searches from what they hold. */
  update(): void {
    for (const watcher of this.#watchers.byKey.values()) watcher.update();
  }

  /** The server's searches now show something else. With `abort`, answers under way are not waited for. */
  serverChanged(abort = false): void {
    this.#loader.changedAt = logicalTime();
    for (const watcher of this.#watchers.byKey.values()) watcher[abort ? 'restart' : 'revalidate']();
    this.update();
  }

  dropCache(): void {
    this.#loader.pageCache.clear();
  }

  close(): void {
    this.#watchers.close();
    this.dropCache();
  }

  findCached(page: PageRequest): CachedPage | undefined {
    return this.#loader.pageCache.of(page.listKey).find((cached) => covers(cached, rangeOf(page, false)));
  }

  isOutdated(cached: CachedPage, changes: Changes): boolean {
    const { ownChanges, queues } = this.#host;
    // An update that has yet to read its document is not among the changes.
    const unmerged = changes === ownChanges.published ? ownChanges.hasUnpublished : queues.size > 0;
    return unmerged || cached.askedAt < this.#loader.changedAt;
  }

  buildResult(page: PageRequest, cached: CachedPage, changes: Changes): BuiltResult {
    const { result, behind, wanted } = buildResult(page, cached, changes, () => this.#compileLocal(page));
    const previous = this.#cameFrom.get(page.cursor!) ?? result.previous;
    const reachable = wanted && (wanted[0] < cached.start || endOf(cached) < RESULT_WINDOW);
    return { result: { ...result, previous }, behind, wanted: reachable ? wanted : undefined };
  }

  async load(page: PageRequest, changes: Changes, reuse: boolean, signal: AbortSignal): Promise<CachedPage> {
    const unsettled = this.#host.isUnsettled();
    if (unsettled) void this.#host.metadata.loadMapping();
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
        this.#afterLoad(page, cached, result.next);
        return cached;
      }
      range = widen(wanted, spare);
    }
  }

  #compileLocal({ body, after }: PageRequest): LocalSearch {
    const { metadata, clock } = this.#host;
    const now = clock.now();
    return {
      matcher: compileMatcher(body, metadata, now),
      order: compileOrder(body, after, metadata.mapping, now),
      hits: new LocalHits(body, metadata.mapping, now),
      projected: isProjection(body),
      mayBeFiltered: metadata.description.isAlias !== false,
    };
  }

  #afterLoad(page: PageRequest, loaded: CachedPage, next: string | undefined): void {
    if (next && page.cursor && (page.position ?? Infinity) + page.size > RESULT_WINDOW) {
      if (this.#cameFrom.size >= DEEP_PAGES_KEPT) this.#cameFrom.delete(this.#cameFrom.keys().next().value!);
      this.#cameFrom.set(next, page.cursor);
    }
    this.#host.notifier.hold(() => this.#revalidateOtherPages(page, loaded));
    const inUse = [...this.#watchers.byKey.values()].map(({ resource }) => resource.cached?.askedAt ?? Infinity);
    const oldest = Math.min(this.#loader.oldestRequest, loaded.askedAt);
    this.#host.ownChanges.prune(inUse.reduce((a, b) => Math.min(a, b), oldest));
  }

  /** A new total proves that the list has changed, so its other live pages are fetched again. They start no more. */
  #revalidateOtherPages(page: PageRequest, loaded: CachedPage): void {
    if (this.#watchers.byKey.get(page.key)?.resource.following) return;
    for (const watcher of this.#watchers.byKey.values()) {
      const { page: other, cached, confirmed } = watcher.resource;
      if (other.key === page.key || cached?.listKey !== loaded.listKey || !confirmed) continue;
      const isNewerOrDue = cached.askedAt > loaded.askedAt || cached.askedAt < this.#loader.changedAt;
      if (cached.total === loaded.total || isNewerOrDue) continue;
      watcher.resource.confirmed = false;
      watcher.revalidate();
      watcher.update();
    }
  }
}
