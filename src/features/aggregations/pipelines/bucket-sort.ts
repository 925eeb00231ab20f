import type { Input } from '../../../input.js';
import { compareTerms, isRecord, type Term } from '../../../values.js';
import { gapPolicyOf, type PipedBucket, type PipelineKind, requireParent } from './pipeline.js';

const PARENTS = ['terms', 'histogram', 'date_histogram', 'range', 'date_range', 'geo_distance', 'filters', 'composite'];

/** A gap, which is NaN, goes last in both directions. */
function compareValues(a: Term, b: Term, direction: number): number {
  return +Number.isNaN(a) - +Number.isNaN(b) || direction * compareTerms(a, b) || 0;
}

/** Reorders the buckets that its parent shows, and takes a page of them. A bucket with only gaps to sort by goes. */
export const bucketSort: PipelineKind = (definition, readerOf) => {
  const { body, parentKind } = definition;
  body.keys(['sort', 'from', 'size', 'gap_policy']);
  requireParent(definition, PARENTS);
  const from = body.at('from').integer(0);
  const size = body.at('size').size(Infinity, 1);

  function criterion(path: string, input: Input): { read(piped: PipedBucket): Term | undefined; direction: number } {
    if (isRecord(input.value)) input.keys(['order']);
    const order = (isRecord(input.value) ? input.at('order') : input).choice(['asc', 'desc'], 'asc');
    // The buckets of a composite come in the order of their keys.
    const keyOf = ({ bucket, index }: PipedBucket): Term => (parentKind === 'composite' ? index : bucket.key);
    const read = path === '_key' ? keyOf : readerOf(path, input, gapPolicyOf(body));
    return { read, direction: order === 'asc' ? 1 : -1 };
  }

  const criteria = body.at('sort').limitedItems().flatMap((item) =>
    typeof item.value === 'string'
      ? criterion(item.value, item.with(undefined))
      : item.keys().map((path) => criterion(path, item.at(path))),
  );

  return (buckets) =>
    buckets
      .map((piped) => ({ piped, values: criteria.map(({ read }) => read(piped) ?? NaN) }))
      .filter(({ values }) => !values.length || !values.every(Number.isNaN))
      .sort((a, b) =>
        criteria.reduce((side, { direction }, i) => side || compareValues(a.values[i], b.values[i], direction), 0),
      )
      .slice(from, from + size)
      .map(({ piped }) => piped);
};
