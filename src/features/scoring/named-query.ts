import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import { scopeOf } from '../../search/mapping/nested-row.js';
import type { Query } from '../../search/queries/query.js';
import type { Row, View } from '../../search/view.js';
import { forEachMatch } from '../visible-matches.js';

function rowsMatching(query: Query, view: View): Set<Row> {
  const rows = new Set<Row>();
  forEachMatch(query, view, false, (row) => rows.add(row));
  return rows;
}

/** Adds a clause's `_name` to the `matched_queries` of each hit that the clause matches. */
export function namedQuery(input: Input, query: Query, context: Context): void {
  const name = input.string();
  // The filters of aggregations and sort keys may have names too, but those say nothing about a hit.
  if (!/^(query|post_filter)\b/.test(input.path)) return;
  const byView = new WeakMap<View, Set<Row>>();
  context.fetchSteps.push((row, { matched_queries: names = [] }, view) => {
    // The objects of a `nested` field are in no view of documents.
    if (context.needsIndex && !scopeOf(row) && !byView.has(view)) byView.set(view, rowsMatching(query, view));
    const matches = byView.get(view)?.has(row) ?? query.test(row);
    return matches && !names.includes(name) ? { matched_queries: Object.freeze([...names, name]) } : undefined;
  });
}
