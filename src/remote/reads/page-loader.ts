import type { Clock } from '../../store/ticks/clock.js';
import type { Notifier } from '../../store/notifier.js';
import type { Config } from '../connect-options.js';
import type { DocumentCache } from '../state/document-cache.js';
import { logicalTime } from '../state/logical-clock.js';
import { sortValueOnWire } from '../wire/wide-numbers.js';
import type { IndexClient } from '../wire/index-client.js';
import { isProjection } from '../wire/search-response.js';
import { abortable, throwIfAborted } from '../wire/abort-signals.js';
import { searchWithMarks } from './highlights/highlighted-search.js';
import type { PageRequest } from './page-request.js';
import { covers, endOf, join, type Range, type CachedPage, PageCache } from './page-cache.js';

/** Cached rows older than this are not completed with new ones: other clients may have moved them unnoticed. */
const JOINABLE_AGE = 30_000;

export interface PageLoaderHost {
  readonly config: Config;
  readonly clock: Clock;
  readonly notifier: Notifier;
  readonly server: IndexClient;
  readonly cache: DocumentCache;
  /** Whether some write of this client may become searchable at any moment. */
  isUnsettled(): boolean;
}

interface OpenRequest {
  readonly askedAt: number;
  readonly controller: AbortController;
  readonly cached: Promise<CachedPage>;
  users: number;
}

/** Gets ranges of hits from the server, asking only for the rows that the cache cannot give. */
export class PageLoader {
  readonly pageCache: PageCache;
  /** What was asked for before this logical time predates a known change. */
  changedAt = 0;
  readonly #openRequests = new Map<string, OpenRequest>();
  /** Pages that a later answer has proved old. They may be shown while loading, but are not joined to new rows. */
  readonly #contradicted = new WeakSet<CachedPage>();
  readonly #host: PageLoaderHost;

  constructor(host: PageLoaderHost) {
    this.#host = host;
    this.pageCache = new PageCache(host.config, host.clock);
  }

  /** When the oldest answer that is cached or under way was asked for. */
  get oldestRequest(): number {
    return [...this.pageCache.all, ...this.#openRequests.values()].reduce(
      (min, { askedAt }) => Math.min(min, askedAt),
      Infinity,
    );
  }

  /** A page that covers `range`. With `reuse`, rows cached beside the missing ones are not fetched again. */
  async load(page: PageRequest, range: Range, reuse: boolean, signal: AbortSignal): Promise<CachedPage> {
    const partial = reuse ? this.#partial(page, range) : undefined;
    if (partial) {
      const gap: Range = partial.start <= range[0] ? [endOf(partial), range[1]] : [range[0], partial.start];
      const { aggs, aggregations, suggest, ...body } = page.body;
      const rest = await this.#fetch({ ...page, body }, gap, 'rows', signal);
      const joined = this.#joinable(partial) && join(partial, rest);
      if (joined) return this.#keep(joined);
      this.#contradicted.add(partial);
    }
    const cached = await this.#fetch(page, range, 'all', signal);
    const older = this.pageCache
      .of(page.listKey)
      .filter((other) => other.askedAt < cached.askedAt && this.#joinable(other));
    let widest = cached;
    for (const other of older.filter((each) => !covers(cached, [each.start, endOf(each)]))) {
      const joined = join(other, cached);
      const apart = other.start > endOf(cached) || endOf(other) < cached.start;
      if (joined) widest = joined;
      else if (!apart || other.total !== cached.total) this.#contradicted.add(other);
    }
    this.#keep(widest);
    return cached;
  }

  /** A cached page that holds one end of `range`. One that holds it all needs revalidating instead. */
  #partial({ listKey, after }: PageRequest, [from, to]: Range): CachedPage | undefined {
    const pages = this.pageCache.of(listKey);
    // With `search_after` the server takes no `from`.
    if (after || pages.some((cached) => covers(cached, [from, to]))) return undefined;
    const holdsEnd = (cached: CachedPage): boolean =>
      cached.start <= from ? endOf(cached) > from : cached.start < to && covers(cached, [cached.start, to]);
    return pages.find((cached) => cached.rows.length && holdsEnd(cached) && this.#joinable(cached));
  }

  #joinable(cached: CachedPage): boolean {
    const changed = cached.askedAt < this.changedAt || this.#contradicted.has(cached) || this.#host.isUnsettled();
    return !changed && this.#host.clock.now() - cached.time <= JOINABLE_AGE;
  }

  #keep(cached: CachedPage): CachedPage {
    this.pageCache.add(cached);
    return cached;
  }

  /** Equal requests share one, which is aborted when none of them wants it any more. */
  async #fetch(page: PageRequest, range: Range, parts: 'all' | 'rows', signal: AbortSignal): Promise<CachedPage> {
    throwIfAborted(signal);
    const key = `${this.changedAt} ${range.join()} ${parts} ${page.listKey}`;
    let open = this.#openRequests.get(key);
    if (!open) {
      const controller = new AbortController();
      const askedAt = logicalTime();
      open = { askedAt, controller, cached: this.#ask(page, range, askedAt, controller.signal), users: 0 };
      this.#openRequests.set(key, open);
    }
    const { cached, controller } = open;
    open.users++;
    try {
      return await abortable(this.#host.config.name, [signal], () => cached);
    } finally {
      if (!--open.users) {
        this.#openRequests.delete(key);
        if (signal.aborted) controller.abort();
      }
    }
  }

  async #ask(
    { body, listKey, after }: PageRequest,
    [from, to]: Range,
    askedAt: number,
    signal: AbortSignal,
  ): Promise<CachedPage> {
    const { server, clock, cache, notifier } = this.#host;
    const time = clock.now();
    const request = { ...body, from, size: to - from, search_after: after?.map(sortValueOnWire) };
    const { hits: rows, total, atLeast, aggregations, suggest } = await searchWithMarks(server, request, signal);
    if (!isProjection(body)) notifier.hold(() => rows.forEach((row) => cache.addHit(row, askedAt)));
    const ended = rows.length < to - from || (!after && !atLeast && from + rows.length >= total);
    return { listKey, start: from, rows, ended, total, aggregations, suggest, askedAt, time };
  }
}
