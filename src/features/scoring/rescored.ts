import { scoreAt, scored } from '../../search/queries/matches.js';
import type { Matcher, Query } from '../../search/queries/query.js';
import { type Segment, type View, visibleLength } from '../../search/view.js';

/** Gives the new score of the row at a position, or `undefined` to leave the row out. */
export type Rescorer = (score: number, position: number) => number | undefined;

/** Scores the matches anew. Rows outside the view are dropped first, so that no function fails on a deleted one. */
export function rescored(match: Matcher, view: View, rescorerOf: (segment: Segment) => Rescorer): Matcher {
  return (segment) => {
    const matches = match(segment);
    const rescore = rescorerOf(segment);
    const length = visibleLength(view, segment);
    const positions: number[] = [];
    const scores: number[] = [];
    matches.positions.forEach((position, i) => {
      if (position >= length || segment.died[position] <= view.generation) return;
      const score = rescore(scoreAt(matches, i), position);
      if (score === undefined) return;
      positions.push(position);
      scores.push(score);
    });
    return scored(positions, scores);
  };
}

/** Gives, for a segment, a 1 at the position of each row that the query matches. */
export function flagsOf(query: Query, view: View): (segment: Segment) => Uint8Array {
  const match = query.prepare(view, 0);
  return (segment) => {
    const flags = new Uint8Array(segment.rows.length);
    for (const position of match(segment).positions) flags[position] = 1;
    return flags;
  };
}
