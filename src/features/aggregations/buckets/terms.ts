import { firstOf } from '../../../algorithms/first-of.js';
import { type Aggregation, type AggregationKind, noAggregations, spend } from '../aggregation.js';
import { BY_KEY, type Group, type Grouping, type GroupOrder, groupOrder, Groups } from './groups.js';
import { ValuesSource } from '../columns/values-source.js';

const BY_COUNT: GroupOrder = (a, b) => b.count - a.count || BY_KEY(a, b);

const rowsIn = (groups: readonly Group[]): number => groups.reduce((sum, { count }) => sum + count, 0);

export const terms: AggregationKind = (body, context, children) => {
  // Counts are exact here, so they meet any `shard_size`.
  body.keys(['field', 'size', 'order', 'min_doc_count', 'missing', 'format', 'shard_size']);
  const source = new ValuesSource(body, context, false);
  const size = body.at('size').size(10, 1);
  const minimum = body.at('min_doc_count').integer(1);
  const order = groupOrder(body.at('order'), children, BY_COUNT);

  function head({ key, dates }: Group): Record<string, unknown> {
    if (typeof key === 'boolean') return { key: +key, key_as_string: String(key) };
    return dates ? { key, key_as_string: source.print(key as number) } : { key };
  }

  const grouping: Grouping = {
    source,
    children,
    keyOf: (value) => value,
    present(groups, budget) {
      const { byKey, run } = groups;
      const eligible = [...byKey.values()].filter(({ count }) => count >= minimum);
      if (allRows) {
        // Stand-ins, which are enough to be ordered. Only those that are shown become groups.
        const { tallies } = groups.emptyGroup(0, budget);
        for (const { key, dates } of (run.indexWide.get(allRows) as Groups).byKey.values()) {
          if (!byKey.has(key)) eligible.push({ key, dates, count: 0, tallies } as Group);
        }
      }
      const shown = firstOf(size, eligible.length, (i) => eligible[i], order);
      spend(budget, shown.length, body);
      return {
        doc_count_error_upper_bound: 0,
        sum_other_doc_count: rowsIn(eligible) - rowsIn(shown),
        buckets: Object.freeze(
          shown.map((group) => (group.count ? group : groups.emptyGroup(0, budget)).result(budget, () => head(group))),
        ),
      };
    },
  };
  const allRows: Aggregation | undefined = minimum
    ? undefined
    : { create: (run) => new Groups({ ...grouping, children: noAggregations(body, 0) }, run) };
  return { create: (run) => new Groups(grouping, run), allRows };
};
