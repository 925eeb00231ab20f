import type { Input } from '../../../input.js';
import { compareTerms, type Term } from '../../../values.js';
import type { Aggregations } from '../aggregation.js';
import type { Bucket } from '../bucket.js';
import { figurePaths, figureReader } from '../figure-path.js';

export type BucketOrder = (a: Bucket, b: Bucket) => number;

/** A total order: an unmapped field may hold both 1 and true, and a tie would go by which came first. */
export function compareKeys(a: Term, b: Term): number {
  return compareTerms(a, b) || +(typeof a === 'boolean') - +(typeof b === 'boolean');
}

export const BY_KEY: BucketOrder = (a, b) => compareKeys(a.key, b.key);

/** The last two are the names that older clients send. */
const KEY_NAMES = ['_key', '_term', '_time'];

function criterion(path: string, input: Input, children: Aggregations): BucketOrder {
  const direction = input.choice(['asc', 'desc']) === 'asc' ? 1 : -1;
  const read = path === '_key' ? undefined : figureReader(path, children);
  if (!read) {
    if (!KEY_NAMES.includes(path)) input.unknown('order', path, figurePaths(children));
    return (a, b) => direction * BY_KEY(a, b);
  }
  return (a, b) => {
    const left = read(a);
    const right = read(b);
    // An average of nothing goes last in both directions.
    return direction * (left - right) || +Number.isNaN(left) - +Number.isNaN(right);
  };
}

/** Reads `order`. Ties go by key, ascending. */
export function bucketOrder(order: Input, children: Aggregations, fallback: BucketOrder): BucketOrder {
  const criteria = order
    .limitedItems()
    .flatMap((item) => item.keys().map((path) => criterion(path, item.at(path), children)));
  if (!criteria.length) return fallback;
  return (a, b) => {
    for (const compare of criteria) {
      const side = compare(a, b);
      if (side) return side;
    }
    return BY_KEY(a, b);
  };
}
