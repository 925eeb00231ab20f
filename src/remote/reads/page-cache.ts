import type { Clock } from '../../store/ticks/clock.js';
import type { Config } from '../connect-options.js';
import type { ServerHit } from '../wire/index-client.js';

/** Consecutive rows of one listing, all from one state of the server as far as can be told. */
export interface CachedPage {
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

export const endOf = ({ start, rows }: CachedPage): number => start + rows.length;

export function covers(cached: CachedPage, [from, to]: Range): boolean {
  return cached.start <= from && (cached.ended || endOf(cached) >= to);
}

/** Both as one, if they touch and nothing shows that the server changed between them. */
export function join(older: CachedPage, newer: CachedPage): CachedPage | undefined {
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
const weightOf = ({ rows }: CachedPage): number => Math.max(rows.length, 10);

/** The cached sheets, bounded in rows and age. A live search holds on to its own. */
export class PageCache {
  /** Oldest first, here and in each listing. */
  readonly all = new Set<CachedPage>();
  readonly #byListing = new Map<string, CachedPage[]>();
  readonly #config: Config;
  readonly #clock: Clock;
  #weight = 0;

  constructor(config: Config, clock: Clock) {
    this.#config = config;
    this.#clock = clock;
  }

  /** Newest first. */
  of(listing: string): CachedPage[] {
    return (this.#byListing.get(listing) ?? []).filter((cached) => !this.#expired(cached)).reverse();
  }

  add(cached: CachedPage): void {
    const others = this.#byListing.get(cached.listing) ?? [];
    const includes = (a: CachedPage, b: CachedPage): boolean => covers(a, [b.start, endOf(b)]);
    // A late answer does not displace a newer one.
    if (others.some((other) => other.askedAt > cached.askedAt && includes(other, cached))) return;
    for (const other of others) if (other.askedAt <= cached.askedAt && includes(cached, other)) this.delete(other);
    const kept = [...(this.#byListing.get(cached.listing) ?? []), cached];
    this.#byListing.set(
      cached.listing,
      kept.sort((a, b) => a.askedAt - b.askedAt),
    );
    this.all.add(cached);
    this.#weight += weightOf(cached);
    for (const old of this.all) if (this.#weight > this.#config.maxCachedDocs || this.#expired(old)) this.delete(old);
  }

  delete(cached: CachedPage): void {
    if (!this.all.delete(cached)) return;
    this.#weight -= weightOf(cached);
    const rest = this.#byListing.get(cached.listing)!.filter((other) => other !== cached);
    if (rest.length) this.#byListing.set(cached.listing, rest);
    else this.#byListing.delete(cached.listing);
  }

  clear(): void {
    for (const cached of this.all) this.delete(cached);
  }

  #expired({ time }: CachedPage): boolean {
    return this.#clock.now() - time > this.#config.maxCacheAge;
  }
}
