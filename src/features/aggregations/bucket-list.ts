import { type Data, setKey } from '../../values.js';
import type { Aggregations } from './aggregation.js';
import type { ResultLimit } from './bucket-limits.js';
import type { Bucket, Head } from './bucket.js';
import type { PipedBucket } from './pipelines/pipeline.js';

/**
 * The `buckets` of a result, after any pipelines: an array or, with `nameOf`, an object. `head` and `nameOf` take an
 * index of `buckets`.
 */
export function bucketList(
  buckets: readonly Bucket[],
  { pipelines }: Aggregations,
  limit: ResultLimit,
  head: (index: number) => Head,
  nameOf?: (index: number) => string,
): readonly Data[] | Data {
  let shown = buckets.map((bucket, index): PipedBucket => ({ bucket, index, computed: undefined }));
  for (const pipeline of pipelines) shown = pipeline(shown);
  const results = shown.map(({ bucket, index, computed }) => {
    const result = bucket.result(limit, () => head(index));
    return computed ? bucket.resultWith(computed) : result;
  });
  if (!nameOf) return Object.freeze(results);
  const byName = {};
  shown.forEach(({ index }, i) => setKey(byName, nameOf(index), results[i]));
  return Object.freeze(byName);
}

/** A number as Java prints a double, which is how the server names ranges, percents and keyed buckets. */
export function javaDouble(value: number): string {
  const plain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);
  const [digits, exponent] = (plain ? String(value) : value.toExponential()).split('e');
  return (digits.includes('.') ? digits : `${digits}.0`) + (exponent ? `E${+exponent}` : '');
}
