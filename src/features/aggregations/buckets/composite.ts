import { firstOf } from '../../../algorithms/first-of.js';
import { MAX_REQUEST_DEPTH } from '../../../limits.js';
import { type Data, setKey } from '../../../values.js';
import { type AggregationKind, type Aggregations, loadAll, noAggregations } from '../aggregation.js';
import { bucketList } from '../bucket-list.js';
import { Bucket } from '../bucket.js';
import { type CompositeSource, compositeSource, type KeyPart } from './composite-source.js';
import { filterBucket } from './filter.js';
import { grouping, type Groups } from './groups.js';

/** Splits a bucket by one source: into its groups, and then the bucket of the rows without a value. */
function level(below: Aggregations, { keys, missing }: CompositeSource): Aggregations {
  const members = [grouping(keys, below, () => ({}))];
  if (missing) members.push(filterBucket(missing, below));
  return { ...noAggregations(below.input, missing ? 2 + below.allocations : 2), members };
}

/** The buckets of every combination of several sources, a page at a time. They are kept as a tree, a level a source. */
export const composite: AggregationKind = ({ body, context }, children) => {
  body.keys(['sources', 'size', 'after']);
  const sources = body.at('sources').limitedItems(MAX_REQUEST_DEPTH).map((input) => compositeSource(input, context));
  const names = sources.map(({ name }) => name);
  if (!names.length) body.at('sources').expected('at least one source');
  if (new Set(names).size < names.length) body.at('sources').fail('two sources have the same name');
  const size = body.at('size').size(10, 1);
  const afterKey = body.at('after');
  if (afterKey.given) afterKey.keys(names, 'source');
  const after = afterKey.given ? sources.map(({ name, parse }) => parse(afterKey.at(name))) : [];
  const tree = sources.reduceRight(level, children);

  function keyOf(parts: readonly KeyPart[]): Data {
    const key = {};
    sources.forEach(({ name, show }, i) => setKey(key, name, show(parts[i])));
    return Object.freeze(key);
  }

  /** Adds the leaves below `node` to the page, in order. `onEdge` is true while its key is the start of `after`. */
  function fillPage(page: [KeyPart[], Bucket][], node: Bucket, parts: KeyPart[], onEdge: boolean): void {
    if (parts.length === sources.length) {
      if (!onEdge) page.push([parts, node]);
      return;
    }
    const { compare } = sources[parts.length];
    const [groups, missing] = node.collectors;
    let branches: [KeyPart, Bucket][] = [...(groups as Groups).byKey.values()].map((group) => [group.key, group]);
    if (missing?.bucket!.count) branches.push([null, missing.bucket!]);
    if (onEdge) branches = branches.filter(([part]) => compare(part, after[parts.length]) >= 0);
    // A row without a value for a later source is in no leaf, so a branch may add nothing. Then more are tried.
    for (let tried = 0, wanted = size + 1; tried < branches.length && page.length < size; wanted *= 8) {
      const first = firstOf(wanted, branches.length, (i) => branches[i], (a, b) => compare(a[0], b[0]));
      for (; tried < first.length && page.length < size; tried++) {
        const [part, branch] = first[tried];
        fillPage(page, branch, [...parts, part], onEdge && compare(part, after[parts.length]) === 0);
      }
    }
  }

  return {
    allocations: tree.allocations,
    load: (reader) => loadAll(tree, reader),
    create(shared) {
      const root = new Bucket(tree, shared);
      return {
        collect: (rows) => root.collect(rows.count, rows),
        change: (row, sign) => root.change(row, sign),
        result(limit) {
          const page: [KeyPart[], Bucket][] = [];
          fillPage(page, root, [], after.length > 0);
          limit.show(page.length, body);
          const leaves = page.map(([, leaf]) => leaf);
          const buckets = bucketList(leaves, children, limit, (i) => ({ key: keyOf(page[i][0]) }));
          return page.length ? { after_key: keyOf(page.at(-1)![0]), buckets } : { buckets };
        },
      };
    },
  };
};
