import type { Context } from '../../search/context.js';
import type { Input } from '../../input.js';
import { type Aggregation, type AggregationKind, type Aggregations, noAggregations } from './aggregation.js';
import { filter } from './buckets/filter.js';
import { dateHistogram, histogram } from './buckets/histograms.js';
import { metric } from './metrics/stats.js';
import { range } from './buckets/range-buckets.js';
import { terms } from './buckets/terms.js';

/** Every aggregation. A new one is added here. */
const KINDS: Readonly<Record<string, AggregationKind>> = {
  terms,
  range,
  histogram,
  date_histogram: dateHistogram,
  filter,
  min: metric,
  max: metric,
  sum: metric,
  avg: metric,
  stats: metric,
  value_count: metric,
  cardinality: metric,
};

const NESTING_KEYS = ['aggs', 'aggregations'];
const BUCKET_KEYS = ['key', 'key_as_string', 'doc_count', 'from', 'to'];

function compileOne(input: Input, context: Context, indexWide: Aggregation[]): Aggregation {
  const kinds = input
    .keys([...Object.keys(KINDS), ...NESTING_KEYS], 'aggregation')
    .filter((key) => !NESTING_KEYS.includes(key));
  if (kinds.length !== 1) input.fail(`expected exactly one aggregation, got ${kinds.join(', ') || 'none'}`);
  const children = compileAggregations(input, context) ?? noAggregations(input);
  const taken = children.names.find((name) => BUCKET_KEYS.slice(0, kinds[0] === 'range' ? 5 : 3).includes(name));
  if (taken) children.input.at(taken).fail('a bucket has a key of this name; rename the aggregation');
  const aggregation = KINDS[kinds[0]](input.at(kinds[0]), context, children, kinds[0]);
  indexWide.push(...children.indexWide);
  if (aggregation.allRows) indexWide.push(aggregation.allRows);
  return aggregation;
}

/** Compiles the `aggs` of a request or of an aggregation, if it has any. */
export function compileAggregations(parent: Input, context: Context): Aggregations | undefined {
  const [input, twin] = NESTING_KEYS.map((key) => parent.at(key)).filter(({ given }) => given);
  twin?.fail('use aggs or aggregations, not both');
  if (!input) return undefined;
  const names = input.keys();
  const indexWide: Aggregation[] = [];
  const members = names.map((name) => context.nested(input, () => compileOne(input.at(name), context, indexWide)));
  return { names, members, input, indexWide, parts: members.reduce((sum, { parts = 1 }) => sum + parts, 1) };
}
