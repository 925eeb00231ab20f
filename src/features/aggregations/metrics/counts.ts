import type { Term } from '../../../values.js';
import { type AggregationKind, refuseChildren } from '../aggregation.js';
import { TermsSource } from '../columns/terms-source.js';
import { countValues, type ValueCountColumn, valueCountsOf } from '../columns/value-count-column.js';
import { type Sink, SOURCE_PARAMETERS } from '../columns/values-source.js';
import type { ViewReader } from '../selection.js';

/** Counts a term in or out, and forgets it at zero. */
function recount(counts: Map<Term, number>, term: Term, change: number): void {
  const count = (counts.get(term) ?? 0) + change;
  if (count) counts.set(term, count);
  else counts.delete(term);
}

export const valueCount: AggregationKind = (definition, children) => {
  const { body, context } = definition;
  body.keys([...SOURCE_PARAMETERS, 'format']);
  refuseChildren(definition, children);
  const { field } = new TermsSource(body, context);
  const ofMissing = +body.at('missing').given;
  const load = (reader: ViewReader): ValueCountColumn[] =>
    reader.cached(body, ({ segments }) => segments.map((segment) => valueCountsOf(segment, field)));
  return {
    load,
    figures: [''],
    create() {
      let value = 0;
      return {
        collect(rows) {
          const columns = load(rows.reader);
          const { ids } = rows;
          rows.forEachSegment((segment, from, to, base) => {
            const { counts } = columns[segment];
            for (let i = from; i < to; i++) value += counts[ids[i] - base] || ofMissing;
          });
        },
        change(row, sign) {
          value += sign * (countValues(field, row) || ofMissing);
        },
        figure: () => value,
        result: () => ({ value }),
      };
    },
  };
};

export const cardinality: AggregationKind = (definition, children) => {
  const { body, context } = definition;
  // The count is exact, so it meets any `precision_threshold`.
  body.keys([...SOURCE_PARAMETERS, 'precision_threshold', 'execution_hint']);
  refuseChildren(definition, children);
  const source = new TermsSource(body, context);
  return {
    load: (reader) => source.load(reader),
    figures: [''],
    create() {
      /** How many rows have each term. */
      const counts = new Map<Term, number>();
      const inRow: Term[] = [];
      const sink: Sink<Term> = { take: (term) => inRow.push(term) };
      return {
        collect: (rows) => source.group(rows, false, (term, _isDate, count) => recount(counts, term, count)),
        change(row, sign) {
          source.feed(sink, row, sign);
          if (inRow.length === 1) return recount(counts, inRow.pop()!, sign);
          for (const term of new Set(inRow.splice(0))) recount(counts, term, sign);
        },
        figure: () => counts.size,
        result: () => ({ value: counts.size }),
      };
    },
  };
};
