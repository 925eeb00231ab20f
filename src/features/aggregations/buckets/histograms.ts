import type { Input } from '../../../input.js';
import type { AggregationKind } from '../aggregation.js';
import { bucketList, javaDouble } from '../bucket-list.js';
import type { Head } from '../bucket.js';
import { SOURCE_PARAMETERS } from '../columns/values-source.js';
import { bucketOrder, BY_KEY } from './bucket-order.js';
import { type Group, grouping } from './groups.js';
import { type Axis, AXIS_PARAMETERS, axisKeys, axisOf } from './histogram-axis.js';

const PARAMETERS = ['min_doc_count', 'extended_bounds', 'hard_bounds', 'order', 'keyed'];

function boundsOf(input: Input, axis: Axis): (number | undefined)[] {
  if (input.given) input.keys(['min', 'max']);
  return [input.at('min'), input.at('max')].map((bound) => (bound.given ? axis.bound(bound) : undefined));
}

/** `histogram` and `date_histogram`. */
export const histogram: AggregationKind = ({ kind, body, context }, children) => {
  body.keys([...SOURCE_PARAMETERS, ...PARAMETERS, ...AXIS_PARAMETERS[kind]]);
  const axis = axisOf(kind, body, context);
  const { source, dated, floor, next } = axis;
  const minimum = body.at('min_doc_count').integer(0);
  const order = bucketOrder(body.at('order'), children, BY_KEY);
  const keyed = body.at('keyed').boolean();

  const extended = body.at('extended_bounds');
  const hard = body.at('hard_bounds');
  const [from, to] = boundsOf(extended, axis);
  const [low, high] = [from, to].map((bound) => (bound === undefined ? bound : floor(bound)));
  const [min = -Infinity, max = Infinity] = boundsOf(hard, axis);
  if (low! > high!) extended.fail('min is above max');
  if (min > max) hard.fail('min is above max');
  // The server compares dates after rounding them.
  const rounded = (bound = NaN): number => (kind !== 'histogram' && Number.isFinite(bound) ? floor(bound) : bound);
  if (rounded(from) < rounded(min) || rounded(to) > rounded(max)) extended.fail('must lie inside hard_bounds');
  const keys = axisKeys(axis, hard.given ? (key) => axis.within(key, min, max) : undefined);

  return grouping(keys, children, (groups, limit) => {
    const filled = [...groups.byKey.values()].filter(({ count }) => count >= minimum).sort(BY_KEY);
    limit.show(filled.length, body);
    const shown: Group[] = [];
    let key = low;
    const fillBelow = (end: number): void => {
      for (; !minimum && key! < end; key = next(key!)) {
        limit.show(1, body);
        shown.push(groups.emptyGroup(key!, limit));
      }
    };
    for (const group of filled) {
      fillBelow(group.key as number);
      shown.push(group);
      key = next(group.key as number);
    }
    if (high !== undefined) fillBelow(next(high));
    shown.sort(order);
    const nameOf = (i: number): string => (dated ? source.print(+shown[i].key) : javaDouble(+shown[i].key));
    const head = (i: number): Head => (dated ? { key_as_string: nameOf(i), key: shown[i].key } : { key: shown[i].key });
    return { buckets: bucketList(shown, children, limit, head, keyed ? nameOf : undefined) };
  });
};
