import { listOf } from '../../../values.js';
import type { AggregationKind } from '../aggregation.js';
import { javaDouble } from '../bucket-list.js';
import { emptyBlock, type Numbers } from '../columns/number-source.js';
import { rangeBuckets } from './range-buckets.js';

/** A bucket for each range of distances. These depend on the request's origin, so no column keeps them. */
export const geoDistance: AggregationKind = (definition, children) => {
  const { body, context } = definition;
  body.keys(['field', 'origin', 'unit', 'distance_type', 'ranges', 'keyed']);
  const field = context.mapping.features.require('geoDistances', 'a geo_distance aggregation', body)(body, context);
  const distances: Numbers = {
    load() {},
    read(selection, read) {
      const block = emptyBlock();
      selection.forEachRow((row, id) => {
        for (const distance of listOf(field.values(row))) {
          block.values[block.length] = distance as number;
          block.ids[block.length] = id;
          if (++block.length === block.ids.length) block.flush(read);
        }
      });
      block.flush(read);
    },
    feed(sink, row, sign) {
      for (const distance of listOf(field.values(row))) sink.take(distance as number, false, row, sign);
    },
  };
  return rangeBuckets(definition, children, distances, (input, open) => {
    // The server starts an open range at 0, and names that edge `*` however it was given.
    const unbounded = Math.max(0, open);
    const value = input.given && input.value !== open ? input.number(undefined, 0) : unbounded;
    return { value, compared: value, label: value === unbounded ? '*' : javaDouble(value) };
  });
};
