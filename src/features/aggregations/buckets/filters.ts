import { bool } from '../../../search/queries/compound.js';
import { compareTerms } from '../../../values.js';
import { type AggregationKind, loadAll } from '../aggregation.js';
import { bucketList } from '../bucket-list.js';
import { Bucket, type Head } from '../bucket.js';
import { compileFilter, passes } from './row-filter.js';

/** A bucket for each of several queries, by name or in an array, and perhaps one for the rows that match none. */
export const filters: AggregationKind = ({ body, context }, children) => {
  body.keys(['filters', 'other_bucket', 'other_bucket_key', 'keyed']);
  const list = body.at('filters');
  const named = !Array.isArray(list.value);
  const names = named ? list.keys().sort(compareTerms) : [];
  const inputs = named ? names.map((name) => list.at(name)) : list.limitedItems();
  const queries = inputs.map((input) => compileFilter(input, context));
  if (!queries.length) list.expected('at least one query');
  const otherKey = body.at('other_bucket_key');
  if (body.at('other_bucket').boolean(otherKey.given)) {
    const name = otherKey.given ? otherKey.string() : '_other_';
    if (names.includes(name)) list.at(name).fail('the other bucket has this name; set other_bucket_key to another');
    names.push(name);
    queries.push([bool({ mustNot: queries.map((filter) => bool({ filter })) })]);
  }
  const keyed = named && body.at('keyed').boolean(true);

  return {
    allocations: queries.length * children.allocations,
    load(reader) {
      for (const query of queries) reader.bitsOf(query);
      loadAll(children, reader);
    },
    create(shared) {
      const buckets = queries.map((_, i) => new Bucket(children, shared, named ? names[i] : i));
      return {
        collect(rows) {
          queries.forEach((query, i) => {
            const matches = rows.where(query);
            buckets[i].collect(matches.count, matches);
          });
        },
        change(row, sign) {
          for (let i = 0; i < queries.length; i++) if (passes(queries[i], row)) buckets[i].change(row, sign);
        },
        result(limit) {
          limit.show(buckets.length, body);
          const head = (i: number): Head => (named && !keyed ? { key: names[i] } : {});
          return { buckets: bucketList(buckets, children, limit, head, keyed ? (i) => names[i] : undefined) };
        },
      };
    },
  };
};
