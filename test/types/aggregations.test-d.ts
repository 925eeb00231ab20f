import { expectTypeOf, test } from 'vitest';
import { todos, type Todo } from './things.js';

test('keyed buckets are an object, and others an array', () => {
  const { aggregations } = todos.search({
    aggs: {
      listed: { date_range: { field: 'due', ranges: [{ to: 'now' }] } },
      keyed: { range: { field: 'points', keyed: true, ranges: [{ key: 'few', to: 3 }] } },
      months: { date_histogram: { field: 'due', calendar_interval: 'month', keyed: true } },
      named: { filters: { filters: { done: { term: { done: true } } }, other_bucket: true } },
      unnamed: { filters: { filters: [{ term: { done: true } }] } },
    },
  });
  expectTypeOf(aggregations.listed.buckets[0].key).toEqualTypeOf<string>();
  expectTypeOf(aggregations.keyed.buckets.few.doc_count).toEqualTypeOf<number>();
  expectTypeOf(aggregations.keyed.buckets.few).not.toHaveProperty('key');
  expectTypeOf(aggregations.months.buckets.any.key_as_string).toEqualTypeOf<string>();
  expectTypeOf<keyof typeof aggregations.named.buckets>().toEqualTypeOf<'done' | '_other_'>();
  expectTypeOf(aggregations.unnamed.buckets[0].doc_count).toEqualTypeOf<number>();
});

test('metrics, pipelines and meta', () => {
  const { aggregations } = todos.search({
    aggs: {
      spread: { extended_stats: { field: 'points' }, meta: { unit: 'pt' } },
      object: { percentiles: { field: 'points' } },
      array: { percentiles: { field: 'points', keyed: false } },
      all: { global: {}, aggs: { none: { missing: { field: 'points' } } } },
      steps: {
        histogram: { field: 'points', interval: 5 },
        aggs: {
          total: { cumulative_sum: { buckets_path: '_count' } },
          change: { derivative: { buckets_path: 'total' } },
          cut: { bucket_sort: { sort: [{ total: 'desc' }, { _key: { order: 'asc' } }], size: 3 } },
        },
      },
    },
  });
  expectTypeOf(aggregations.spread.std_deviation_bounds.upper_sampling).toEqualTypeOf<number | null>();
  expectTypeOf(aggregations.spread.meta.unit).toExtend<string>();
  expectTypeOf(aggregations.object.values['50.0']).toEqualTypeOf<number | null>();
  expectTypeOf(aggregations.array.values[0].key).toEqualTypeOf<number>();
  expectTypeOf(aggregations.all.none.doc_count).toEqualTypeOf<number>();
  expectTypeOf(aggregations.steps.buckets[0].total.value).toEqualTypeOf<number>();
  expectTypeOf(aggregations.steps.buckets[0].change?.value).toEqualTypeOf<number | null | undefined>();
});

test('the key of a composite has a part for each source, and fits its after', () => {
  const { pairs } = todos.search({
    aggs: {
      pairs: {
        composite: {
          sources: [
            { state: { terms: { field: 'state' } } },
            { done: { terms: { field: 'done', missing_bucket: true } } },
            { day: { date_histogram: { field: 'due', calendar_interval: 'day', format: 'yyyy-MM-dd' } } },
            { size: { histogram: { field: 'points', interval: 5 } } },
          ],
        },
      },
    },
  }).aggregations;
  expectTypeOf(pairs.buckets[0].key).toEqualTypeOf<{
    readonly state: 'open' | 'shut'; readonly done: boolean | null; readonly day: string; readonly size: number;
  }>();
  todos.search({ aggs: { pairs: { composite: { sources: [], after: pairs.after_key } } } });
  // @ts-expect-error a misspelt field in a source
  todos.search({ aggs: { a: { composite: { sources: [{ a: { terms: { field: 'staet' } } }] } } } });
});

test('top_hits has documents, their projections, or nested objects', () => {
  const { aggregations } = todos.search({
    aggs: {
      whole: { top_hits: { sort: [{ due: 'desc' }] } },
      part: { top_hits: { _source: 'title' } },
      steps: {
        nested: { path: 'steps' },
        aggs: { first: { top_hits: {} }, back: { reverse_nested: {}, aggs: { first: { top_hits: {} } } } },
      },
    },
  });
  expectTypeOf(aggregations.whole.hits.hits[0]._source).toEqualTypeOf<Todo | undefined>();
  expectTypeOf(aggregations.part.hits.hits[0]._source).toEqualTypeOf<{ title: string } | undefined>();
  expectTypeOf(aggregations.steps.first.hits.hits[0]._source).toEqualTypeOf<{ minutes: number } | undefined>();
  expectTypeOf(aggregations.steps.back.first.hits.hits[0]._source).toEqualTypeOf<Todo | undefined>();
});
