import type { Input } from '../../../input.js';
import { numberOf } from '../../../search/mapping/field-types.js';
import { compareTerms } from '../../../values.js';
import {
  type Aggregation, type AggregationKind, type Aggregations, type Definition, loadAll,
} from '../aggregation.js';
import { bucketList, javaDouble } from '../bucket-list.js';
import { Bucket, type Head } from '../bucket.js';
import { type Numbers, NumberSource } from '../columns/number-source.js';
import { type Sink, SOURCE_PARAMETERS } from '../columns/values-source.js';
import type { Selection } from '../selection.js';
import { Partition } from './partition.js';

/** Ranges may overlap, so one pass over the rows fills only this many. That bounds its memory. */
const RANGES_PER_PASS = 16;

/** One end of a range. */
export interface Edge {
  /** Infinite if the range is open. */
  readonly value: number;
  /** What the rows' values are compared with. */
  readonly compared: number;
  /** Set if it is a date. */
  readonly text?: string;
  /** Its part of the bucket's key. */
  readonly label: string;
}

interface Range {
  readonly from: number;
  readonly to: number;
  readonly key: string;
  readonly head: Head;
}

function collectRanges(source: Numbers, ranges: readonly Range[], buckets: readonly Bucket[], rows: Selection): void {
  const partition = new Partition(rows, buckets[0].collectors.length > 0);
  const edges = Float64Array.from(ranges.flatMap(({ from, to }) => [from, to]));
  ranges.forEach(() => partition.addSlot());
  source.read(rows, ({ values, ids, length }) => {
    for (let i = 0; i < length; i++) {
      const value = values[i];
      // One bit for each range that holds the value. Branches here would mostly be mispredicted.
      let slots = 0;
      for (let at = 0; at < edges.length; at += 2) {
        slots |= (+(value >= edges[at]) & +(value < edges[at + 1])) << (at >> 1);
      }
      for (; slots; slots &= slots - 1) partition.add(31 - Math.clz32(slots & -slots), ids[i]);
    }
  });
  partition.forEachSlot((slot, count, inRange) => buckets[slot].collect(count, inRange));
}

/** A bucket for each of the `ranges` of an aggregation. `edgeOf` reads a `from` or `to`, given its open value. */
export function rangeBuckets(
  { kind, body, context }: Definition,
  children: Aggregations,
  source: Numbers,
  edgeOf: (input: Input, open: number) => Edge,
): Aggregation {
  const keyed = body.at('keyed').boolean();
  const ranges = body.at('ranges').limitedItems().map((item): Range => {
    item.keys(['from', 'to', 'key']);
    const from = edgeOf(item.at('from'), -Infinity);
    const to = edgeOf(item.at('to'), Infinity);
    const key = item.at('key').given ? item.at('key').string() : `${from.label}-${to.label}`;
    const head: Head = keyed ? {} : { key };
    for (const [name, { value, text }] of Object.entries({ from, to })) {
      if (Number.isFinite(value)) head[name] = value;
      if (text) head[`${name}_as_string`] = text;
    }
    return { from: from.compared, to: to.compared, key, head };
  });
  if (!ranges.length) body.at('ranges').expected('at least one range');
  context.countClauses(ranges.length, body);
  // The server lists distances in the request's order.
  if (kind !== 'geo_distance') ranges.sort((a, b) => compareTerms(a.from, b.from) || compareTerms(a.to, b.to));

  return {
    allocations: ranges.length * children.allocations,
    load(reader) {
      source.load(reader);
      loadAll(children, reader);
    },
    create(shared) {
      const buckets = ranges.map(({ key }) => new Bucket(children, shared, key));
      // A row counts once in a range, however many of its values lie there.
      const lastChanges = ranges.map(() => 0);
      let changes = 0;
      const sink: Sink<number> = {
        take(value, _isDate, row, sign) {
          for (let i = 0; i < ranges.length; i++) {
            if (lastChanges[i] === changes || value < ranges[i].from || value >= ranges[i].to) continue;
            lastChanges[i] = changes;
            buckets[i].change(row, sign);
          }
        },
      };
      return {
        collect(rows) {
          for (let first = 0; first < ranges.length; first += RANGES_PER_PASS) {
            const end = first + RANGES_PER_PASS;
            collectRanges(source, ranges.slice(first, end), buckets.slice(first, end), rows);
          }
        },
        change(row, sign) {
          changes++;
          source.feed(sink, row, sign);
        },
        result(limit) {
          limit.show(buckets.length, body);
          const nameOf = keyed ? (i: number) => ranges[i].key : undefined;
          return { buckets: bucketList(buckets, children, limit, (i) => ({ ...ranges[i].head }), nameOf) };
        },
      };
    },
  };
}

/** `range` and `date_range`. They differ only on an unmapped field, which `date_range` takes to hold dates. */
export const range: AggregationKind = (definition, children) => {
  const { kind, body, context } = definition;
  const ofDates = kind === 'date_range';
  body.keys([...SOURCE_PARAMETERS, 'ranges', 'format', 'keyed', 'time_zone']);
  const source = new NumberSource(body, context, ofDates);
  const { field } = source;
  return rangeBuckets(definition, children, source, (input, open) => {
    if (!input.given || input.value === open) return { value: open, compared: open, label: '*' };
    const isDate = source.dated || (field.type === 'unmapped' && (ofDates || numberOf(input.value) === undefined));
    const value = isDate ? context.date(input, source.style) : input.number();
    const text = isDate ? source.print(value) : undefined;
    // Rounded as a range query's bounds are, so that a facet counts what its filter finds.
    return { value, compared: field.round(value), text, label: text ?? javaDouble(value) };
  });
};
