import { extend, type FieldIndex, type FieldIndexClass, openFieldIndex, type Segment } from '../../search/view.js';
import type { Segments } from './segments.js';

/** Few enough that a step is short even if each row has pages of text to analyse. */
const ROWS_PER_STEP = 32;

function* catchUp(index: FieldIndex, { rows }: Segment, closed: boolean): Generator<void> {
  while (index.covered < rows.length) yield extend(index, rows, Math.min(rows.length, index.covered + ROWS_PER_STEP));
  if (closed && index.optimize) yield index.optimize(rows);
}

/** Gives every segment, step by step, each field index that has been used in any of them. */
export function* indexSegments(segments: Segments): Generator<void> {
  const { fieldIndices } = segments.template;
  segments.unindexed = 0;
  const next = segments.next.segments;
  // Searches still read the published segments that a staged merge has dropped.
  for (const segment of new Set([...segments.view.segments, ...next])) {
    for (const [field, kinds] of [...fieldIndices]) {
      for (const [kind, twin] of Object.entries(kinds)) {
        const Kind = twin!.constructor as FieldIndexClass<FieldIndex, unknown, string>;
        try {
          yield* catchUp(openFieldIndex(segment, field, kind, Kind), segment, segment !== next.at(-1));
        } catch {
          // A user's analyser threw. The search that needs this field will meet the same error, and has a caller.
          delete kinds[kind];
        }
      }
    }
  }
}
