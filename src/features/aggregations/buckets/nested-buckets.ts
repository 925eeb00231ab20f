import type { Input } from '../../../input.js';
import type { NestedScope } from '../../../search/feature.js';
import type { Row } from '../../../search/view.js';
import { type AggregationKind, loadAll, type Placement } from '../aggregation.js';
import { ancestorAt, ascend, descend, readerAt } from '../nested-selection.js';
import type { Selection } from '../selection.js';
import { singleBucket } from './single-bucket.js';

/** The `nested` path whose objects an aggregation hands to its sub-aggregations, if they are not documents. */
export function scopeBelow(kind: string, body: Input, { context, scope }: Placement): NestedScope | undefined {
  if (kind !== 'nested' && kind !== 'reverse_nested') return scope;
  body.keys(['path']);
  const path = body.at('path');
  if (kind === 'reverse_nested' && !scope) body.fail('reverse_nested must be inside a nested aggregation');
  if (kind === 'reverse_nested' && !path.given) return undefined;
  const below = context.mapping.features.require('nestedScope', 'a nested aggregation', body)(path, context);
  if (!scope) return below;
  if (kind === 'nested' && !below.path.startsWith(`${scope.path}.`)) {
    path.expected(`a path inside "${scope.path}"; leave that with reverse_nested first`);
  }
  if (kind === 'reverse_nested' && !`${scope.path}.`.startsWith(`${below.path}.`)) {
    path.expected(`a path around "${scope.path}"`);
  }
  // Only a mapping makes the inner objects belong to the outer ones.
  const outer = (kind === 'nested' ? scope : below).path;
  if (context.mapping.scopeAt(outer) !== outer) path.fail(`for two levels of nesting, map "${outer}" as nested`);
  return below;
}

/** One bucket, of the objects in a `nested` field. */
export const nested: AggregationKind = (definition, children) => {
  const scope = definition.scopeBelow!;
  return singleBucket(children, (reader) => loadAll(children, readerAt(reader, scope)), (bucket) => ({
    select: (rows) => descend(rows, scope),
    change(row, sign) {
      for (const object of scope.rowsOf(row)) bucket.change(object, sign);
    },
  }));
};

/** One bucket, of the documents or outer objects that hold the nested objects of its parent. */
export const reverseNested: AggregationKind = ({ scopeBelow: scope }, children) =>
  singleBucket(children, (reader) => loadAll(children, readerAt(reader, scope)), (bucket, shared) => {
    // All the objects of a document come or go in one change and in order, so those of one holder are adjacent.
    let lastChange = 0;
    let lastHolder: Row | undefined;
    return {
      select(rows) {
        // A bucket may be given its rows in parts, and two parts may have objects of one document.
        const earlier = rows.reader.cached(bucket, (): Selection[] => []);
        const holders = ascend(rows, scope, earlier);
        earlier.push(holders);
        return holders;
      },
      change(row, sign) {
        const holder = ancestorAt(row, scope);
        if (lastChange === shared.changes && lastHolder === holder) return;
        lastChange = shared.changes;
        bucket.change((lastHolder = holder), sign);
      },
    };
  });
