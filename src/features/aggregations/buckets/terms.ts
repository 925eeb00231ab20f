import { firstOf } from '../../../algorithms/first-of.js';
import { type AggregationKind, noAggregations } from '../aggregation.js';
import { bucketList } from '../bucket-list.js';
import type { Head } from '../bucket.js';
import { SOURCE_PARAMETERS } from '../columns/values-source.js';
import { type BucketOrder, bucketOrder, BY_KEY } from './bucket-order.js';
import { type Group, grouping, type Groups, type Presenter } from './groups.js';
import { termKeys } from './term-keys.js';

const PARAMETERS = ['size', 'order', 'min_doc_count', 'format', 'include', 'exclude', 'show_term_doc_count_error'];
/** These tune how shards count. Counts are exact here whatever they say. */
const IGNORED = ['shard_size', 'shard_min_doc_count', 'execution_hint', 'collect_mode'];

const BY_COUNT: BucketOrder = (a, b) => b.count - a.count || BY_KEY(a, b);

const rowsIn = (groups: readonly Group[]): number => groups.reduce((sum, { count }) => sum + count, 0);

export const terms: AggregationKind = ({ body, context }, children) => {
  body.keys([...SOURCE_PARAMETERS, ...PARAMETERS, ...IGNORED]);
  const keys = termKeys(body, context);
  const { source } = keys;
  const size = body.at('size').size(10, 1);
  const minimum = body.at('min_doc_count').integer(1);
  const order = bucketOrder(body.at('order'), children, BY_COUNT);
  const showsError = body.at('show_term_doc_count_error').boolean();

  function headOf({ key, dates }: Group): Head {
    const head: Head = { key: typeof key === 'boolean' ? +key : key };
    if (typeof key === 'boolean') head.key_as_string = String(key);
    else if (typeof key === 'number' && (dates || source.dated)) head.key_as_string = source.print(key);
    if (showsError) head.doc_count_error_upper_bound = 0;
    return head;
  }

  const present: Presenter = (groups, limit) => {
    const { byKey, shared } = groups;
    const eligible: Group[] = [];
    for (const group of byKey.values()) if (group.count >= minimum) eligible.push(group);
    if (indexWide) {
      // Stand-ins, which are enough to be ordered. Only those that are shown become groups.
      const { collectors } = groups.emptyGroup(0, limit);
      for (const { key, dates } of (shared.indexWide.get(indexWide) as Groups).byKey.values()) {
        if (!byKey.has(key)) eligible.push({ key, dates, count: 0, collectors } as Group);
      }
    }
    const shown = firstOf(size, eligible.length, (i) => eligible[i], order);
    limit.show(shown.length, body);
    const buckets = shown.map((group) => (group.count ? group : groups.emptyGroup(group.key, limit)));
    return {
      doc_count_error_upper_bound: 0,
      sum_other_doc_count: rowsIn(eligible) - rowsIn(shown),
      buckets: bucketList(buckets, children, limit, (i) => headOf(shown[i])),
    };
  };

  // Listing the terms that no match has takes the terms of every row.
  const indexWide = minimum ? undefined : grouping(keys, noAggregations(body, 0), present);
  return { ...grouping(keys, children, present), indexWide };
};
