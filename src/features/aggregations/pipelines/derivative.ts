import type { Input } from '../../../input.js';
import { DAY } from '../../../search/dates/local-time.js';
import { calendarUnit } from '../buckets/date-rounding.js';
import { bucketsPath, gapPolicyOf, type PipelineKind, requireParent, setResult } from './pipeline.js';

/** The milliseconds of a unit such as `'day'` or `'5m'`. As on the server, a month is a twelfth of a mean year. */
function unitLength(input: Input): number {
  const unit = calendarUnit(input.string()) ?? input.duration(1);
  return unit > 0 ? unit : (-unit * 365.2425 * DAY) / 12;
}

const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value);

/** The change of a figure from each bucket of a histogram to the next. The first bucket has none. */
export const derivative: PipelineKind = (definition, readerOf) => {
  const { body } = definition;
  body.keys(['buckets_path', 'gap_policy', 'unit']);
  requireParent(definition, ['histogram', 'date_histogram']);
  const path = bucketsPath(body);
  const read = readerOf(path.string(), path, gapPolicyOf(body));
  const unit = body.at('unit').given ? unitLength(body.at('unit')) : undefined;
  return (buckets) => {
    const values = buckets.map(read);
    for (let i = 1; i < buckets.length; i++) {
      if (values[i] === undefined || values[i - 1] === undefined) continue;
      const change = values[i]! - values[i - 1]!;
      const width = +buckets[i].bucket.key - +buckets[i - 1].bucket.key;
      const perUnit = unit && { normalized_value: orNull(change / (width / unit)) };
      setResult(buckets[i], definition, { value: orNull(change), ...(perUnit || {}) });
    }
    return buckets;
  };
};
