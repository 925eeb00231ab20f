import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import type { Query } from '../../search/queries/query.js';
import type { Row, View } from '../../search/view.js';

function rowsMatching(query: Query, view: View): Set<Row> {
  const match = query.prepare(view, 0);
  return new Set(view.segments.flatMap((segment) => match(segment).positions.map((at) => segment.rows[at])));
}

/** Adds a clause's `_name` to the `matched_queries` of each hit that the clause matches. */
export function namedQuery(input: Input, query: Query, context: Context): void {
  const name = input.string();
  // The filters of aggregations and sort keys may have names too, but those say nothing about a hit.
  if (!/^(query|post_filter)\b/.test(input.path)) return;
  const byView = new WeakMap<View, Set<Row>>();
  context.fetchSteps.push((row, { matched_queries: names = [] }, view) => {
    if (context.needsIndex && !byView.has(view)) byView.set(view, rowsMatching(query, view));
    const matches = byView.get(view)?.has(row) ?? query.test(row);
    return matches && !names.includes(name) ? { matched_queries: Object.freeze([...names, name]) } : undefined;
  });
}
