import type { Clock } from '../../store/ticks/clock.js';
import type { Config } from '../options.js';
import type { ServerHit } from '../wire/server.js';

/** Consecutive rows of one listing, all from one state of the server as far as can be told. */
export interface Sheet {
  readonly listing: string;
  /** The position of the first row. */
  readonly start: number;
  readonly rows: readonly ServerHit[];
  /** Whether the listing ends with these rows. */
  readonly ended: boolean;
  readonly total: number;
  readonly aggregations: object | undefined;
  /** When the oldest of its rows were asked for, as a moment and by the clock. */
  readonly askedAt: number;
  readonly time: number;
}

export type Range = readonly [from: number, to: number];

export const endOf = ({ start, rows }: Sheet): number => start + rows.length;

export function covers(sheet: Sheet, [from, to]: Range): boolean {
  return sheet.start <= from && (sheet.ended || endOf(sheet) >= to);
}

/** Both as one, if they touch and nothing shows that the server changed between them. */
export function join(older: Sheet, newer: Sheet): Sheet | undefined {
  const [first, second] = older.start <= newer.start ? [older, newer] : [newer, older];
  const offset = second.start - first.start;
  if (older.total !== newer.total || offset > first.rows.length) return undefined;
  const agree = first.rows.slice(offset, offset + second.rows.length).every(({ id, seqNo }, i) => {
    return id === second.rows[i].id && seqNo === second.rows[i].seqNo;
  });
  const rows = [...first.rows, ...second.rows.slice(first.rows.length - offset)];
  if (!agree || new Set(rows.map(({ id }) => id)).size < rows.length) return undefined;
  const aggregations = newer.aggregations ?? older.aggregations;
  return { ...older, start: first.start, rows, ended: older.ended || newer.ended, aggregations };
}

/** An empty sheet takes room too. */
const weightOf = ({ rows }: Sheet): number => Math.max(rows.length, 10);

/** The cached sheets, bounded in rows and age. A live search holds on to its own. */
export class Sheets {
  /** Oldest first, here and in each listing. */
  readonly all = new Set<Sheet>();
  readonly #byListing = new Map<string, Sheet[]>();
  readonly #config: Config;
  readonly #clock: Clock;
  #weight = 0;

  constructor(config: Config, clock: Clock) {
    this.#config = config;
    this.#clock = clock;
  }

  /** Newest first. */
  of(listing: string): Sheet[] {
    return (this.#byListing.get(listing) ?? []).filter((sheet) => !this.#expired(sheet)).reverse();
  }

  add(sheet: Sheet): void {
    const others = this.#byListing.get(sheet.listing) ?? [];
    const includes = (a: Sheet, b: Sheet): boolean => covers(a, [b.start, endOf(b)]);
    // A late answer does not displace a newer one.
    if (others.some((other) => other.askedAt > sheet.askedAt && includes(other, sheet))) return;
    for (const other of others) if (other.askedAt <= sheet.askedAt && includes(sheet, other)) this.delete(other);
    const kept = [...(this.#byListing.get(sheet.listing) ?? []), sheet];
    this.#byListing.set(
      sheet.listing,
      kept.sort((a, b) => a.askedAt - b.askedAt),
    );
    this.all.add(sheet);
    this.#weight += weightOf(sheet);
    for (const old of this.all) if (this.#weight > this.#config.maxCachedDocs || this.#expired(old)) this.delete(old);
  }

  delete(sheet: Sheet): void {
    if (!this.all.delete(sheet)) return;
    this.#weight -= weightOf(sheet);
    const rest = this.#byListing.get(sheet.listing)!.filter((other) => other !== sheet);
    if (rest.length) this.#byListing.set(sheet.listing, rest);
    else this.#byListing.delete(sheet.listing);
  }

  clear(): void {
    for (const sheet of this.all) this.delete(sheet);
  }

  #expired({ time }: Sheet): boolean {
    return this.#clock.now() - time > this.#config.maxCacheAge;
  }
}
