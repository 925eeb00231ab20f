import type { Clock, Timer } from '../../store/ticks/clock.js';
import type { PendingWrite } from '../writes/pending-write.js';
import type { SavedRows } from './saved-rows.js';

/** How often a tab with writes to send says that it is alive, and looks for writes whose tab is not. */
const HEARTBEAT = 2000;
/** How old a tab's last heartbeat may be before others take over its writes. */
const LEASE = 5000;
/** The row of a tab that died is cleaned up after this long. */
const HEARTBEAT_LIFETIME = 60_000;

interface Claim {
  readonly key: string;
  readonly tab: string;
  /** 1 for the first takeover of a write, and so on. */
  readonly term: number;
}

/** What it needs of its synced index. */
interface Parts {
  readonly tab: string;
  readonly clock: Clock;
  /** A tab that cannot send must leave writes to those that can. */
  readonly readOnly: boolean;
  readonly writes: ReadonlyMap<string, PendingWrite>;
  /** Runs a task, and then whatever that queued. */
  change(task: () => void): void;
  /** Called when a write may have changed hands. */
  review(write: PendingWrite): void;
}

/**
 * Says which tab sends a write: the one that made it, until another claims it. Of several claims the highest term
 * wins, and then the one saved first, so tabs that have flushed agree. A lock would not do, as a frozen tab keeps it.
 */
export class WriteLeases {
  /** By a write's key, the ids of its claims' rows. */
  readonly #claims = new Map<string, Set<string>>();
  readonly #rows: SavedRows;
  readonly #parts: Parts;
  #timer: Timer | undefined;
  #renewedAt = -Infinity;
  #checking = false;

  constructor(rows: SavedRows, parts: Parts) {
    this.#rows = rows;
    this.#parts = parts;
  }

  owns(write: PendingWrite): boolean {
    return this.#winner(write).tab === this.#parts.tab;
  }

  /** Takes note of a claim's row, or removes it if its write has been answered. */
  noteClaim(id: string): void {
    const claim = this.#rows.row(id)?.doc as Claim | undefined;
    const write = claim && this.#parts.writes.get(claim.key);
    if (!write) return this.#rows.set(id, undefined);
    this.#claims.set(write.key, (this.#claims.get(write.key) ?? new Set()).add(id));
    this.#parts.review(write);
  }

  release({ key }: PendingWrite): void {
    for (const id of this.#claims.get(key) ?? []) this.#rows.set(id, undefined);
    this.#claims.delete(key);
    if (!this.#parts.writes.size) this.stop();
  }

  /** To be called with each write or claim that this tab saves, so that none is stored without a heartbeat. */
  renew(): void {
    const { clock, tab } = this.#parts;
    const at = clock.now();
    this.#schedule();
    if (Math.abs(at - this.#renewedAt) < HEARTBEAT / 2) return;
    this.#renewedAt = at;
    this.#rows.set(`tab:${tab}`, Object.freeze({ at }), at + HEARTBEAT_LIFETIME);
  }

  /** Claims the writes of tabs that had gone quiet by `readAt`, when storage was last asked. */
  takeOver(readAt = this.#parts.clock.now()): void {
    const { clock, tab, writes, readOnly } = this.#parts;
    if (readOnly) return;
    for (const write of writes.values()) {
      const owner = this.#winner(write);
      const at = this.#rows.row(`tab:${owner.tab}`)?.doc.at as number;
      // A heartbeat from the future was left before the clock was set back.
      if (owner.tab === tab || (at >= readAt - LEASE && at <= clock.now() + LEASE)) continue;
      const claim: Claim = { key: write.key, tab, term: owner.term + 1 };
      const id = `claim:${write.key}:${claim.term}:${tab}`;
      this.renew();
      this.#rows.set(id, Object.freeze({ ...claim }));
      this.noteClaim(id);
    }
    this.#schedule();
  }

  /** Lets other tabs take over at once. */
  resign(): void {
    this.#renewedAt = -Infinity;
    this.#rows.set(`tab:${this.#parts.tab}`, undefined);
  }

  stop(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
    this.#claims.clear();
  }

  #winner(write: PendingWrite): Omit<Claim, 'key'> {
    let winner = { tab: write.tab, term: 0, order: 0 };
    for (const id of this.#claims.get(write.key) ?? []) {
      const row = this.#rows.row(id);
      const claim = row && { ...(row.doc as unknown as Claim), order: row.order };
      if (claim && (claim.term - winner.term || winner.order - claim.order) > 0) winner = claim;
    }
    return winner;
  }

  #schedule(): void {
    if (this.#timer || !this.#parts.writes.size) return;
    this.#timer = this.#parts.clock.after(HEARTBEAT, () => void this.#beat());
    this.#timer.keepAlive(true);
  }

  async #beat(): Promise<void> {
    const { clock, writes } = this.#parts;
    const owned = [...writes.values()].filter((write) => this.owns(write)).length;
    this.#timer = undefined;
    this.#schedule();
    if (owned) this.renew();
    if (owned === writes.size || this.#checking) return;
    const readAt = clock.now();
    this.#checking = true;
    await this.#rows.flush();
    this.#checking = false;
    this.#parts.change(() => this.takeOver(readAt));
  }
}
