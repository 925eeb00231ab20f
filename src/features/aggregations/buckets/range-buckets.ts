import type { Input } from '../../../input.js';
import { numberOf } from '../../../search/mapping/field-types.js';
import { compareTerms, type Term } from '../../../values.js';
import { type AggregationKind, Bucket, spend } from '../aggregation.js';
import { type Sink, ValuesSource } from '../columns/values-source.js';

/** A number as Java prints a double, which is how the server names a range. */
function javaDouble(value: number): string {
  const plain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);
  const [digits, exponent] = (plain ? String(value) : value.toExponential()).split('e');
  return (digits.includes('.') ? digits : `${digits}.0`) + (exponent ? `E${+exponent}` : '');
}

export const range: AggregationKind = (body, context, children) => {
  body.keys(['field', 'ranges', 'missing', 'format']);
  const source = new ValuesSource(body, context, true);
  const { field } = source;

  function edge(input: Input, open: number): { value: number; text?: string; label: string } {
    if (!input.given || input.value === open) return { value: open, label: '*' };
    if (!source.dated && (field.type !== 'unmapped' || numberOf(input.value) !== undefined)) {
      return { value: input.number(), label: javaDouble(input.number()) };
    }
    const value = context.date(input, source.style);
    return { value, text: source.print(value), label: source.print(value) };
  }

  const ranges = body.at('ranges').limitedItems().map((item) => {
    item.keys(['from', 'to', 'key']);
    const from = edge(item.at('from'), -Infinity);
    const to = edge(item.at('to'), Infinity);
    const head: Record<string, unknown> = {
      key: item.at('key').given ? item.at('key').string() : `${from.label}-${to.label}`,
    };
    for (const [name, { value, text }] of Object.entries({ from, to })) {
      if (Number.isFinite(value)) head[name] = value;
      if (text) head[`${name}_as_string`] = text;
    }
    // Rounded as a range query's bounds are, so that a facet counts what its filter finds.
    return { from: field.round(from.value), to: field.round(to.value), head };
  });
  if (!ranges.length) body.at('ranges').expected('at least one range');
  context.countClauses(ranges.length, body);
  ranges.sort((a, b) => compareTerms(a.from, b.from) || compareTerms(a.to, b.to));

  return {
    parts: ranges.length * children.parts,
    create(run) {
      const buckets = ranges.map(() => new Bucket(children, run));
      const visits = ranges.map(() => 0);
      let visit = 0;
      const sink: Sink = {
        take(value: Term, _isDate, row, sign) {
          if (typeof value === 'string') return;
          for (let i = 0; i < ranges.length; i++) {
            if (visits[i] === visit || +value < ranges[i].from || +value >= ranges[i].to) continue;
            visits[i] = visit;
            buckets[i].add(row, sign);
          }
        },
      };
      return {
        add(row, sign) {
          visit++;
          source.feed(sink, row, sign);
        },
        result(budget) {
          spend(budget, buckets.length, body);
          const results = buckets.map((each, i) => each.result(budget, () => ({ ...ranges[i].head })));
          return { buckets: Object.freeze(results) };
        },
      };
    },
  };
};
