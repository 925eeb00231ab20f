import type { Clock } from '../../store/ticks/clock.js';
import type { Config } from '../connect-options.js';
import type { Version } from '../wire/index-client.js';
import { logicalTime } from './logical-clock.js';

/** The newest state of a document that the server has confirmed. */
export interface CachedDocument extends Version {
  /** It was the server's newest at some point after this moment. 0 for a search hit, which may be old. */
  readonly asOf: number;
  /** A read that started before this moment may be older, and does not replace it. */
  readonly heardAt: number;
  /** Set if a search hit brought it, to when that came. */
  readonly seenAt?: number;
  readonly time: number;
}

interface Pin {
  count: number;
  known: CachedDocument | undefined;
}

/** Confirmed documents by id. Those that nothing has pinned are bounded in number and age. */
export class DocumentCache {
  readonly #pinned = new Map<string, Pin>();
  /** Oldest first. */
  readonly #idle = new Map<string, CachedDocument>();
  readonly #config: Config;
  readonly #clock: Clock;
  readonly #onChange: (id: string) => void;

  constructor(config: Config, clock: Clock, onChange: (id: string) => void) {
    this.#config = config;
    this.#clock = clock;
    this.#onChange = onChange;
  }

  get(id: string): CachedDocument | undefined {
    const known = this.#idle.get(id);
    return known ? (this.#expired(known) ? undefined : known) : this.#pinned.get(id)?.known;
  }

  pin(id: string): void {
    const pin = this.#pinned.get(id) ?? { count: 0, known: this.get(id) };
    pin.count++;
    this.#pinned.set(id, pin);
    this.#idle.delete(id);
  }

  unpin(id: string): void {
    const pin = this.#pinned.get(id)!;
    if (--pin.count) return;
    this.#pinned.delete(id);
    if (pin.known) this.#keep(pin.known);
  }

  /** Takes the answer to a realtime read that started at `askedAt`. */
  read(version: Version, askedAt: number): void {
    const known = this.get(version.id);
    if (known && askedAt < known.heardAt) return;
    const overtaken = known && (known.seenAt ?? 0) > askedAt && version.doc && version.seqNo < known.seqNo;
    this.#set(overtaken ? known : version, askedAt, askedAt);
  }

  /** Takes the server's acknowledgement of a write that was sent at `sentAt`. */
  wrote(version: Version, sentAt: number): void {
    this.#set(version, sentAt, logicalTime());
  }

  /** Takes a search hit, if it is certainly newer. One that a proxy has stripped of its `seqNo` can guard no write. */
  saw(hit: Version): void {
    if (!(hit.seqNo >= 0 && hit.primaryTerm > 0)) return;
    const known = this.get(hit.id);
    if (known && (known.seqNo < 0 || hit.seqNo <= known.seqNo)) return;
    this.#set(hit, known?.asOf ?? 0, known?.heardAt ?? 0, logicalTime());
  }

  clear(): void {
    this.#idle.clear();
  }

  #set(version: Version, asOf: number, heardAt: number, seenAt?: number): void {
    const known = { ...version, asOf, heardAt, seenAt, time: this.#clock.now() };
    const pin = this.#pinned.get(version.id);
    if (!pin) return this.#keep(known);
    pin.known = known;
    this.#onChange(version.id);
  }

  #keep(known: CachedDocument): void {
    const idle = this.#idle;
    idle.delete(known.id);
    idle.set(known.id, known);
    for (const oldest of idle.values()) {
      if (idle.size <= this.#config.maxCachedDocs && !this.#expired(oldest)) break;
      idle.delete(oldest.id);
    }
  }

  #expired({ time }: CachedDocument): boolean {
    return this.#clock.now() - time > this.#config.maxCacheAge;
  }
}
