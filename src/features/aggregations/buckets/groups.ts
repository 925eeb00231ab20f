import type { Row } from '../../../search/view.js';
import type { Term } from '../../../values.js';
import { type Aggregation, type Aggregations, type Collector, loadAll, type SharedState } from '../aggregation.js';
import type { AllocationLimit, ResultLimit } from '../bucket-limits.js';
import { Bucket } from '../bucket.js';
import type { GroupVisitor } from '../columns/terms-source.js';
import type { Sink, ValuesSource } from '../columns/values-source.js';
import type { Selection } from '../selection.js';

/** The rows that share one key. */
export class Group extends Bucket {
  /** How many of its rows gave the key as an unmapped date. */
  dates = 0;
  /** The `Groups.change` call that last reached it: a row counts once, however many of its values lead here. */
  lastChange = 0;
}

/** How the values of rows become keys. */
export interface Keys {
  readonly source: ValuesSource<Term>;
  /** The key that a value falls under, if any. */
  keyOf(value: Term): Term | undefined;
  /** Does the same for many rows, from columns. Without `withRows`, it only counts them. */
  group(selection: Selection, withRows: boolean, visit: GroupVisitor): void;
}

/** Makes the result of some groups. */
export type Presenter = (groups: Groups, limit: ResultLimit) => object;

/** Rows grouped by a key that comes from their values: the state of `terms`, the histograms and `composite`. */
export class Groups implements Collector, Sink<Term> {
  /** Only groups that have rows. */
  readonly byKey = new Map<Term, Group>();
  readonly shared: SharedState;
  readonly #keys: Keys;
  readonly #children: Aggregations;
  readonly #present: Presenter;
  #changes = 0;

  constructor(keys: Keys, children: Aggregations, present: Presenter, shared: SharedState) {
    this.#keys = keys;
    this.#children = children;
    this.#present = present;
    this.shared = shared;
  }

  collect(selection: Selection): void {
    this.#keys.group(selection, this.#children.members.length > 0, (key, isDate, count, rows) => {
      const group = this.byKey.get(key) ?? this.#add(key);
      if (isDate) group.dates += count;
      group.collect(count, rows);
    });
  }

  change(row: Row, sign: number): void {
    this.#changes++;
    this.#keys.source.feed(this, row, sign);
  }

  take(value: Term, isDate: boolean, row: Row, sign: number): void {
    const key = this.#keys.keyOf(value);
    if (key === undefined) return;
    const group = this.byKey.get(key) ?? (sign > 0 ? this.#add(key) : undefined);
    if (!group || group.lastChange === this.#changes) return;
    group.lastChange = this.#changes;
    group.change(row, sign);
    if (isDate) group.dates += sign;
    if (group.count) return;
    this.byKey.delete(key);
    this.shared.allocated.release(this.#children);
  }

  emptyGroup(key: Term, limit: AllocationLimit): Group {
    limit.allocate(this.#children);
    // The key -0 is shown as 0.
    return new Group(this.#children, this.shared, key === 0 ? 0 : key);
  }

  result(limit: ResultLimit): object {
    return this.#present(this, limit);
  }

  #add(key: Term): Group {
    const group = this.emptyGroup(key, this.shared.allocated);
    this.byKey.set(key, group);
    return group;
  }
}

/** The aggregation that keeps a bucket for each key. */
export function grouping(keys: Keys, children: Aggregations, present: Presenter): Aggregation {
  return {
    create: (shared) => new Groups(keys, children, present, shared),
    load(reader) {
      keys.source.load(reader);
      loadAll(children, reader);
    },
  };
}
