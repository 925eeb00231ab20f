import type { Input } from '../../../input.js';
import type { Context } from '../../../search/context.js';
import { NumberSource } from '../columns/number-source.js';
import { calendarRounding, fixedRounding, type Rounding } from './date-rounding.js';
import type { Keys } from './groups.js';
import { Partition } from './partition.js';

/** Further out, adding an interval may no longer change a number. */
const LAST_DATE = 8.64e15;
/** A power of two. */
const CACHED_CELLS = 4096;

/** How a histogram cuts its values into buckets. */
export interface Axis extends Rounding {
  readonly source: NumberSource;
  /** True if the keys are times. */
  readonly dated: boolean;
  /** The value that a bound of the request stands for. */
  bound(input: Input): number;
  /** Whether a key lies within `hard_bounds`, by the server's rule for this kind of histogram. */
  within(key: number, min: number, max: number): boolean;
}

/** The parameters that `axisOf` reads, beyond those of its source. */
export const AXIS_PARAMETERS: Readonly<Record<string, readonly string[]>> = {
  histogram: ['interval', 'offset'],
  date_histogram: ['calendar_interval', 'fixed_interval', 'interval', 'offset', 'time_zone', 'format'],
};

function numberAxis(body: Input, context: Context): Axis {
  const source = new NumberSource(body, context);
  const interval = body.at('interval').number();
  if (interval <= 0) body.at('interval').expected('a number above 0');
  const offset = body.at('offset').number(0);
  const cell = (value: number): number => Math.floor((value - offset) / interval);
  const floor = (value: number): number => cell(value) * interval + offset;
  return {
    source,
    dated: source.dated,
    cell,
    floor,
    // Half a step more keeps a rounding error from landing in the same bucket again.
    next: (key) => floor(key + interval * 1.5),
    bound: (input) => input.number(),
    within(key, min, max) {
      const withoutOffset = cell(key + interval / 2) * interval;
      return withoutOffset >= min && withoutOffset <= max;
    },
  };
}

function dateRounding(body: Input, { style: { zone } }: NumberSource): Rounding {
  // `interval` is the older spelling of either.
  const [calendar, fixed, either] = ['calendar_interval', 'fixed_interval', 'interval'].map((key) => body.at(key));
  const given = +calendar.given + +fixed.given + +either.given;
  if (given !== 1) body.fail('expected either calendar_interval or fixed_interval');
  if (fixed.given) return fixedRounding(fixed.duration(1), zone);
  if (either.given) return calendarRounding(String(either.value), zone) ?? fixedRounding(either.duration(1), zone);
  return calendarRounding(calendar.string(), zone) ?? calendar.expected('one unit, such as "day", "1w" or "month"');
}

function dateAxis(body: Input, context: Context): Axis {
  const source = new NumberSource(body, context, true);
  const rounding = dateRounding(body, source);
  const shift = body.at('offset');
  const [, sign, amount] = /^([-+]?)(.*)/s.exec(typeof shift.value === 'string' ? shift.value : '')!;
  const offset = amount ? (sign === '-' ? -1 : 1) * shift.with(amount).duration() : shift.number(0);
  const shifted = (time: number): number =>
    Math.abs(time - offset) <= LAST_DATE
      ? time - offset
      : body.with(time).expected('a time in milliseconds that a Date can hold');
  const roundedBound = (bound: number): number => (Number.isFinite(bound) ? rounding.floor(shifted(bound)) : bound);
  return {
    source,
    dated: true,
    cell: (time) => rounding.cell(shifted(time)),
    floor: (time) => rounding.floor(shifted(time)) + offset,
    next: (key) => rounding.next(key - offset) + offset,
    // The server rounds a bound first and applies the offset after.
    bound: (input) => context.date(input, source.style) + offset,
    within: (key, min, max) => key >= roundedBound(min) && key < roundedBound(max),
  };
}

export function axisOf(kind: string, body: Input, context: Context): Axis {
  return kind === 'histogram' ? numberAxis(body, context) : dateAxis(body, context);
}

/** A key for each bucket of an axis that `accepts` lets through. */
export function axisKeys({ source, cell, floor }: Axis, accepts?: (key: number) => boolean): Keys {
  return {
    source,
    keyOf(value) {
      const key = floor(value as number);
      return !accepts || accepts(key) ? key : undefined;
    },
    group(selection, withRows, visit) {
      const partition = new Partition(selection, withRows);
      const slots = new Map<number, number>();
      // Pairs of a cell and its slot, by the cell's low bits. Most values are neither rounded nor looked up in the map.
      const mask = Math.min(CACHED_CELLS, 2 ** (32 - Math.clz32(selection.count))) - 1;
      const cache = new Array<number>(2 * mask + 2).fill(NaN);
      source.read(selection, ({ values, ids, length }) => {
        for (let i = 0; i < length; i++) {
          const own = cell(values[i]);
          const at = 2 * (own & mask);
          if (cache[at] !== own) {
            const key = floor(values[i]);
            if (!slots.has(key)) slots.set(key, partition.addSlot());
            cache[at] = own;
            cache[at + 1] = slots.get(key)!;
          }
          partition.add(cache[at + 1] | 0, ids[i]);
        }
      });
      const keys = [...slots.keys()];
      partition.forEachSlot((slot, count, rows) => {
        if (!accepts || accepts(keys[slot])) visit(keys[slot], false, count, rows);
      });
    },
  };
}
