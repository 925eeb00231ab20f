import type { Input } from '../../../input.js';
import { compareTerms, type Term } from '../../../values.js';
import type { Row } from '../../../search/view.js';
import { type Aggregations, Bucket, type Budget, hold, type Run, type Tally } from '../aggregation.js';
import type { Sink, ValuesSource } from '../columns/values-source.js';

/** The rows that share one key. */
export class Group extends Bucket {
  key: Term = 0;
  /** How many of its rows gave the key as a date. */
  dates = 0;
  /** The `Groups.add` call that last reached it: a row counts once, however many of its values lead here. */
  visit = 0;
}

export interface Grouping {
  readonly source: ValuesSource;
  readonly children: Aggregations;
  /** The key that a value falls under, if any. */
  keyOf(value: Term): Term | undefined;
  present(groups: Groups, budget: Budget): object;
}

/** Rows grouped by a key that comes from their values: the state of `terms` and of the histograms. */
export class Groups implements Tally, Sink {
  readonly byKey = new Map<Term, Group>();
  readonly run: Run;
  readonly #grouping: Grouping;
  #visits = 0;

  constructor(grouping: Grouping, run: Run) {
    this.#grouping = grouping;
    this.run = run;
  }

  add(row: Row, sign: number): void {
    this.#visits++;
    this.#grouping.source.feed(this, row, sign);
  }

  take(value: Term, isDate: boolean, row: Row, sign: number): void {
    const key = this.#grouping.keyOf(value);
    if (key === undefined) return;
    let group = this.byKey.get(key);
    if (!group && sign > 0) this.byKey.set(key, (group = this.emptyGroup(key, this.run)));
    if (!group || group.visit === this.#visits) return;
    group.visit = this.#visits;
    group.add(row, sign);
    if (isDate) group.dates += sign;
    if (group.count) return;
    this.byKey.delete(key);
    this.run.parts -= this.#grouping.children.parts;
  }

  emptyGroup(key: Term, load: Run | Budget): Group {
    hold(load, this.#grouping.children);
    const group = new Group(this.#grouping.children, this.run);
    group.key = key === 0 ? 0 : key;
    return group;
  }

  result(budget: Budget): object {
    return this.#grouping.present(this, budget);
  }
}

export type GroupOrder = (a: Group, b: Group) => number;

export const BY_KEY: GroupOrder = (a, b) => compareTerms(a.key, b.key);

function criterion(name: string, input: Input, { names, members }: Aggregations): GroupOrder {
  const direction = input.choice(['asc', 'desc']) === 'asc' ? 1 : -1;
  if (name === '_key') return (a, b) => direction * BY_KEY(a, b);
  if (name === '_count') return (a, b) => direction * (a.count - b.count);
  for (const [i, { figures = [] }] of members.entries()) {
    const figure = figures.find((each) => name === `${names[i]}.${each || 'value'}` || (!each && name === names[i]));
    if (figure === undefined) continue;
    return (a, b) => {
      const left = a.tallies[i].figure!(figure);
      const right = b.tallies[i].figure!(figure);
      // An average of nothing goes last in both directions.
      return direction * (left - right) || +Number.isNaN(left) - +Number.isNaN(right);
    };
  }
  const known = members.flatMap(({ figures = [] }, i) => figures.map((each) => names[i] + (each && `.${each}`)));
  return input.unknown('order', name, ['_count', '_key', ...known]);
}

/** Reads `order`. Ties go by key, ascending. */
export function groupOrder(order: Input, children: Aggregations, fallback: GroupOrder): GroupOrder {
  const criteria = order
    .limitedItems()
    .flatMap((item) => item.keys().map((name) => criterion(name, item.at(name), children)));
  if (!criteria.length) return fallback;
  return (a, b) => {
    for (const compare of criteria) {
      const side = compare(a, b);
      if (side) return side;
    }
    return BY_KEY(a, b);
  };
}
