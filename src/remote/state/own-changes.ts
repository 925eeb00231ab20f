import type { Clock } from '../../store/ticks/clock.js';
import type { Data } from '../../values.js';
import type { Version } from '../wire/document-version.js';
import { type Change, historyOf } from './change.js';
import type { DocumentCache } from './document-cache.js';

/** With the server's refresh off nothing is ever shown, so past this many acknowledged changes the oldest go. */
export const MAX_CHANGES = 20_000;

/** How long a change is kept after it looked shown: a refresh that was under way can still publish an older version. */
const KEPT_AFTER_SHOWN = 10_000;

/** This client's changes by id, which are merged into the server's search results until those show them. */
export class OwnChanges {
  /** As they are now, for `search`. */
  readonly latest = new Map<string, Change>();
  /** As they were at the last local tick, for live searches. */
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

  /** Says what the pending writes make of the document `base`. `undefined` if there are none, or that takes a read. */
  setPending(id: string, value: { readonly doc: Data | undefined } | undefined, base: Data | undefined): void {
    const old = this.latest.get(id);
    const acknowledged = this.#acknowledged.get(id)?.change;
    const change: Change | undefined = value
      ? { id, doc: value.doc, version: undefined, shownAt: Infinity, previous: historyOf(acknowledged, base) }
      : acknowledged;
    const stillPending = value && old && old !== acknowledged && !old.version;
    if (change === old || (stillPending && old.doc === value.doc && old.previous?.doc === base)) return;
    if (change) this.latest.set(id, change);
    else this.latest.delete(id);
    this.#unpublished.add(id);
  }

  /** Keeps a version that the server has in place of the document `replaced`. `setPending` must follow. */
  acknowledge({ id, doc, index, primaryTerm, seqNo }: Version, replaced: Data | undefined): Change {
    const all = this.#acknowledged;
    const previous = historyOf(all.get(id)?.change, replaced);
    const change = { id, doc, version: { index, primaryTerm, seqNo }, shownAt: Infinity, previous };
    if (!all.delete(id)) this.#cache.pin(id);
    all.set(id, { change });
    return change;
  }

  /** Drops the oldest changes past the limit, and returns whether there were any. */
  trim(): boolean {
    const all = this.#acknowledged;
    if (all.size <= MAX_CHANGES) return false;
    for (const { change } of all.values()) if (all.size > MAX_CHANGES) this.#drop(change);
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

  /** Lets new answers win over changes that were shown, whatever their versions: the index may have been made anew. */
  invalidate(): void {
    for (const { change } of this.#acknowledged.values()) if (change.shownAt < Infinity) change.version = undefined;
  }

  /** Drops the changes that every answer still in use shows. The oldest of those was asked for at `oldestRequest`. */
  prune(oldestRequest: number): void {
    const now = this.#clock.now();
    for (const entry of this.#acknowledged.values()) {
      if (entry.change.shownAt === Infinity) continue;
      entry.shownTime ??= now;
      if (entry.change.shownAt < oldestRequest && now - entry.shownTime > KEPT_AFTER_SHOWN) this.#drop(entry.change);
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
