import type { Clock } from '../../store/ticks/clock.js';
import type { Config } from '../connect-options.js';
import { compareVersions, inSameIndex, type Version } from '../wire/document-version.js';
import { logicalTime } from './logical-clock.js';

/** The newest state of a document that the server has confirmed. */
export interface CachedDocument extends Version {
  /** The logical time of the last read by id or write. A read that started before it does not replace this state. */
  readonly confirmedAt: number;
  /** If a search hit brought this state, the logical time at which it came. */
  readonly listedAt?: number;
  /** Set if it is what this client sent, which an ingest pipeline may have changed. */
  readonly asSent?: boolean;
  /** When it was cached, by the store's clock. */
  readonly time: number;
}

interface Pin {
  count: number;
  cached: CachedDocument | undefined;
}

/**
 * Confirmed documents by id, for showing. No write is built on them, since they may be old or incomplete. Those that
 * nothing has pinned are bounded in number and age.
 */
export class DocumentCache {
  readonly #pinned = new Map<string, Pin>();
  /** Oldest first. */
  readonly #idle = new Map<string, CachedDocument>();
  readonly #config: Config;
  readonly #clock: Clock;
  readonly #onChange: (id: string) => void;

  /** `onChange` hears of pinned documents only. */
  constructor(config: Config, clock: Clock, onChange: (id: string) => void) {
    this.#config = config;
    this.#clock = clock;
    this.#onChange = onChange;
  }

  get(id: string): CachedDocument | undefined {
    const cached = this.#idle.get(id);
    return cached ? (this.#expired(cached) ? undefined : cached) : this.#pinned.get(id)?.cached;
  }

  pin(id: string): void {
    const pin = this.#pinned.get(id) ?? { count: 0, cached: this.get(id) };
    pin.count++;
    this.#pinned.set(id, pin);
    this.#idle.delete(id);
  }

  unpin(id: string): void {
    const pin = this.#pinned.get(id)!;
    if (--pin.count) return;
    this.#pinned.delete(id);
    if (pin.cached) this.#keep(pin.cached);
  }

  /** Takes the answer to a realtime read that started at the logical time `askedAt`. */
  addRead(version: Version, askedAt: number): void {
    const cached = this.get(version.id);
    if (cached && askedAt < cached.confirmedAt) return;
    const overtaken = cached && (cached.listedAt ?? 0) > askedAt && compareVersions(version, cached)! < 0;
    this.#set(overtaken ? cached : version, { confirmedAt: askedAt });
  }

  /** Takes a write that the server has acknowledged. */
  addWritten(version: Version): void {
    this.#set(version, { confirmedAt: logicalTime(), asSent: true });
  }

  /** Takes a hit of a search that started at `askedAt`. Searches lag, so it must be known not to be the older. */
  addHit(hit: Version, askedAt: number): void {
    if (!(hit.seqNo >= 0)) return;
    const cached = this.get(hit.id);
    if (cached) {
      const order = compareVersions(hit, cached);
      const aliasMoved = !inSameIndex(hit, cached) && askedAt > (cached.listedAt ?? cached.confirmedAt);
      if (!(aliasMoved || order! > 0 || (order === 0 && cached.asSent))) return;
    }
    this.#set(hit, { confirmedAt: cached?.confirmedAt ?? 0, listedAt: logicalTime() });
  }

  clear(): void {
    this.#idle.clear();
  }

  #set(
    { id, doc, index, version, seqNo, primaryTerm }: Version,
    origin: Pick<CachedDocument, 'confirmedAt' | 'listedAt' | 'asSent'>,
  ): void {
    const cached = { id, doc, index, version, seqNo, primaryTerm, ...origin, time: this.#clock.now() };
    const pin = this.#pinned.get(id);
    if (!pin) return this.#keep(cached);
    pin.cached = cached;
    this.#onChange(id);
  }

  #keep(cached: CachedDocument): void {
    const idle = this.#idle;
    idle.delete(cached.id);
    idle.set(cached.id, cached);
    for (const oldest of idle.values()) {
      if (idle.size <= this.#config.maxCachedDocs && !this.#expired(oldest)) break;
      idle.delete(oldest.id);
    }
  }

  #expired({ time }: CachedDocument): boolean {
    return this.#clock.now() - time > this.#config.maxCacheAge;
  }
}
