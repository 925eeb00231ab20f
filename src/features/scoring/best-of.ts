import { anyOf } from '../../search/queries/compound.js';
import { type Matches, NO_MATCHES, scoreAt, scored } from '../../search/queries/matches.js';
import { MATCH_NONE, type Query } from '../../search/queries/query.js';

/** By position, a row's place in the result so far, counted from 1. All zero between calls. */
let places = new Int32Array(0);

function combineBest(size: number, all: readonly Matches[], tieBreaker: number): Matches {
  const parts = all.filter(({ positions }) => positions.length);
  if (parts.length < 2) return parts[0] ?? NO_MATCHES;
  if (places.length < size) places = new Int32Array(2 * size);
  const positions: number[] = [];
  const best: number[] = [];
  const others: number[] = [];
  for (const part of parts) {
    for (let i = 0; i < part.positions.length; i++) {
      const score = scoreAt(part, i);
      const place = places[part.positions[i]] - 1;
      if (place < 0) {
        places[part.positions[i]] = positions.push(part.positions[i]);
        best.push(score);
        others.push(0);
      } else {
        others[place] += Math.min(score, best[place]);
        best[place] = Math.max(score, best[place]);
      }
    }
  }
  for (let i = 0; i < positions.length; i++) {
    places[positions[i]] = 0;
    best[i] += tieBreaker * others[i];
  }
  return scored(positions, best);
}

/** Matches what any of the queries matches. A row scores its best, plus `tieBreaker` times the others. */
export function bestOf(queries: readonly Query[], tieBreaker: number): Query {
  if (queries.length < 2) return queries[0] ?? MATCH_NONE;
  const any = anyOf(queries);
  return {
    test: any.test,
    prepare(view, boost) {
      if (!boost) return any.prepare(view, 0);
      const matchers = queries.map((query) => query.prepare(view, boost));
      return (segment) => combineBest(segment.rows.length, matchers.map((match) => match(segment)), tieBreaker);
    },
    score: undefined,
    anchor: undefined,
    parts: queries,
  };
}
