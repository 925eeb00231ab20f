import { type AggregationKind, refuseChildren } from '../aggregation.js';
import { javaDouble } from '../bucket-list.js';
import { NumberSource } from '../columns/number-source.js';
import { type Sink, SOURCE_PARAMETERS } from '../columns/values-source.js';
import { SortedNumbers } from './sorted-numbers.js';

const DEFAULT_PERCENTS = [1, 5, 25, 50, 75, 95, 99];

/** Each value stands in the middle of its share, with straight lines between. A server does so while it has few. */
function percentile(sorted: Float64Array, percent: number): number {
  if (!sorted.length) return NaN;
  const rank = Math.max(0, Math.min((percent * sorted.length) / 100 - 0.5, sorted.length - 1));
  const below = sorted[Math.floor(rank)];
  const above = sorted[Math.ceil(rank)];
  return below === above ? below : below * (1 - (rank % 1)) + above * (rank % 1);
}

export const percentiles: AggregationKind = (definition, children) => {
  const { body, context } = definition;
  // The figures are exact, so they meet any precision that `tdigest` or `hdr` asks for.
  body.keys([...SOURCE_PARAMETERS, 'percents', 'keyed', 'format', 'tdigest', 'hdr']);
  refuseChildren(definition, children);
  const source = new NumberSource(body, context);
  const keyed = body.at('keyed').boolean(true);
  const asked = body.at('percents');
  const percents = asked.given
    ? asked.limitedItems().map((item) => (item.number(undefined, 0) <= 100 ? item.number() : item.expected('0 to 100')))
    : DEFAULT_PERCENTS;
  if (!percents.length) asked.expected('at least one percent');
  if (asked.given) percents.sort((a, b) => a - b);

  function present(sorted: Float64Array, printsDates: boolean): object {
    const byPercent: Record<string, unknown> = {};
    const list = percents.map((key) => {
      const value = sorted.length ? percentile(sorted, key) : null;
      byPercent[javaDouble(key)] = value;
      if (value === null || !printsDates) return Object.freeze({ key, value });
      const text = (byPercent[`${javaDouble(key)}_as_string`] = source.print(value));
      return Object.freeze({ key, value, value_as_string: text });
    });
    return { values: Object.freeze(keyed ? byPercent : list) };
  }

  return {
    load: (reader) => source.load(reader),
    figures: percents.map(javaDouble),
    allocations: percents.length,
    create() {
      const numbers = new SortedNumbers();
      let dates = 0;
      const sink: Sink<number> = {
        take(value, isDate, _row, sign) {
          numbers.change(value, sign);
          if (isDate) dates += sign;
        },
      };
      return {
        collect: (rows) =>
          source.read(rows, (block) => {
            for (let i = 0; i < block.length; i++) numbers.change(block.values[i], 1);
            dates += block.dates;
          }),
        change: (row, sign) => source.feed(sink, row, sign),
        figure: (percent) => percentile(numbers.sorted, +percent),
        result: () => present(numbers.sorted, dates > 0 || source.dated),
      };
    },
  };
};
