import type { Clock } from '../../store/ticks/clock.js';
import type { Notifier } from '../../store/notifier.js';
import type { Config } from '../options.js';
import type { Ledger } from '../state/ledger.js';
import { moment } from '../state/moment.js';
import { sortValueOnWire } from '../wire/json.js';
import type { Server } from '../wire/server.js';
import { abortable } from '../wire/waiting.js';
import type { Page } from './page.js';
import { covers, endOf, join, type Range, type Sheet, Sheets } from './sheets.js';

/** Cached rows older than this are not completed with new ones: other clients may have moved them unnoticed. */
const JOINABLE_AGE = 30_000;

export interface LoaderHost {
  readonly config: Config;
  readonly clock: Clock;
  readonly notifier: Notifier;
  readonly server: Server;
  readonly ledger: Ledger;
  /** Whether some write of this client may become searchable at any moment. */
  isUnsettled(): boolean;
}

interface Flight {
  readonly askedAt: number;
  readonly controller: AbortController;
  readonly sheet: Promise<Sheet>;
  users: number;
}

/** Gets ranges of listings from the server, asking only for the rows that the cache cannot give. */
export class Loader {
  readonly sheets: Sheets;
  /** What was asked for before this moment predates a known change. */
  changedAt = 0;
  readonly #flights = new Map<string, Flight>();
  /** Still good to show while loading, but a later answer has proved them old. */
  readonly #contradicted = new WeakSet<Sheet>();
  readonly #host: LoaderHost;

  constructor(host: LoaderHost) {
    this.#host = host;
    this.sheets = new Sheets(host.config, host.clock);
  }

  /** When the oldest answer that is cached or under way was asked for. */
  get horizon(): number {
    return [...this.sheets.all, ...this.#flights.values()].reduce(
      (min, { askedAt }) => Math.min(min, askedAt),
      Infinity,
    );
  }

  /** A sheet that covers `range`. With `reuse`, rows cached beside the missing ones are not fetched again. */
  async load(page: Page, range: Range, reuse: boolean, signal: AbortSignal): Promise<Sheet> {
    const partial = reuse ? this.#partial(page, range) : undefined;
    if (partial) {
      const gap: Range = partial.start <= range[0] ? [endOf(partial), range[1]] : [range[0], partial.start];
      const { aggs, aggregations, ...body } = page.body;
      const rest = await this.#fetch({ ...page, body }, gap, 'rows', signal);
      const joined = this.#joinable(partial) && join(partial, rest);
      if (joined) return this.#keep(joined);
      this.#contradicted.add(partial);
    }
    const sheet = await this.#fetch(page, range, 'all', signal);
    const older = this.sheets
      .of(page.listing)
      .filter((other) => other.askedAt < sheet.askedAt && this.#joinable(other));
    let widest = sheet;
    for (const other of older.filter((each) => !covers(sheet, [each.start, endOf(each)]))) {
      const joined = join(other, sheet);
      const apart = other.start > endOf(sheet) || endOf(other) < sheet.start;
      if (joined) widest = joined;
      else if (!apart || other.total !== sheet.total) this.#contradicted.add(other);
    }
    this.#keep(widest);
    return sheet;
  }

  /** A cached sheet that holds one end of `range`. One that holds it all needs revalidating instead. */
  #partial({ listing, after }: Page, [from, to]: Range): Sheet | undefined {
    const sheets = this.sheets.of(listing);
    // With `search_after` the server takes no `from`.
    if (after || sheets.some((sheet) => covers(sheet, [from, to]))) return undefined;
    const holdsEnd = (sheet: Sheet): boolean =>
      sheet.start <= from ? endOf(sheet) > from : sheet.start < to && covers(sheet, [sheet.start, to]);
    return sheets.find((sheet) => sheet.rows.length && holdsEnd(sheet) && this.#joinable(sheet));
  }

  #joinable(sheet: Sheet): boolean {
    const changed = sheet.askedAt < this.changedAt || this.#contradicted.has(sheet) || this.#host.isUnsettled();
    return !changed && this.#host.clock.now() - sheet.time <= JOINABLE_AGE;
  }

  #keep(sheet: Sheet): Sheet {
    this.sheets.add(sheet);
    return sheet;
  }

  /** Equal requests share one, which is aborted when none of them wants it any more. */
  async #fetch(page: Page, range: Range, parts: 'all' | 'rows', signal: AbortSignal): Promise<Sheet> {
    signal.throwIfAborted();
    const key = `${this.changedAt} ${range.join()} ${parts} ${page.listing}`;
    let flight = this.#flights.get(key);
    if (!flight) {
      const controller = new AbortController();
      const askedAt = moment();
      flight = { askedAt, controller, sheet: this.#ask(page, range, askedAt, controller.signal), users: 0 };
      this.#flights.set(key, flight);
    }
    const { sheet, controller } = flight;
    flight.users++;
    try {
      return await abortable(this.#host.config.name, [signal], () => sheet);
    } finally {
      if (!--flight.users) {
        this.#flights.delete(key);
        if (signal.aborted) controller.abort();
      }
    }
  }

  async #ask({ body, listing, after }: Page, [from, to]: Range, askedAt: number, signal: AbortSignal): Promise<Sheet> {
    const { server, clock, ledger, notifier } = this.#host;
    const time = clock.now();
    const request = { ...body, from, size: to - from, search_after: after?.map(sortValueOnWire) };
    const { hits: rows, total, atLeast, aggregations } = await server.search(request, signal);
    notifier.hold(() => rows.forEach((row) => ledger.saw(row)));
    const ended = rows.length < to - from || (!after && !atLeast && from + rows.length >= total);
    return { listing, start: from, rows, ended, total, aggregations, askedAt, time };
  }
}
