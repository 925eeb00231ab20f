import type { Subscriber } from 'rxjs';
import type { Result } from '../../search/execute.js';
import { LiveResult } from '../../search/live-result.js';
import type { Plan } from '../../search/plan.js';
import type { Anchor } from '../../search/queries/query.js';
import type { Row, View } from '../../search/view.js';
import { sameData } from '../../values.js';
import type { Changes } from '../searchable/stored-row.js';
import type { Routed } from './router.js';

let started = 0;

/** One request, its result, and everyone who subscribes to it. */
export class LiveSearch implements Routed {
  /** Rises with each search that starts. Subscribers hear of a refresh in this order. */
  readonly number = started++;
  readonly subscribers = new Set<Subscriber<Result>>();
  readonly usesNow: boolean;
  readonly anchor: Anchor | undefined;
  /** Whether it must be given the changed rows that meet its anchor, through `change`. */
  readonly needsRows: boolean;
  /** Whether it must be given all changes, through `stage`. */
  readonly needsAllChanges: boolean;
  /** Whether staged changes may have changed the result. */
  #touched = false;
  /** Set if it cannot follow the staged changes, and must search afresh at the refresh. */
  #lost = false;
  readonly #live: LiveResult;
  readonly #compile: () => Plan;
  readonly #onTouch: (search: LiveSearch) => void;

  /** `onTouch` is called once between two calls of `settle`, when there is something for the next to do. */
  constructor(
    readonly key: string,
    compile: () => Plan,
    view: View,
    onTouch: (search: LiveSearch) => void,
  ) {
    const plan = compile();
    const { query: { anchor }, context, aggregations } = plan;
    this.#compile = compile;
    this.#onTouch = onTouch;
    this.#live = new LiveResult(plan, view);
    this.usesNow = context.times.length > 0;
    this.needsAllChanges = context.needsIndex || this.#live.isScored;
    this.needsRows = !context.needsIndex && (!this.#live.isScored || !!aggregations || !!plan.collect);
    // An anchor that moved with `now` would go stale. A user's analyser may throw, which must fail this search alone.
    this.anchor = this.usesNow || aggregations?.seesAllRows || anchor?.field.type === 'text' ? undefined : anchor;
  }

  get result(): Result {
    return this.#live.result;
  }

  change(row: Row, sign: number, matches: boolean): void {
    if (this.#lost) return;
    try {
      if (this.#live.change(row, sign, matches)) this.touch();
    } catch {
      this.restartAtRefresh();
    }
  }

  stage({ before, after }: Changes): void {
    if (this.#lost) return;
    if (this.#live.plan.context.needsIndex) return this.restartAtRefresh();
    try {
      if (this.#live.replaceScored(before, after)) this.touch();
    } catch {
      this.restartAtRefresh();
    }
  }

  /** Ends a batch of changes. The next batch may take out rows that this one brought. */
  endBatch(): void {
    if (!this.#lost) this.#live.endBatch();
  }

  /**
   * Gives up following changes until the next refresh. A staged row that made it fail may be gone by then; if it is
   * not, the fresh search fails in the same way.
   */
  restartAtRefresh(): void {
    this.#lost = true;
    this.touch();
  }

  /** Brings the result up to `view` and to the clock, and returns it if it changed. */
  settle(view: View): Result | undefined {
    const live = this.#live;
    const { plan, result } = live;
    const current = this.usesNow ? this.#compile() : plan;
    if (!sameData(current.context.times, plan.context.times)) live.restart(current, view);
    else if (this.#lost) live.restart(plan, view);
    else if (this.#touched) live.settle(view);
    this.#touched = this.#lost = false;
    return live.result === result ? undefined : live.result;
  }

  /** Makes the next refresh present the result again. */
  touch(): void {
    if (!this.#touched) this.#onTouch(this);
    this.#touched = true;
  }
}
