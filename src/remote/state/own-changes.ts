import type { Data } from '../../values.js';
import type { Clock } from '../../store/ticks/clock.js';
import type { DocumentCache } from './document-cache.js';

/** What this client made of one document, which the server's searches may not show yet. */
export interface Change {
  readonly id: string;
  /** `undefined` if it is deleted. */
  readonly doc: Data | undefined;
  /** `Infinity` until the server acknowledges it; -1 if the document was merely found to be gone. */
  readonly seqNo: number;
  /** Every search that starts after this moment shows it. `Infinity` until that is known. */
  shownAt: number;
}

export type Changes = ReadonlyMap<string, Change>;

/** With the server's refresh off nothing is ever shown, so past this many acknowledged changes the oldest go. */
export const MAX_CHANGES = 20_000;

/** A refresh that was under way can still publish an older version after a change looked shown. */
const GRACE = 10_000;

/** This client's changes by id: as they are now, and as they were at the last local tick. */
export class OwnChanges {
  readonly latest = new Map<string, Change>();
  readonly published = new Map<string, Change>();
  /** Oldest first. */
  readonly #acknowledged = new Map<string, { readonly change: Change; shownTime?: number }>();
  readonly #unpublished = new Set<string>();
  readonly #cache: DocumentCache;
  readonly #clock: Clock;

  constructor(cache: DocumentCache, clock: Clock) {
    this.#cache = cache;
    this.#clock = clock;
  }

  get hasUnpublished(): boolean {
    return this.#unpublished.size > 0;
  }

  /** Says what the pending writes make of a document; `undefined` if there are none, or that cannot be told yet. */
  setPending(id: string, value: { readonly doc: Data | undefined } | undefined): void {
    const old = this.latest.get(id);
    if (value && old?.seqNo === Infinity && old.doc === value.doc) return;
    const change = value
      ? { id, doc: value.doc, seqNo: Infinity, shownAt: Infinity }
      : this.#acknowledged.get(id)?.change;
    if (change === old) return;
    if (change) this.latest.set(id, change);
    else this.latest.delete(id);
    this.#unpublished.add(id);
  }

  /** Keeps what the server acknowledged; `setPending` must follow. Returns whether an older change had to go. */
  acknowledge(change: Change): boolean {
    const all = this.#acknowledged;
    if (!all.delete(change.id)) this.#cache.pin(change.id);
    all.set(change.id, { change });
    if (all.size <= MAX_CHANGES) return false;
    this.#drop(all.values().next().value!.change);
    return true;
  }

  publish(): void {
    for (const id of this.#unpublished) {
      const change = this.latest.get(id);
      if (change) this.published.set(id, change);
      else this.published.delete(id);
    }
    this.#unpublished.clear();
  }

  /** Drops the changes that every answer still in use shows. The oldest of those was asked for at `horizon`. */
  prune(oldestRequest: number): void {
    const now = this.#clock.now();
    for (const entry of this.#acknowledged.values()) {
      if (entry.change.shownAt === Infinity) continue;
      entry.shownTime ??= now;
      if (entry.change.shownAt < oldestRequest && now - entry.shownTime > GRACE) this.#drop(entry.change);
    }
  }

  #drop(change: Change): void {
    const { id } = change;
    this.#acknowledged.delete(id);
    this.#cache.unpin(id);
    if (this.latest.get(id) !== change) return;
    this.latest.delete(id);
    this.published.delete(id);
    this.#unpublished.delete(id);
  }
}
