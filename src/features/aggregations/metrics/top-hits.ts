import { scoreAt } from '../../../search/queries/matches.js';
import type { Query } from '../../../search/queries/query.js';
import { compileHitList } from '../../hit-list.js';
import { type AggregationKind, refuseChildren } from '../aggregation.js';
import { documentId, readerAt } from '../nested-selection.js';
import type { ViewReader } from '../selection.js';
import { TopRows } from './top-rows.js';

/** By id, the score of each document that matches. */
function scoresIn({ view, bases }: ViewReader, query: Query): Float32Array {
  const scores = new Float32Array(bases.at(-1)!);
  const match = query.prepare(view, 1);
  view.segments.forEach((segment, number) => {
    const matches = match(segment);
    matches.positions.forEach((position, i) => (scores[bases[number] + position] = scoreAt(matches, i)));
  });
  return scores;
}

/** The first documents of a bucket. A nested object has the score of its document. */
export const topHits: AggregationKind = (definition, children) => {
  const { body, context, query } = definition;
  refuseChildren(definition, children);
  const { ranking, capacity, showsScore, present } = compileHitList(body, context, query);
  const isScored = showsScore && query.score === undefined;
  // Scores move with the statistics of the whole index, so a live search must start over.
  if (isScored) context.needsIndex = true;
  const fixedScore = Math.fround(query.score ?? 0);

  function scorerFor(reader: ViewReader): (id: number) => number {
    if (!isScored) return () => fixedScore;
    const documents = readerAt(reader, undefined);
    const scores = documents.cached(body, () => scoresIn(documents, query));
    return (id) => scores[documentId(reader, id)];
  }

  return {
    load(reader) {
      scorerFor(reader);
      for (const segment of reader.view.segments) ranking.valuesIn(segment, []);
    },
    create({ live }) {
      const rows = new TopRows(ranking, capacity, live);
      let shown: { entries: readonly object[]; result: ReturnType<typeof present> } | undefined;
      return {
        collect: (selection) => rows.collect(selection, scorerFor(selection.reader)),
        change: (row, sign) => rows.change(row, sign, fixedScore),
        result() {
          const entries = rows.entries(fixedScore);
          const same = shown?.entries.length === entries.length && shown.entries.every((old, i) => old === entries[i]);
          if (!same) return (shown = { entries, result: present(entries, rows.count) }).result;
          // The same hits keep their identity, and are not highlighted again.
          const total = Object.freeze({ value: rows.count, relation: 'eq' });
          return { hits: Object.freeze({ ...shown!.result.hits, total }) };
        },
      };
    },
  };
};
