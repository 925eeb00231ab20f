import { compileQuery } from '../../../search/queries/clause.js';
import type { Row, View } from '../../../search/view.js';
import { type AggregationKind, Bucket } from '../aggregation.js';

export const filter: AggregationKind = (body, context, children) => {
  const query = compileQuery(body, context);
  const matchesByView = new WeakMap<View, Set<Row>>();

  /** For a query that cannot test a row alone. */
  function matchesIn(view: View): Set<Row> {
    if (!matchesByView.has(view)) {
      const match = query.prepare(view, 0);
      const rows = view.segments.flatMap((segment) => match(segment).positions.map((at) => segment.rows[at]));
      matchesByView.set(view, new Set(rows));
    }
    return matchesByView.get(view)!;
  }

  return {
    create(run) {
      const bucket = new Bucket(children, run);
      const matches = run.view && matchesIn(run.view);
      return {
        add(row, sign) {
          if (matches ? matches.has(row) : query.test(row)) bucket.add(row, sign);
        },
        result: (budget) => bucket.result(budget, () => ({})),
        figure: () => bucket.count,
      };
    },
    parts: children.parts,
    figures: ['', 'doc_count'],
  };
};
