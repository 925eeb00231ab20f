import type { Subscriber } from 'rxjs';
import type { Result } from '../../search/execute.js';
import { LiveResult } from '../../search/live-result.js';
import type { Plan } from '../../search/plan.js';
import type { Anchor } from '../../search/queries/query.js';
import { sameData } from '../../values.js';
import type { Row, View } from '../../search/view.js';
import type { Changes } from '../searchable/stored-row.js';
import type { Routed } from './router.js';

/** One request, its result, and everyone who subscribes to it. */
export class LiveSearch implements Routed {
  readonly subscribers = new Set<Subscriber<Result>>();
  readonly usesNow: boolean;
  readonly anchor: Anchor | undefined;
  /** Whether a row of this refresh may have changed the result. */
  #touched = false;
  #failure: { error: unknown } | undefined;
  readonly #live: LiveResult;
  readonly #compile: () => Plan;

  constructor(
    readonly key: string,
    compile: () => Plan,
    view: View,
  ) {
    const plan = compile();
    const { anchor } = plan.query;
    this.#compile = compile;
    this.#live = new LiveResult(plan, view);
    this.usesNow = plan.context.times.length > 0;
    // An anchor that moved with `now` would go stale. A user's analyser may throw, which must fail this search alone.
    this.anchor = this.usesNow || this.#live.seesAllRows || anchor?.field.type === 'text' ? undefined : anchor;
  }

  get result(): Result {
    return this.#live.result;
  }

  change(row: Row, sign: number, matches: boolean): void {
    try {
      if (this.#live.change(row, sign, matches)) this.#touched = true;
    } catch (error) {
      this.#failure ??= { error };
    }
  }

  /**
   * Brings the result up to `view`, to the clock and to the statistics of the fields that it scores by, and returns
   * it if it changed. Throws what went wrong during this refresh.
   */
  settle(changes: Changes, view: View): Result | undefined {
    if (this.#failure) throw this.#failure.error;
    const live = this.#live;
    const { plan, result, reruns } = live;
    const moved = this.usesNow && this.#compile();
    if (moved && !sameData(moved.context.times, plan.context.times)) live.restart(moved, view);
    else if (this.#touched || (reruns && altersAny(plan, changes))) live.settle(view);
    this.#touched = false;
    return live.result === result ? undefined : live.result;
  }
}

/** Whether the changes touch any field that the plan's queries read. */
function altersAny({ context }: Plan, { before, after }: Changes): boolean {
  return context.queried.some((field) =>
    before.some((old, slot) => !sameData(old && field.values(old), after[slot] && field.values(after[slot]))),
  );
}
