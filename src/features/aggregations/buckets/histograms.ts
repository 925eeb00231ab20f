import { calendarRounding, fixedRounding, type Rounding } from './date-rounding.js';
import type { Input } from '../../../input.js';
import type { Data } from '../../../values.js';
import { type Aggregation, type AggregationKind, type Aggregations, spend } from '../aggregation.js';
import { BY_KEY, type Group, type Grouping, groupOrder, Groups } from './groups.js';
import { ValuesSource } from '../columns/values-source.js';

const SHARED_PARAMETERS = ['field', 'missing', 'min_doc_count', 'extended_bounds', 'order', 'offset'];

/** Further out, adding an interval may no longer change a number. */
const LAST_DATE = 8.64e15;

/** How a histogram cuts its axis. */
interface Axis extends Rounding {
  bound(input: Input): number;
  readonly dated: boolean;
}

function histogramOn(axis: Axis, source: ValuesSource, body: Input, children: Aggregations): Aggregation {
  const minimum = body.at('min_doc_count').integer(0);
  const order = groupOrder(body.at('order'), children, BY_KEY);
  const extended = body.at('extended_bounds');
  extended.keys(['min', 'max']);
  const [low, high] = [extended.at('min'), extended.at('max')].map((input) =>
    input.given ? axis.floor(axis.bound(input)) : undefined,
  );
  if (low! > high!) extended.fail('min is above max');
  const head = (key: number): Data => (axis.dated ? { key_as_string: source.print(key), key } : { key });

  const grouping: Grouping = {
    source,
    children,
    keyOf: (value) => (typeof value === 'string' ? undefined : axis.floor(+value)),
    present(groups, budget) {
      const filled = [...groups.byKey.values()].filter(({ count }) => count >= minimum).sort(BY_KEY);
      spend(budget, filled.length, body);
      const shown: Group[] = [];
      let key = low;
      const fillBelow = (end: number): void => {
        for (; !minimum && key! < end; key = axis.next(key!)) {
          spend(budget, 1, body);
          shown.push(groups.emptyGroup(key!, budget));
        }
      };
      for (const group of filled) {
        fillBelow(group.key as number);
        shown.push(group);
        key = axis.next(group.key as number);
      }
      if (high !== undefined) fillBelow(axis.next(high));
      const buckets = shown.sort(order).map((group) => group.result(budget, () => head(group.key as number)));
      return { buckets: Object.freeze(buckets) };
    },
  };
  return { create: (run) => new Groups(grouping, run) };
}

export const histogram: AggregationKind = (body, context, children) => {
  body.keys([...SHARED_PARAMETERS, 'interval']);
  const source = new ValuesSource(body, context, true);
  const interval = body.at('interval').number();
  if (interval <= 0) body.at('interval').expected('a number above 0');
  const offset = body.at('offset').number(0);
  const floor = (value: number): number => Math.floor((value - offset) / interval) * interval + offset;
  const axis: Axis = {
    floor,
    // Half a step more keeps a rounding error from landing in the same bucket again.
    next: (key) => floor(key + interval * 1.5),
    bound: (input) => input.number(),
    dated: source.dated,
  };
  return histogramOn(axis, source, body, children);
};

export const dateHistogram: AggregationKind = (body, context, children) => {
  body.keys([...SHARED_PARAMETERS, 'calendar_interval', 'fixed_interval', 'time_zone', 'format']);
  const source = new ValuesSource(body, context, true);
  const { zone } = source.style;
  const calendar = body.at('calendar_interval');
  const fixed = body.at('fixed_interval');
  if (calendar.given === fixed.given) body.fail('expected either calendar_interval or fixed_interval');
  const rounding = fixed.given
    ? fixedRounding(fixed.duration(1), zone)
    : (calendarRounding(calendar.string(), zone) ?? calendar.expected('one unit, such as "day", "1w" or "month"'));
  const shift = body.at('offset');
  const [, sign, amount] = /^([-+]?)(.*)/s.exec(typeof shift.value === 'string' ? shift.value : '')!;
  const offset = amount ? (sign === '-' ? -1 : 1) * shift.with(amount).duration() : shift.number(0);
  const axis: Axis = {
    floor: (time) =>
      Math.abs(time - offset) <= LAST_DATE
        ? rounding.floor(time - offset) + offset
        : body.with(time).expected('a time in milliseconds that a Date can hold'),
    next: (key) => rounding.next(key - offset) + offset,
    // The server rounds a bound first and applies the offset after.
    bound: (input) => context.date(input, source.style) + offset,
    dated: true,
  };
  return histogramOn(axis, source, body, children);
};
