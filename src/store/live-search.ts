import type { Subscriber } from 'rxjs';
import type { Result } from '../search/execute.js';
import { LiveResult } from '../search/live-result.js';
import type { Plan } from '../search/plan.js';
import type { Anchor } from '../search/queries/query.js';
import { sameData } from '../search/values.js';
import type { Row, View } from '../search/view.js';
import type { Changes } from './row.js';
import type { Routed } from './router.js';

let started = 0;

/** One request, its result, and everyone who subscribes to it. */
export class LiveSearch implements Routed {
  readonly subscribers = new Set<Subscriber<Result>>();
  /** Subscribers hear in the order in which their searches began. */
  readonly rank = started++;
  /** What subscribers were last given. */
  result: Result;
  /** Whether this refresh has given it something to settle. */
  #touched = false;
  /** The request as it reads at this refresh, if `now` has moved it. */
  #moved: Plan | undefined;
  #failure: { error: unknown } | undefined;
  readonly #live: LiveResult;
  readonly #compile: () => Plan;
  readonly #onTouch: (search: LiveSearch) => void;

  constructor(
    readonly key: string,
    compile: () => Plan,
    view: View,
    onTouch: (search: LiveSearch) => void,
  ) {
    this.#compile = compile;
    this.#onTouch = onTouch;
    this.#live = new LiveResult(compile(), view);
    this.result = this.#live.result;
  }

  get usesNow(): boolean {
    return this.#live.plan.context.times.length > 0;
  }

  /** Whether a refresh may change it without bringing it a row. */
  get needsReview(): boolean {
    return this.usesNow || this.#live.reruns;
  }

  /** An anchor that moved with `now` would go stale. A user's analyser may throw, which must fail this search alone. */
  get anchor(): Anchor | undefined {
    const { anchor } = this.#live.plan.query;
    return this.usesNow || this.#live.surveys || anchor?.field.type === 'text' ? undefined : anchor;
  }

  change(row: Row, sign: number, matches: boolean): void {
    try {
      if (this.#live.change(row, sign, matches)) this.#touch();
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Follows the clock, and the statistics of the fields that it scores by. */
  review(changes: Changes): void {
    try {
      const { plan, reruns } = this.#live;
      const moved = this.usesNow ? this.#compile() : plan;
      if (!sameData(moved.context.times, plan.context.times)) {
        this.#moved = moved;
        this.#touch();
      } else if (reruns && altersAny(plan, changes)) this.#touch();
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Brings the result up to `view`, and returns it if it changed. Throws what went wrong during this refresh. */
  settle(view: View): Result | undefined {
    this.#touched = false;
    if (this.#failure) throw this.#failure.error;
    if (this.#moved) this.#live.restart(this.#moved, view);
    else this.#live.settle(view);
    this.#moved = undefined;
    return this.result === this.#live.result ? undefined : (this.result = this.#live.result);
  }

  #touch(): void {
    if (!this.#touched) this.#onTouch(this);
    this.#touched = true;
  }

  #fail(error: unknown): void {
    this.#failure ??= { error };
    this.#touch();
  }
}

/** Whether the changes touch any field that the plan's queries read. */
function altersAny({ context }: Plan, { before, after }: Changes): boolean {
  return context.queried.some((field) =>
    before.some((old, slot) => !sameData(old && field.values(old), after[slot] && field.values(after[slot]))),
  );
}
