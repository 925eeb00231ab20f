import type { Input } from '../../input.js';
import type { Ranked } from '../../search/hits/collect.js';
import type { Clock } from '../../store/ticks/clock.js';
import { generateId } from '../../store/writes/ids.js';
import { HttpError, illegalArgument, searchFailed } from '../http/http-error.js';
import { timeValue } from '../http/parameters.js';
import type { Search } from './search-request.js';
import type { SearchTarget } from './search-target.js';

/** The server's default `search.max_keep_alive`. */
const LONGEST_KEEP_ALIVE = 86_400_000;
const ID_PREFIX = 'context';

export interface Scroll {
  readonly target: SearchTarget;
  readonly search: Search;
  readonly ranked: Ranked;
  /** How many pages have been given. */
  pages: number;
}

function keepAliveOf(input: Input): number {
  const keepAlive = timeValue(input);
  if (keepAlive <= LONGEST_KEEP_ALIVE) return keepAlive;
  throw searchFailed(
    illegalArgument(`Keep alive for request (${input.value}) is too large. It must be less than (1d).`),
  );
}

/** Open scrolls, or open points in time. They expire by the store's clock, and need no timer. */
export class ContextTable<C extends { readonly target: SearchTarget }> {
  readonly #open = new Map<string, { context: C; keepAlive: number; usedAt: number; clears: number }>();
  readonly #clock: Clock;
  readonly #kind: string;
  readonly #limit: number;

  constructor(clock: Clock, kind: string, limit: number) {
    this.#clock = clock;
    this.#kind = kind;
    this.#limit = limit;
  }

  get ids(): string[] {
    this.sweep();
    return [...this.#open.keys()];
  }

  /** Returns the id of the new context. */
  open(context: C, keepAlive: Input): string {
    if (this.ids.length >= this.#limit) {
      const reason = `Trying to create too many ${this.#kind} contexts. The limit is [${this.#limit}]`;
      throw searchFailed(new HttpError(429, 'rejected_execution_exception', reason));
    }
    const id = ID_PREFIX + generateId();
    const times = { keepAlive: keepAliveOf(keepAlive), usedAt: this.#clock.now() };
    this.#open.set(id, { context, ...times, clears: clearsOf(context.target) });
    return id;
  }

  /** The context, whose keep-alive starts again, with a new length if one is given. */
  use(id: string, keepAlive: Input): C {
    this.sweep();
    const held = this.#open.get(this.#checked(id));
    if (!held) {
      throw searchFailed(
        new HttpError(404, 'search_context_missing_exception', `No search context found for id [${id}]`),
      );
    }
    if (keepAlive.given) held.keepAlive = keepAliveOf(keepAlive);
    held.usedAt = this.#clock.now();
    return held.context;
  }

  /** Returns how many of them were open. */
  close(ids: readonly string[]): number {
    this.sweep();
    return ids.map((id) => this.#checked(id)).filter((id) => this.#open.delete(id)).length;
  }

  /** Drops those whose time is up, and those of an index that has been cleared or deleted. */
  sweep(): void {
    const now = this.#clock.now();
    for (const [id, { context, keepAlive, usedAt, clears }] of this.#open) {
      if (now > usedAt + keepAlive || clearsOf(context.target) !== clears) this.#open.delete(id);
    }
  }

  #checked(id: string): string {
    if (id.startsWith(ID_PREFIX)) return id;
    throw illegalArgument(`Cannot parse ${this.#kind} id [${id}]`);
  }
}

function clearsOf({ indices }: SearchTarget): number {
  return indices.reduce((sum, { engine }) => sum + engine.documents.clears, 0);
}

/** The searches that a cluster holds open, with the server's default limits. */
export class SearchContexts {
  readonly scrolls: ContextTable<Scroll>;
  readonly pointsInTime: ContextTable<{ readonly target: SearchTarget }>;

  constructor(clock: Clock) {
    this.scrolls = new ContextTable(clock, 'scroll', 500);
    this.pointsInTime = new ContextTable(clock, 'point in time', 300);
  }
}
