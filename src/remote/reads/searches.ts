import { Input } from '../../input.js';
import { Mapping } from '../../search/mapping/mapping.js';
import type { Peekable } from '../contract/remote-index.js';
import { moment } from '../state/moment.js';
import type { Changes, Overlay } from '../state/overlay.js';
import { isRetryable } from '../wire/remote-error.js';
import type { Transport } from '../wire/transport.js';
import type { Outbox } from '../writes/outbox.js';
import { type Judge, judgeOf } from './local-matcher.js';
import { type Listings, type LiveResult, LiveSearch } from './live-search.js';
import type { LiveHost } from './live.js';
import { Lives } from './lives.js';
import { Loader, type LoaderHost } from './loader.js';
import { type Page, RESULT_WINDOW } from './page.js';
import { present, type Presentation, rangeOf } from './present.js';
import { covers, endOf, type Range, type Sheet } from './sheets.js';

/** Rows fetched beyond a page while own writes may take some out of it. */
const SPARE_ROWS = 10;
const DEEP_PAGES_KEPT = 10_000;

export interface SearchesHost extends LiveHost, LoaderHost {
  readonly transport: Transport;
  readonly overlay: Overlay;
  readonly outbox: Outbox;
  /** A live search has started or ended. */
  onCount(): void;
}

/** The searches of one connection. */
export class Searches implements Listings {
  readonly #host: SearchesHost;
  readonly #loader: Loader;
  readonly #lives: Lives<LiveResult, LiveSearch>;
  /** Past the result window no offset leads back, so there each cursor's predecessor is remembered. */
  readonly #cameFrom = new Map<string, string>();
  #mapping: Mapping;
  #mappingLoad: Promise<void> | undefined;

  constructor(host: SearchesHost) {
    this.#host = host;
    this.#loader = new Loader(host);
    this.#lives = new Lives(host, host.onCount);
    this.#mapping = host.config.mapping ?? new Mapping(new Input(undefined), host.config.features);
  }

  get areLive(): boolean {
    return this.#lives.byKey.size > 0;
  }

  observe(page: Page): Peekable<LiveResult> {
    return this.#lives.observe(page.key, () => new LiveSearch(page, this.#host.overlay.published, this));
  }

  async search(page: Page, signal: AbortSignal): Promise<LiveResult> {
    const { overlay, transport } = this.#host;
    const search = new LiveSearch(page, overlay.latest, this);
    if (this.#host.isUnsettled()) await this.loadMapping();
    await transport.retrying(signal, () => search.fetch(signal));
    return search.read(undefined, undefined);
  }

  /** Recomputes the live searches from what they hold. */
  update(): void {
    for (const live of this.#lives.byKey.values()) live.update();
  }

  /** The server's searches now show something else. With `abort`, answers under way are not waited for. */
  serverChanged(abort = false): void {
    this.#loader.changedAt = moment();
    if (abort) this.#mappingLoad = undefined;
    for (const live of this.#lives.byKey.values()) live[abort ? 'restart' : 'revalidate']();
    this.update();
  }

  dropCache(): void {
    this.#loader.sheets.clear();
  }

  close(): void {
    this.#lives.close();
    this.dropCache();
  }

  /** Asks for the server's mappings once. Until they come, or if they are refused, fields count as unmapped. */
  loadMapping(): Promise<void> | undefined {
    const { config, server, notifier, overlay, closed } = this.#host;
    if (config.mapping) return undefined;
    return (this.#mappingLoad ??= server
      .mappings(closed)
      .then((mappings) => {
        this.#mapping = new Mapping(new Input(mappings), config.features);
        if (!overlay.hasUnpublished) notifier.hold(() => this.update());
      })
      .catch((error: { type?: string }) => {
        if (isRetryable(error) || error.type === 'index_not_found_exception') this.#mappingLoad = undefined;
      }));
  }

  judge({ body, after, serverOnly }: Pick<Page, 'body' | 'after' | 'serverOnly'>): Judge {
    return serverOnly ? {} : judgeOf(body, after, this.#mapping, this.#host.clock.now());
  }

  cached(page: Page): Sheet | undefined {
    return this.#loader.sheets.of(page.listing).find((sheet) => covers(sheet, rangeOf(page, false)));
  }

  isOutdated(sheet: Sheet, changes: Changes): boolean {
    const { overlay, outbox } = this.#host;
    // An update that has yet to read its document is in no overlay.
    const unlaid = changes === overlay.published ? overlay.hasUnpublished : outbox.size > 0;
    return unlaid || sheet.askedAt < this.#loader.changedAt;
  }

  present(page: Page, sheet: Sheet, changes: Changes): Presentation {
    const { result, behind, wanted } = present(page, sheet, changes, () => this.judge(page));
    const previous = this.#cameFrom.get(page.cursor!) ?? result.previous;
    const reachable = wanted && (wanted[0] < sheet.start || endOf(sheet) < RESULT_WINDOW);
    return { result: { ...result, previous }, behind, wanted: reachable ? wanted : undefined };
  }

  async load(page: Page, changes: Changes, reuse: boolean, signal: AbortSignal): Promise<Sheet> {
    const unsettled = this.#host.isUnsettled();
    if (unsettled) void this.loadMapping();
    const needed = rangeOf(page, unsettled);
    const widen = ([from, to]: Range, spare: number): Range => [
      from,
      Math.max(needed[1], Math.min(to + spare, RESULT_WINDOW)),
    ];
    let range = widen(needed, unsettled && needed[1] ? SPARE_ROWS : 0);
    for (let spare = SPARE_ROWS; ; spare *= 4) {
      const sheet = await this.#loader.load(page, range, reuse, signal);
      const { wanted, result } = this.present(page, sheet, changes);
      if (!wanted) {
        this.#settle(page, sheet, result.next);
        return sheet;
      }
      range = widen(wanted, spare);
    }
  }

  /** What follows from a new answer. */
  #settle(page: Page, sheet: Sheet, next: string | undefined): void {
    if (next && page.cursor && (page.position ?? Infinity) + page.size > RESULT_WINDOW) {
      if (this.#cameFrom.size >= DEEP_PAGES_KEPT) this.#cameFrom.delete(this.#cameFrom.keys().next().value!);
      this.#cameFrom.set(next, page.cursor);
    }
    const searches = [...this.#lives.byKey.values()];
    // Another total proves a change, so other pages of the listing that are on show must follow. A page that is
    // fetched for that reason starts no further round.
    if (!searches.some(({ topic }) => topic.page.key === page.key && topic.following)) {
      this.#host.notifier.hold(() => {
        for (const live of searches) {
          const { page: other, sheet: held } = live.topic;
          if (other.key === page.key || held?.listing !== sheet.listing || !live.topic.confirmed) continue;
          if (held.total === sheet.total || held.askedAt > sheet.askedAt || held.askedAt < this.#loader.changedAt)
            continue;
          live.topic.confirmed = false;
          live.revalidate();
          live.update();
        }
      });
    }
    const inUse = searches.map(({ topic }) => topic.sheet?.askedAt ?? Infinity);
    this.#host.overlay.prune(inUse.reduce((a, b) => Math.min(a, b), Math.min(this.#loader.horizon, sheet.askedAt)));
  }
}
