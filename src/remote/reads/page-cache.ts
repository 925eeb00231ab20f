import type { Clock } from '../../store/ticks/clock.js';
import type { Config } from '../connect-options.js';
import type { ServerHit, Summary } from '../wire/search-response.js';

/** Consecutive rows of one list of hits, all from one state of the server as far as can be told. */
export interface CachedPage extends Summary {
  readonly listKey: string;
  /** The position of the first row. */
  readonly start: number;
  readonly rows: readonly ServerHit[];
  /** Whether the list ends with these rows. */
  readonly ended: boolean;
  /** When the oldest of its rows were asked for, in logical time and by the store's clock. */
  readonly askedAt: number;
  readonly time: number;
}

export type Range = readonly [from: number, to: number];

export const endOf = ({ start, rows }: CachedPage): number => start + rows.length;

export function covers(cached: CachedPage, [from, to]: Range): boolean {
  return cached.start <= from && (cached.ended || endOf(cached) >= to);
}

/** Both pages as one, if they touch and nothing shows that the server changed between them. */
export function join(older: CachedPage, newer: CachedPage): CachedPage | undefined {
  const [first, second] = older.start <= newer.start ? [older, newer] : [newer, older];
  const offset = second.start - first.start;
  if (older.total !== newer.total || offset > first.rows.length) return undefined;
  const agree = first.rows.slice(offset, offset + second.rows.length).every(({ id, index, seqNo }, i) => {
    const other = second.rows[i];
    return id === other.id && index === other.index && seqNo === other.seqNo;
  });
  const rows = [...first.rows, ...second.rows.slice(first.rows.length - offset)];
  const indices = new Set(older.rows.map(({ index }) => index));
  // After an alias has moved, the rows of one page are all from another index.
  const sameIndex = !older.rows.length || !newer.rows.length || newer.rows.some(({ index }) => indices.has(index));
  if (!agree || !sameIndex || new Set(rows.map(({ id }) => id)).size < rows.length) return undefined;
  const summary = { aggregations: newer.aggregations ?? older.aggregations, suggest: newer.suggest ?? older.suggest };
  return { ...older, start: first.start, rows, ended: older.ended || newer.ended, ...summary };
}

/** An empty page takes room too. */
const weightOf = ({ rows }: CachedPage): number => Math.max(rows.length, 10);

/** Pages that were fetched before, bounded in rows and age. A live search keeps its page even if this drops it. */
export class PageCache {
  /** Oldest first, here and in each list. */
  readonly all = new Set<CachedPage>();
  readonly #byList = new Map<string, CachedPage[]>();
  readonly #config: Config;
  readonly #clock: Clock;
  #weight = 0;

  constructor(config: Config, clock: Clock) {
    this.#config = config;
    this.#clock = clock;
  }

  /** Newest first. */
  of(listKey: string): CachedPage[] {
    return (this.#byList.get(listKey) ?? []).filter((cached) => !this.#expired(cached)).reverse();
  }

  add(cached: CachedPage): void {
    const others = this.#byList.get(cached.listKey) ?? [];
    const includes = (a: CachedPage, b: CachedPage): boolean => covers(a, [b.start, endOf(b)]);
    // A late answer does not displace a newer one.
    if (others.some((other) => other.askedAt > cached.askedAt && includes(other, cached))) return;
    for (const other of others) if (other.askedAt <= cached.askedAt && includes(cached, other)) this.delete(other);
    const kept = [...(this.#byList.get(cached.listKey) ?? []), cached];
    this.#byList.set(
      cached.listKey,
      kept.sort((a, b) => a.askedAt - b.askedAt),
    );
    this.all.add(cached);
    this.#weight += weightOf(cached);
    for (const old of this.all) if (this.#weight > this.#config.maxCachedDocs || this.#expired(old)) this.delete(old);
  }

  delete(cached: CachedPage): void {
    if (!this.all.delete(cached)) return;
    this.#weight -= weightOf(cached);
    const rest = this.#byList.get(cached.listKey)!.filter((other) => other !== cached);
    if (rest.length) this.#byList.set(cached.listKey, rest);
    else this.#byList.delete(cached.listKey);
  }

  clear(): void {
    for (const cached of this.all) this.delete(cached);
  }

  #expired({ time }: CachedPage): boolean {
    return this.#clock.now() - time > this.#config.maxCacheAge;
  }
}
