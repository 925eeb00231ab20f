import { ExactSum } from '../metrics/exact-sum.js';
import { bucketsPath, type PipelineKind, requireParent, setResult } from './pipeline.js';

/** The running total of a figure over the buckets of a histogram. */
export const cumulativeSum: PipelineKind = (definition, readerOf) => {
  const { body } = definition;
  body.keys(['buckets_path']);
  requireParent(definition, ['histogram', 'date_histogram']);
  const path = bucketsPath(body);
  const read = readerOf(path.string(), path, 'insert_zeros');
  return (buckets) => {
    const sum = new ExactSum();
    for (const piped of buckets) {
      sum.add(read(piped) ?? 0);
      setResult(piped, definition, { value: sum.value });
    }
    return buckets;
  };
};
